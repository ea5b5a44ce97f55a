"""The formats in which the public benchmark sets and their models keep instances."""
