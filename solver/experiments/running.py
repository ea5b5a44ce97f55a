"""Running an experiment's trials in this process."""

import hashlib
import json
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, replace
from pathlib import Path

from solver.errors import InstanceError
from solver.experiments.plan import Trial
from solver.experiments.statistics import Outcome
from solver.instance import Instance
from solver.solving import Solving


def run_trials(
    instances: Sequence[Instance],
    trials: Sequence[Trial],
    on_outcome: Callable[[Trial, Outcome], object],
    jobs: int = 1,
) -> None:
    """Run `jobs` trials at a time. On Ctrl-C those under way are dropped: they had less time."""
    cancelled = threading.Event()

    def run(trial: Trial) -> Outcome:
        with Solving(instances[trial.instance], trial.settings) as solving:
            while solving.status is None and not cancelled.is_set():
                solving.advance()
            result = solving.result()
        return Outcome(
            instance=trial.instance,
            variant=trial.variant,
            seed=result.seed,
            status=result.status,
            cost=result.cost,
            lower_bound=result.lower_bound,
            seconds=result.seconds,
            sequences_built=result.sequences_built,
            moves=result.moves,
            hard=result.score.hard,
        )

    pool = ThreadPoolExecutor(jobs, thread_name_prefix="carseq-trial")
    try:
        pending = {pool.submit(run, trial): trial for trial in trials}
        for future in as_completed(pending):
            on_outcome(pending[future], future.result())
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)


class Journal:
    """Outcomes on disk, a JSON line each, so that an experiment can go on after a restart.

    A line is keyed by the instance's content and the run's settings, so a plan may be changed.
    """

    _START = '{"trial": "'

    def __init__(self, path: Path, instances: Sequence[Instance]) -> None:
        self._path = path
        self._problems = [
            _digest(repr((i.options, i.classes, i.day, i.given_order, *i.matches)))
            for i in instances
        ]
        self._outcomes: dict[str, Outcome] = {}
        text = path.read_text(errors="replace") if path.exists() else ""
        if not text.startswith(self._START[: len(text)]):
            raise InstanceError("this is not an experiment's journal", source=path.name)
        self._is_torn = bool(text) and not text.endswith("\n")
        for line in text.splitlines():
            try:
                entry = json.loads(line)
                self._outcomes[entry["trial"]] = Outcome(**entry["outcome"])
            except (ValueError, KeyError, TypeError):
                continue  # Cut short by a crash: that trial runs again.

    def find(self, trial: Trial) -> Outcome | None:
        outcome = self._outcomes.get(self._key(trial))
        return outcome and replace(outcome, instance=trial.instance, variant=trial.variant)

    def add(self, trial: Trial, outcome: Outcome) -> None:
        line = json.dumps({"trial": self._key(trial), "outcome": asdict(outcome)})
        with self._path.open("a") as file:
            file.write("\n" * self._is_torn + line + "\n")
        self._is_torn = False

    def _key(self, trial: Trial) -> str:
        return _digest(self._problems[trial.instance] + json.dumps(vars(trial.settings)))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]
