"""Simulated annealing under a plant's own rules, and under a limit on the cars that move.

It runs for an instance with side constraints, and for a re-plan. Everything else is annealed by
`local_search/`, whose modules of the same names do the same jobs for ratios alone.
"""
