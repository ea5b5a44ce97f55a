"""Drives a search in slices of a few milliseconds and applies its stopping rules."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from solver.algorithms import algorithm_named
from solver.ant_step import AntWalk
from solver.bounds.certificate import Proof
from solver.built_ant import BuiltAnt
from solver.compile_progress import (
    CompileClock,
    Compiling,
    clock,
    reporter,
    reporting_compilation,
    setting,
)
from solver.errors import SettingError
from solver.evaluation import checked_instance, evaluate, objective_for
from solver.explanation import explain
from solver.instance import Instance
from solver.interrupt import catching_interrupt
from solver.kernels.problem import problem_arrays
from solver.replanning import changes, default_max_moved
from solver.result import Progress, Result, Snapshot, Status
from solver.search import Task
from solver.search_threads import SearchThreads
from solver.settings import DEFAULT_SECONDS, Settings

SLICE_SECONDS = 0.01
# Early slices are short, so that a run of a few milliseconds still has moments to replay.
SLICE_GROWTH = 8


class Solving:
    """A search in progress, for callers that pace it themselves.

    Building one compiles or loads the kernels that it starts with. Search time is the time inside
    `advance`, less any wait for further kernels.
    """

    def __init__(self, instance: Instance, settings: Settings) -> None:
        settings.check(instance)
        self.instance = instance
        self.settings = settings
        self.algorithm = algorithm_named(settings.algorithm)
        self.objective = objective_for(instance, settings.objective)
        self.status: Status | None = None
        self.cycles = 0
        self.seconds = 0.0
        self._compile_clock = CompileClock()
        self.steps = 0
        self._affordable_steps = 1
        self._threads = SearchThreads(settings.threads)
        replan = settings.replan(instance)
        cars, keep = (replan.cars, replan.keep) if replan else (settings.start, settings.keep)
        self._kept_cars = [] if cars is None else list(cars)[:keep]
        start = None if cars is None else np.array(instance.order_of(cars), np.int32)
        kept = () if start is None else start[:keep]
        self._proof = Proof(instance, self.objective, kept)
        task = Task(
            instance=instance,
            objective=self.objective,
            problem=problem_arrays(instance, self.objective, kept),
            seed=settings.seed,
            threads=self._threads,
            start=start,
            target=max(settings.target or 0, self._proof.lower_bound),
            proof=self._proof,
            spent=self._spent,
            cycle_budget=settings.cycle_budget,
            replan=replan,
        )
        parameters = self.algorithm.parameters.from_mapping(settings.parameters)
        self._search = self.algorithm.start(task, parameters)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._threads.close()

    @property
    def steps_per_cycle(self) -> int:
        return self._search.steps_per_cycle

    def advance(self, max_cycles: int | None = None, max_steps: int | None = None) -> Progress:
        """Search for one slice, ending at most `max_cycles` cycles. Sets `status` at the end.

        On a large instance a slice may end no cycle. A step is an ant, or else a cycle.
        """
        with setting(clock, self._compile_clock):
            return self._advance(max_cycles, max_steps)

    def _advance(self, max_cycles: int | None, max_steps: int | None) -> Progress:
        began = self._now()
        cycle_costs = np.empty(0, np.int64)
        is_working_on = False
        if self.steps and self._is_optimal():
            is_working_on = self._search.work_after_proof()
        elif self.status is None:
            steps = self._slice_steps(max_cycles)
            steps = min(steps, max_steps or steps)
            cycle_costs = self._search.advance(steps)
            elapsed = max(self._now() - began, 1e-9)
            self._affordable_steps = max(1, int(steps * SLICE_SECONDS / elapsed))
            self.steps += steps
            self.cycles += len(cycle_costs)
            is_working_on = self._is_optimal() and self._search.work_after_proof()
        self.seconds += self._now() - began
        if not is_working_on or self._is_out_of_time():
            self.status = self._reason_to_stop()
        return self._progress(cycle_costs)

    def snapshot(self) -> Snapshot:
        """The state to draw. Before the first `advance`, only a local search has an order."""
        return self._search.snapshot()

    def last_ant(self) -> BuiltAnt:
        return self._search.last_ant()

    def follow_ant(self, first: int = 0, count: int = 100) -> AntWalk:
        """Lay open `count` steps of the next ant, from position `first`. The run is not changed."""
        if not self.algorithm.has_ants:
            raise SettingError("algorithm", f"{self.algorithm.name} has no ants to follow")
        order, steps = self._search.follow_ant(first, count)
        cost = evaluate(self.instance, order, self.objective).cost
        return AntWalk(self.steps + 1, self.cycles + 1, order, cost, steps)

    def result(self) -> Result:
        """The best so far, at any time. Its status is `stopped` until a rule ends the search."""
        if not self.steps:
            self.advance(1)
        order = self._search.best()[1]
        score = evaluate(self.instance, order, self.objective)
        sequence = self._search.best_sequence() or self.instance.sequence_of(order, self._kept_cars)
        previous = None if self.settings.max_moved is None else self.settings.start
        # The bound on colour changes is for sequences that keep the batch limit.
        is_bounded = score.cost >= self._proof.lower_bound
        return Result(
            cost=score.cost,
            lower_bound=self._proof.lower_bound if is_bounded else 0,
            status=self._reason_to_stop() or "stopped",
            sequence=sequence,
            seconds=self.seconds,
            algorithm=self.algorithm.name,
            objective=self.objective,
            seed=self.settings.seed,
            cycles=self.cycles,
            sequences_built=self._search.sequences_built,
            moves=self._search.moves,
            order=order.tolist(),
            score=score,
            certificate=self._proof.certificate() if is_bounded else None,
            conflict=self._proof.conflict,
            explanation=explain(
                self.instance, self._proof.conflict, score, order, previous is not None
            ),
            moved=None if previous is None else len(changes(list(previous), sequence).moved),
            instance=self.instance,
        )

    def _slice_steps(self, max_cycles: int | None) -> int:
        per_cycle = self.steps_per_cycle
        cycles = max(1, self.cycles // SLICE_GROWTH)
        if max_cycles:
            cycles = min(cycles, max_cycles)
        if budget := self.settings.cycle_budget:
            cycles = min(cycles, budget - self.cycles)
        return min(cycles * per_cycle - self.steps % per_cycle, self._affordable_steps)

    def _now(self) -> float:
        """A clock that stands still while kernels are compiled."""
        return time.perf_counter() - self._compile_clock.seconds

    def _spent(self) -> float:
        budget = self.settings.time_budget
        return self.seconds / budget if budget else 0.0

    def _is_optimal(self) -> bool:
        if not self._search.is_valid:
            return False
        cost, bound = self._search.best()[0], self._proof.lower_bound
        if cost < bound:
            raise RuntimeError(f"a fault in carseq: cost {cost} is below the proved bound {bound}")
        return cost == bound

    def _is_out_of_time(self) -> bool:
        return self._spent() >= 1

    def _reason_to_stop(self) -> Status | None:
        target, budget = self.settings.target, self.settings.cycle_budget
        if self._is_optimal():
            return "optimal"
        if target is not None and self._search.is_valid and self._search.best()[0] <= target:
            return "target"
        if budget and self.cycles >= budget:
            return "max_cycles"
        return "time_limit" if self._is_out_of_time() else None

    def _progress(self, cycle_costs: NDArray[np.int64]) -> Progress:
        return Progress(
            cycles=self.cycles,
            seconds=self.seconds,
            cost=self._search.best()[0],
            lower_bound=self._proof.lower_bound,
            cycle_costs=cycle_costs,
            hard=self._search.hard,
            sequences_built=self._search.sequences_built,
        )


def solve(
    instance: Instance,
    algorithm: str = "auto",
    *,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int = 1,
    max_cycles: int | None = None,
    target: int | None = None,
    objective: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    start: Sequence[int | str] | None = None,
    keep: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Sequence an instance's cars.

    `start` is a sequence to continue from, and its first `keep` cars stay in place.
    `on_progress` is called after every slice, off the clock. If it raises `StopIteration`, or on
    Ctrl-C, the search ends and the best sequence so far is returned.
    """
    settings = Settings(
        algorithm=algorithm,
        seed=seed,
        time_limit=time_limit,
        threads=threads,
        max_cycles=max_cycles,
        target=target,
        objective=objective,
        parameters={} if parameters is None else parameters,
        start=start,
        keep=keep,
    )
    return _run(checked_instance(instance), settings, on_progress)


def replan(
    instance: Instance,
    previous_sequence: Sequence[int | str],
    keep: int = 0,
    max_moved: int | None = None,
    time_limit: float = DEFAULT_SECONDS,
    threads: int = 1,
    *,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Carry an earlier plan over to a changed list, whose cars are matched by identifier.

    Cars that are gone drop out, new ones are fitted in, and the plan's first `keep` stay in place.
    At most `max_moved` others, by default 5% of the cars, leave their relative order.
    """
    most = default_max_moved(checked_instance(instance)) if max_moved is None else max_moved
    try:
        settings = Settings(
            seed=seed,
            time_limit=time_limit,
            threads=threads,
            start=previous_sequence,
            keep=keep,
            max_moved=most,
        )
        settings.check(instance)
    except SettingError as error:
        field = "previous_sequence" if error.field == "start" else error.field
        raise SettingError(field, error.cause) from None
    return _run(instance, settings, on_progress)


def _run(
    instance: Instance, settings: Settings, on_progress: Callable[[Progress], object] | None
) -> Result:
    with Solving(instance, settings) as solving, catching_interrupt() as interrupted:
        callers_reporter = reporter.get()

        def report(compiling: Compiling) -> None:
            if interrupted.is_set():
                raise KeyboardInterrupt
            if callers_reporter:
                callers_reporter(compiling)

        with reporting_compilation(report), suppress(StopIteration, KeyboardInterrupt):
            while solving.status is None and not interrupted.is_set():
                progress = solving.advance()
                if on_progress:
                    on_progress(progress)
        return solving.result()
