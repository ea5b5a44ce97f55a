from itertools import pairwise

import numpy as np
import pytest
from django.db import OperationalError

import solver
from carseqweb.execution import recorder, thinning
from carseqweb.runs.frames import all_frames
from carseqweb.runs.models import Frame, Run
from carseqweb.runs.submitting import submit_race
from solver.algorithms import ALGORITHMS
from solver.evaluation import evaluate
from solver.settings import Settings
from solver.solving import Solving
from tests.carseqweb.helpers import EXAMPLES, IMPOSSIBLE, executed, finished, opened, queued


def test_the_frames_hold_the_cost_of_every_cycle(workspace):
    frames, costs = all_frames(finished(workspace, max_cycles=400)), []
    solver.solve(
        IMPOSSIBLE, "aco-t1-t2", max_cycles=400, on_progress=lambda p: costs.extend(p.cycle_costs)
    )
    assert [cost for frame in frames for cost in frame["costs"]] == costs
    assert [frame["number"] for frame in frames] == list(range(1, len(frames) + 1))
    assert {1, 2, 3, 400} <= {frame["cycles"] for frame in frames}


@pytest.mark.parametrize("example", ["impossible", "production-day"])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_snapshots_agree_with_the_plain_evaluator(workspace, algorithm, example):
    instance = EXAMPLES[example]
    run = finished(workspace, instance, algorithm=algorithm, max_cycles=3)
    assert run.state == "finished", run.error
    for frame in all_frames(run):
        snapshot = frame["snapshot"]
        assert snapshot["best"]["score"]["cost"] == frame["cost"]
        for scored in (snapshot["current"], snapshot["best"]):
            score = evaluate(instance, scored["order"])
            assert scored["score"]["by_option"] == list(score.by_option)
            assert [bool(starts) for starts in scored["overloads"]] == [
                v > 0 for v in score.by_option
            ]
    assert snapshot["best"]["order"] == run.result["order"]
    assert (snapshot["class_pheromone"] is not None) == ALGORITHMS[algorithm].has_class_pheromone
    assert (snapshot["pair_pheromone"] is not None) == ALGORITHMS[algorithm].has_pair_pheromone


def test_thinning_keeps_the_first_and_last_snapshots_and_all_costs(workspace, monkeypatch):
    monkeypatch.setattr(thinning, "MAX_SNAPSHOTS", 16)
    monkeypatch.setattr(recorder, "TIME_ALLOWANCE", 100)
    frames = all_frames(finished(workspace, max_cycles=400))
    kept = [frame["number"] for frame in frames if frame["snapshot"]]
    assert len(frames) > len(kept) == 16
    assert (kept[:10], kept[-1]) == (list(range(1, 11)), len(frames))
    assert sum(len(frame["costs"]) for frame in frames) == 400


def test_thinning_spreads_snapshots_over_a_long_run():
    kept = []
    for number in range(1, 5001):
        kept.append(number)
        for dropped in thinning.surplus(kept, 60):
            kept.remove(dropped)
    assert len(kept) == 60
    assert max(np.diff(kept)) <= 3 * 5000 / 50


def test_a_failed_write_is_made_good_with_no_frame_lost_or_doubled(workspace, monkeypatch):
    run = queued(workspace)
    job, (writer,) = opened(run)
    job.execute()

    def fail(*args, **options):
        raise OperationalError("the connection is lost")

    with monkeypatch.context() as broken:
        broken.setattr(Frame.objects, "bulk_create", fail)
        with pytest.raises(OperationalError):
            writer.write()
    assert Run.objects.get().state == "queued"
    writer.write()
    assert sum(len(frame["costs"]) for frame in all_frames(Run.objects.get())) == 30


@pytest.mark.parametrize("change", [{"runner": "another"}, {"attempts": 1}])
def test_a_runner_that_lost_a_run_can_write_nothing_more(workspace, change):
    job, (writer,) = opened(queued(workspace))
    job.execute()
    Run.objects.update(**change)
    writer.write()
    assert writer.is_done
    assert (Run.objects.get().state, Frame.objects.count()) == ("queued", 0)


def is_racer(solving):
    """The search that finds greedy's level has one ant, while these racers set no parameter."""
    return not solving.settings.parameters


def test_a_solver_error_fails_that_racer_alone_and_keeps_its_best(workspace, client, monkeypatch):
    advance = Solving.advance

    def breaking(solving, *limits, **more):
        if is_racer(solving) and solving.settings.seed == 13 and solving.cycles >= 3:
            raise MemoryError("no room for the trails")
        return advance(solving, *limits, **more)

    monkeypatch.setattr(Solving, "advance", breaking)
    racers = [("", Settings("greedy", seed=seed, max_cycles=10)) for seed in (13, 0)]
    race = submit_race(workspace, queued(workspace).instance, racers)
    broken, sound = executed(*race.runs.order_by("pk"))
    assert (broken.state, sound.state) == ("failed", "finished")
    shown = client.get(f"/api/runs/{broken.pk}").json()
    assert "no room for the trails" in shown["error"]
    assert evaluate(IMPOSSIBLE, shown["order"]).cost == shown["cost"]


def test_on_one_core_the_racer_that_has_searched_least_always_goes_next(workspace, monkeypatch):
    advance, clocks, turns = Solving.advance, {}, []

    def watched(solving, *limits, **more):
        if not is_racer(solving):
            return advance(solving, *limits, **more)
        turns.append((solving.seconds, dict(clocks)))
        progress = advance(solving, *limits, **more)
        clocks[solving] = solving.seconds
        return progress

    monkeypatch.setattr(Solving, "advance", watched)
    names = ("greedy", "aco-t1-t2", "pv", "idwalk")
    racers = [("", Settings(name, time_limit=0.15, max_cycles=10**9)) for name in names]
    runs = executed(*submit_race(workspace, queued(workspace).instance, racers).runs.order_by("pk"))
    assert all(run.status == "time_limit" and run.seconds >= 0.15 for run in runs)
    assert all(own <= other for own, others in turns for other in others.values())
    assert all(a[0] <= b[0] for a, b in pairwise(turns))


def test_no_run_searches_or_waits_for_ever(workspace, settings):
    settings.CARSEQ_MAX_RUN_SECONDS = settings.CARSEQ_MAX_WAIT_SECONDS = 0.05
    long, forgotten = queued(workspace, max_cycles=10**9), queued(workspace)
    Run.objects.filter(pk=forgotten.pk).update(wants_pause=True)
    for run, reason in ((long, "longest search time"), (forgotten, "too long")):
        (run,) = executed(run)
        assert (run.state, reason in run.error, run.cost > 0) == ("stopped", True, True)
