"""Compiled kernels. They check no indices and allocate nothing: callers validate and provide."""
