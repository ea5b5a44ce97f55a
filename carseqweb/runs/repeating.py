"""Follows an ant of the past, by repeating its colony's seeded search up to that ant.

One thread does this for the whole process, a second at a time and only while someone asks. It
keeps the last few searches, so that a far ant is reached over several requests.
"""

import queue
import threading
import time
from concurrent.futures import Future
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from typing import Any

from carseqweb.core.errors import ApiError
from carseqweb.runs.frames import history_rows
from carseqweb.runs.models import Run
from solver import Instance
from solver.settings import MOST_CYCLES, Settings
from solver.solving import Solving

WORK_SECONDS = 1.0
ANSWER_SECONDS = 3.0
IDLE_SECONDS = 120
MOST_KEPT = 8
MOST_WAITING = 8


@dataclass(frozen=True)
class _Request:
    run: tuple[int, datetime]  # A restored database uses the same ids again.
    instance: Instance
    settings: Settings
    stored_costs: dict[int, int]
    ant: int
    first: int
    count: int
    answer: Future[dict[str, Any]]


_requests: queue.Queue[_Request] = queue.Queue(MOST_WAITING)


def follow_past_ant(run: Run, ant: int, first: int, count: int) -> dict[str, Any]:
    """The ant's walk, or `{"progress": share}` where it takes another request to get there."""
    # Colonies are independent, so the first one does alone what it did among the others.
    settings = replace(run.solver_settings(), threads=1, time_limit=None, max_cycles=MOST_CYCLES)
    cycles = history_rows(run.pk, 0, run.frame_count)[1] if run.settings["threads"] == 1 else []
    costs = {cycle: cost for cycle, cost, *_ in cycles}
    request = _Request(
        (run.pk, run.created), run.instance.load(), settings, costs, ant, first, count, Future()
    )
    _start_thread()
    try:
        _requests.put_nowait(request)
        return request.answer.result(ANSWER_SECONDS)
    except (queue.Full, TimeoutError):
        request.answer.cancel()
        return {"progress": None}


@cache
def _start_thread() -> None:
    threading.Thread(target=_serve, name="carseq-repeat", daemon=True).start()


def _serve() -> None:
    searches: dict[tuple[int, datetime], Solving] = {}
    while True:
        try:
            request = _requests.get(timeout=IDLE_SECONDS)
        except queue.Empty:
            searches.clear()
            continue
        if request.answer.set_running_or_notify_cancel():
            try:
                request.answer.set_result(_answer(request, searches))
            except Exception as error:
                request.answer.set_exception(error)


def _answer(request: _Request, searches: dict[tuple[int, datetime], Solving]) -> dict[str, Any]:
    solving, earlier_ants = searches.pop(request.run, None), request.ant - 1
    if solving is None or solving.steps > earlier_ants:
        solving = Solving(request.instance, request.settings)
    deadline = time.monotonic() + WORK_SECONDS
    while solving.steps < earlier_ants and not solving.status:
        costs = solving.advance(max_steps=earlier_ants - solving.steps).cycle_costs.tolist()
        for cycle, cost in enumerate(costs, solving.cycles - len(costs) + 1):
            if request.stored_costs.get(cycle, cost) != cost:
                raise ApiError(
                    "This run does not come out the same here, so its ants cannot be followed. "
                    "Run it again to follow them."
                )
        if time.monotonic() >= deadline:
            break
    if solving.status:
        raise ApiError(f"This colony had finished before ant {request.ant:,}.")
    searches[request.run] = solving
    if len(searches) > MOST_KEPT:
        del searches[next(iter(searches))]
    if solving.steps < earlier_ants:
        return {"progress": solving.steps / earlier_ants}
    return vars(solving.follow_ant(request.first, request.count))
