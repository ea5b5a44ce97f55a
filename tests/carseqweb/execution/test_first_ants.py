"""What is recorded of a run's beginning, held to the plain reference and the plain evaluator."""

from statistics import mean

import pytest

import solver
from carseqweb.execution.first_ants import MOST_ANTS
from carseqweb.runs.frames import all_frames, message
from carseqweb.runs.packing import to_json
from carseqweb.runs.submitting import submit_background
from solver.evaluation import evaluate
from solver.generator import generate
from solver.settings import Settings
from solver.solving import Solving
from tests.carseqweb.helpers import EXAMPLES, IMPOSSIBLE, executed, finished, queued
from tests.solver.algorithms.paper import PaperColony
from tests.solver.instances import crowded


def ants_of(run):
    return [ant for frame in all_frames(run) for ant in frame.get("ants", [])]


class NotingColony(PaperColony):
    """Notes each ant's cost, order, stuck positions and τ2."""

    def __init__(self, *args, **options):
        super().__init__(*args, **options)
        self.noted = []

    def step(self, cars):
        if min(self.probabilities(cars)[1].values()):
            self.stuck.append(len(cars))
        super().step(cars)

    def ant(self):
        self.stuck = []
        cost, cars = super().ant()
        self.noted.append((cost, [self.class_of[c] for c in cars], self.stuck, self.tau2.copy()))
        return cost, cars


@pytest.mark.parametrize("algorithm", ["greedy", "aco-t1", "aco-t2", "aco-t1-t2"])
@pytest.mark.parametrize("objective", ["windows", "excess"])
def test_the_first_ants_are_those_of_the_plain_reference(workspace, algorithm, objective):
    instance, fields = crowded(cars=16), {"seed": 3, "objective": objective}
    paper = NotingColony(instance, algorithm, ants=20, **fields)
    bests = [paper.cycle()[0] for _ in range(4)]
    run = finished(
        workspace, instance, algorithm=algorithm, parameters={"ants": 20}, max_cycles=4, **fields
    )
    ants = ants_of(run)
    assert [ant["number"] for ant in ants] == list(range(1, MOST_ANTS + 1))
    for ant, (cost, order, stuck, tau2) in zip(ants, paper.noted, strict=False):
        built = ant["built"]
        assert (built["score"]["cost"], built["order"], ant["stuck"]) == (cost, order, stuck)
        assert ant["class_pheromone"] == (pytest.approx(tau2, 1e-4) if paper.uses_tau2 else None)
    assert all(ant["stuck"] for ant in ants)
    assert [cost for frame in all_frames(run) for cost in frame["costs"]] == bests
    assert [ant["best"] for ant in ants if "best" in ant][-1]["score"]["cost"] == min(bests[:3])


def test_on_a_day_with_kept_cars_the_stuck_positions_are_those_of_the_followed_ant(workspace):
    day = EXAMPLES["production-day"]
    fields = {"algorithm": "aco-t2", "start": day.identifiers, "keep": 250, "max_cycles": 1}
    with Solving(day, Settings(**fields)) as solving:
        stuck = [step.position for step in solving.follow_ant(0, 400).steps if step.stuck]
    assert ants_of(finished(workspace, day, **fields))[0]["stuck"] == stuck != []


def test_the_level_of_greedy_is_that_of_a_greedy_run_with_the_same_seed(workspace):
    level = all_frames(finished(workspace, seed=5, max_cycles=1))[0]["greedy"]

    def costs(ants):
        found = []
        solver.solve(
            IMPOSSIBLE,
            "greedy",
            seed=5,
            parameters={"ants": ants},
            max_cycles=level["ants"] // ants,
            on_progress=lambda progress: found.extend(progress.cycle_costs.tolist()),
        )
        return found

    assert level["mean_cost"] == pytest.approx(mean(costs(1)))
    assert level["mean_cycle_best"] == pytest.approx(mean(costs(30)))


def test_each_ant_of_the_hybrid_is_recorded_before_and_after_local_search(workspace):
    run = finished(workspace, algorithm="aco-ls", max_cycles=3)
    ants = ants_of(run)
    before, after = ([ant[key]["score"]["cost"] for ant in ants] for key in ("built", "improved"))
    assert after == [evaluate(IMPOSSIBLE, ant["improved"]["order"]).cost for ant in ants]
    assert all(mended < built for built, mended in zip(before, after, strict=True))
    cycles = [cost for frame in all_frames(run) for cost in frame["costs"]]
    assert cycles == [min(after[first : first + 5]) for first in (0, 5, 10)]
    assert run.result["order"] == solver.solve(IMPOSSIBLE, "aco-ls", max_cycles=3).order


def test_a_local_search_records_the_order_that_it_starts_from(workspace):
    start = [car.label for car in IMPOSSIBLE.classes for _ in range(car.demand)]
    first = all_frames(finished(workspace, algorithm="pv", start=start, max_cycles=2))[0]
    assert first["start"]["order"] == list(IMPOSSIBLE.order_of(start))
    assert first["start"]["score"]["cost"] == solver.score(IMPOSSIBLE, start).cost > first["cost"]


def test_a_long_line_records_fewer_ants_and_fits_a_client_s_default_limit(workspace):
    run = finished(workspace, generate(5_000, utilisation=1.0).instance, max_cycles=2)
    assert 3 <= len(ants_of(run)) == all_frames(run)[0]["first_ants"] < MOST_ANTS
    assert len(to_json(message({"id": run.pk, "frames": run.frame_count}, 0))) < 2**20


def test_an_experiment_s_run_records_no_ants(workspace):
    requests = [(queued(workspace).instance, Settings("aco-t2", max_cycles=2))]
    (run,) = executed(*submit_background(workspace, requests))
    assert (run.cycles, ants_of(run)) == (2, [])
