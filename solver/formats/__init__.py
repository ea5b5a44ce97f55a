"""Reading and writing files. A format is one module and one entry in `registry`."""

from solver.formats.ratios import MissingRatios
from solver.formats.reading import Reading, read, read_files

__all__ = ["MissingRatios", "Reading", "read", "read_files"]
