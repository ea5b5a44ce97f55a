"""Reading and writing files. A format is one module and one entry in `registry`."""

from solver.formats.arguments import read, reading_of
from solver.formats.choices import ROLES, Choices
from solver.formats.code_pages import ENCODINGS
from solver.formats.plants import Plant
from solver.formats.preview import Preview
from solver.formats.questions import Question
from solver.formats.ratios import MissingRatios
from solver.formats.reading import Reading, read_files

__all__ = [
    "ENCODINGS",
    "ROLES",
    "Choices",
    "MissingRatios",
    "Plant",
    "Preview",
    "Question",
    "Reading",
    "read",
    "read_files",
    "reading_of",
]
