"""Car sequencing. The names below are the public interface; submodules are internal."""

from importlib import import_module
from typing import TYPE_CHECKING

from solver.errors import InstanceError, SettingError

if TYPE_CHECKING:
    from solver.evaluation import score
    from solver.formats import read
    from solver.instance import Instance
    from solver.result import Progress, Result
    from solver.solving import replan, solve
else:
    # Imported on first use, so that a command which only reads a file does not load the search.
    _MODULES = {
        "Instance": "instance",
        "Progress": "result",
        "Result": "result",
        "read": "formats",
        "replan": "solving",
        "score": "evaluation",
        "solve": "solving",
    }

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"solver.{_MODULES[name]}"), name)

    def __dir__():
        return [*globals(), *_MODULES]


__all__ = [
    "Instance",
    "InstanceError",
    "Progress",
    "Result",
    "SettingError",
    "read",
    "replan",
    "score",
    "solve",
]
