"""The inner loops of the lower bounds in `solver.bounds`."""

# Dual prices and path values count violations in units of 1/SCALE.
SCALE = 2**16
# With this limit, the values of the paths to one position fit 32 bits.
HIGHEST_PRICE = 2**12 * SCALE
