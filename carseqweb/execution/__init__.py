"""Executes queued runs, alike inside the web server and in a worker."""
