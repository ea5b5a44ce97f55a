"""Lower bounds, and the certificates that prove them."""

Group = tuple[int, ...]  # The indices of options that are bounded together.
