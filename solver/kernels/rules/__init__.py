"""Simulated annealing under a plant's own rules, and under a limit on the cars that move."""
