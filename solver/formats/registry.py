"""Every format. The first that recognises a file reads it, so the loosest come last."""

from solver.formats.benchmark_sets import csplib, essence, hexaly, minizinc, pycsp3, roadef
from solver.formats.order_lists import reader as order_list

FORMATS = (
    roadef.FORMAT,
    pycsp3.FORMAT,
    minizinc.FORMAT,
    essence.FORMAT,
    order_list.FORMAT,
    hexaly.FORMAT,
    csplib.FORMAT,
)
