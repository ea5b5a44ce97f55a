"""Files that state a model, not an instance's data. They are named, with what to give instead."""

import re
from collections.abc import Iterator

from solver.formats.source import Format, Source
from solver.formats.text import UnknownFormat
from solver.instance import Instance

_DATA = "the instance's data as CSPLib text or as an order list"
# What the file is, a line that only such a file has, and what to give instead.
_MODELS = (
    (
        "an XCSP3 model",
        r"<instance\b[^>\n]*XCSP|<presentation\b[^>\n]*XCSP",
        f"the PyCSP3 data (.json) that it was compiled from, or {_DATA}",
    ),
    ("an OPL model", r"using CP(?:LEX)?;|dvar +(?:int|boolean|float|interval)\b", _DATA),
    ("OPL data", r"nb(?:Cars|Confs|Configs|Options|Slots) *= *\d+ *;", _DATA),
    ("a Picat program", r"import +(?:\w+ *, *)*(?:cp|sat|mip|smt)\b[\w, ]*\.[ \t]*$", _DATA),
    ("a Prolog or answer set program", r":- *(?:use_module|lib|module)\(|#(?:show|const) ", _DATA),
    (
        "a MiniZinc or FlatZinc model",
        r"solve\b[^;]{0,500}\b(?:satisfy *;|minimize|maximize)|constraint +\w+ *\(|"
        r"array *\[[^\]\n]{1,80}\] +of +var\b",
        f"its data file (.dzn), or {_DATA}",
    ),
    (
        "an Essence model",
        r"(?:given|find) +\w+(?: *, *\w+)* *: *(?:int|function|matrix|relation|set|sequence)\b",
        f"its parameter file (.param), or {_DATA}",
    ),
    ("a Hexaly model", r"function +model *\(\)", f"its data file (.in), or {_DATA}"),
    ("an AMPL or MathProg model", r"var +\w+ *\{|(?:s\.t\.|subject to) +\w+ *[{:]", _DATA),
    ("an LP or MPS model", r"(?:Subject To|SUBJECT TO|ENDATA)[ \t]*$|ROWS\n +[NELG] ", _DATA),
    ("a SAT or pseudo-Boolean encoding", r"p w?cnf +\d+ +\d+|\* #variable= *\d+", _DATA),
    (
        "a Python program",
        r"from +[\w.]+ +import +[\w*(]|import +(?:cpmpy|pycsp3|ortools|numpy|sys)\b",
        f"the JSON data that it loads (CPMpy or PyCSP3), or {_DATA}",
    ),
    ("a C++ or Java program", r"#include *[<\"]|import +[\w.*]+;|public +class +\w+", _DATA),
)


def _model_in(source: Source) -> tuple[str, str] | None:
    for what, line, instead in _MODELS:
        if re.search(rf"^[ \t]{{0,40}}(?:{line})", source.head, re.MULTILINE):
            return what, instead
    return None


def recognises(source: Source) -> bool:
    return _model_in(source) is not None


def read(source: Source) -> Iterator[Instance]:
    what, instead = _model_in(source) or ("a model", _DATA)
    raise UnknownFormat(f"this is {what}, which carseq does not read: give {instead}")


FORMAT = Format("a model", recognises, read)
