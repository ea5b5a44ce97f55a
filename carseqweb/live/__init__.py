"""Carries stored frames to viewers."""
