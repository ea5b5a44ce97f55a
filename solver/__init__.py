"""Car sequencing. The names below are the public interface; submodules are internal."""

from solver.errors import InstanceError, SettingError
from solver.evaluation import score
from solver.formats import read
from solver.instance import Instance
from solver.result import Progress, Result
from solver.solving import replan, solve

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
