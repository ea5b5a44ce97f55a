"""A server process: start-up, listening, background threads, health and shutdown."""
