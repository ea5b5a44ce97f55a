"""The ants: the construction of a sequence, the two pheromones and a colony's cycle."""
