"""Every format. The first that recognises a file reads it, so the loosest come last."""

from solver.formats.benchmark_sets import (
    cpmpy,
    csplib,
    essence,
    hexaly,
    minizinc,
    models,
    pycsp3,
    roadef,
)
from solver.formats.order_lists import recognition as order_list

FORMATS = (
    roadef.FORMAT,
    cpmpy.FORMAT,
    pycsp3.FORMAT,
    models.FORMAT,
    minizinc.FORMAT,
    essence.FORMAT,
    order_list.FORMAT,
    hexaly.FORMAT,
    csplib.FORMAT,
)
