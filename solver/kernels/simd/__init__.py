"""Arithmetic on several numbers at once: vectors, and the eight bytes of a word."""
