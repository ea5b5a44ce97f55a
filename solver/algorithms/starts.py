"""The orders that searches start from. Each begins with the kept cars."""

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import evaluate
from solver.paint import fewest_batches, least_overrun
from solver.search import Task


def usable_start(task: Task) -> NDArray[np.int32] | None:
    """The user's start, unless it breaks a batch limit that could be met."""
    if task.start is None:
        return None
    overrun = evaluate(task.instance, task.start, task.objective).batch_overrun
    return task.start if overrun == least_overrun(task.instance, task.problem.kept) else None


def random_start(task: Task, stream: int) -> NDArray[np.int32]:
    """The cars in random order; on a production day, within as few paint batches as possible."""
    problem = task.problem
    left = problem.demand - np.bincount(problem.kept, minlength=len(problem.demand))
    cars = np.random.default_rng([task.seed, stream]).permutation(
        np.repeat(np.arange(len(left)), left)
    )
    if problem.is_day:
        places = np.argsort(fewest_batches(task.instance, problem.kept), kind="stable")
        cars[places] = cars[np.argsort(problem.colour[cars], kind="stable")]
    return np.concatenate([problem.kept, cars]).astype(np.int32)


def given_or_random_start(task: Task, stream: int) -> NDArray[np.int32]:
    start = usable_start(task)
    return random_start(task, stream) if start is None else start
