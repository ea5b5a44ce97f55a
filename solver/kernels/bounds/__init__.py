"""The inner loops of the lower bounds in `solver.bounds`."""
