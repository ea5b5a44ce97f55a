"""Local search: moves, their delta costs, simulated annealing and IDWalk."""
