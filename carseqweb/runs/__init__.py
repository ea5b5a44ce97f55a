"""Stored instances, runs, their frames, races and share links."""
