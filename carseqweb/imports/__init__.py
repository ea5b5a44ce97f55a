"""Bringing instances in by hand: a preview of dropped files, a template, and the editor."""
