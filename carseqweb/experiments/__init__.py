"""Experiments on the web. Their runs are background runs on the ordinary queue."""
