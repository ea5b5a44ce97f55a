"""The bottom layer: errors, names, the environment, logging and the disk reserve."""
