"""Every format. The first that recognises a file reads it, so the loosest come last."""

from solver.formats import csplib, essence, hexaly, minizinc, orders, pycsp3, roadef

FORMATS = (
    roadef.FORMAT,
    pycsp3.FORMAT,
    minizinc.FORMAT,
    essence.FORMAT,
    orders.FORMAT,
    hexaly.FORMAT,
    csplib.FORMAT,
)
