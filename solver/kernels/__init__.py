"""Compiled kernels. They check no bounds and allocate nothing: callers validate and provide."""
