"""The pages for signing in and out, for joining a class, and for one's account."""
