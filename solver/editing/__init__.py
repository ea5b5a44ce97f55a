"""Edits to a list of cars between one plan and the next."""
