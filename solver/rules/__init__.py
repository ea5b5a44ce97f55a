"""A plant's own rules: what they say, which cars they match, and where a sequence breaks them."""
