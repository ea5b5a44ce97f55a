"""Experiments and tuning: planning runs, and making sense of their outcomes."""
