"""The orders that searches start from."""

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import evaluate
from solver.paint import least_overrun
from solver.search import Task


def usable_start(task: Task) -> NDArray[np.int32] | None:
    """The user's start, unless it breaks a batch limit that could be met."""
    if task.start is None:
        return None
    overrun = evaluate(task.instance, task.start, task.objective).batch_overrun
    return task.start if overrun == least_overrun(task.instance, task.line.kept) else None
