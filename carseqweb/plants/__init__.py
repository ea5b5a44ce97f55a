"""Saved plants: the roles, rules and settings with which a workspace's next lists are read."""
