from collections import Counter
from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given

import solver
from solver.algorithms import ALGORITHMS, pair_pheromone
from solver.instance import CarClass, Option
from solver.kernels.ants.packed_construction import packing_of
from solver.kernels.problem import problem_arrays
from solver.settings import Settings
from solver.solving import Solving
from tests.solver.algorithms.paper import PAPER, PaperColony
from tests.solver.instances import crowded, examples, problems, random_instance, seeds

the_four = pytest.mark.parametrize("algorithm", ["greedy", "aco-t1", "aco-t2", "aco-t1-t2"])
# Quick evaporation takes τ1 through both of its bounds, and many rebuilds, in a few cycles.
BRISK = {
    "ants": 3,
    "rho1": 0.5,
    "tau1_max": 0.4,
    "alpha1": 1.5,
    "rho2": 0.8,
    "alpha2": 2,
    "beta": 3,
}


@pytest.fixture(params=["tables", "dense rows"])
def either_store(request, monkeypatch):
    monkeypatch.setattr(pair_pheromone, "DENSE_ROW_FACTOR", 99 * (request.param != "tables"))


def known(algorithm, parameters):
    names = asdict(ALGORITHMS[algorithm].parameters())
    return {name: value for name, value in parameters.items() if name in names}


def too_wide_to_pack(instance):
    """The same problem, with an option that no car needs and whose window is long."""
    classes = tuple(CarClass(c.label, c.demand, (*c.needs, False)) for c in instance.classes)
    return replace(instance, options=(*instance.options, Option("idle", 1, 30)), classes=classes)


def is_packed(instance):
    return packing_of(problem_arrays(instance, "windows")).fits


def run_cycle(solving):
    while not len(costs := solving.advance(max_cycles=1).cycle_costs):
        pass
    return costs[0]


@the_four
def test_the_defaults_are_the_papers(algorithm):
    assert asdict(ALGORITHMS[algorithm].parameters()) == known(algorithm, PAPER)


@the_four
@pytest.mark.parametrize("objective", ["windows", "excess"])
@pytest.mark.parametrize("packed", [True, False])
@pytest.mark.parametrize(("parameters", "cycles"), [({"ants": 4}, 4), (BRISK, 75)])
@pytest.mark.usefixtures("either_store")
def test_the_kernels_build_what_the_paper_builds(algorithm, objective, packed, parameters, cycles):
    instance = crowded(cars=16) if packed else too_wide_to_pack(crowded(cars=16))
    assert is_packed(instance) == packed
    parameters = known(algorithm, parameters)
    paper = PaperColony(instance, algorithm, objective, seed=3, **parameters)
    settings = Settings(algorithm, seed=3, objective=objective, parameters=parameters)
    with Solving(instance, settings) as solving:
        for _ in range(cycles if "t1" in algorithm else 4):
            assert (run_cycle(solving), solving.snapshot().order.tolist()) == paper.cycle()
        if paper.uses_tau2:
            assert solving.snapshot().class_pheromone == pytest.approx(paper.tau2)


@the_four
@examples(50)
@given(problem=problems(cars=80, options=8, classes=64, window=8, days=False), seed=seeds)
def test_both_paths_give_the_same_run(algorithm, problem, seed):
    instance, objective = problem
    one, other = (
        solver.solve(each, algorithm, seed=seed, objective=objective, max_cycles=5)
        for each in (instance, too_wide_to_pack(instance))
    )
    assert (one.order, one.sequences_built) == (other.order, other.sequences_built)


@pytest.mark.parametrize("algorithm", ["aco-t1", "aco-t1-t2"])
@pytest.mark.parametrize("parameters", [{}, {"rho1": 0.9, "alpha1": 5}, {"rho1": 0.5}])
def test_skipped_look_ups_and_a_change_of_store_leave_the_run_as_it_is(
    algorithm, parameters, monkeypatch
):
    def run(instance):
        settings = Settings(algorithm, parameters=parameters | {"ants": 3})
        with Solving(instance, settings) as solving:
            costs = [run_cycle(solving) for _ in range(300)]
            return costs, solving.snapshot().order.tolist()

    packed = run(crowded(cars=200))
    monkeypatch.setattr(pair_pheromone, "DENSE_ROW_FACTOR", 0)
    assert packed == run(crowded(cars=200)) == run(too_wide_to_pack(crowded(cars=200)))


@the_four
def test_a_followed_ant_shows_the_papers_numbers_and_is_the_next_ant(algorithm):
    instance, parameters = crowded(cars=20), known(algorithm, BRISK | {"ants": 1})
    paper = PaperColony(instance, algorithm, **parameters)
    with Solving(instance, Settings(algorithm, parameters=parameters)) as solving:
        for _ in range(6):
            run_cycle(solving)
            paper.cycle()
        walk = solving.follow_ant(0, 20)
        assert solving.follow_ant(7, 2).steps == walk.steps[7:9]
        assert (run_cycle(solving), tuple(solving.snapshot().order)) == (walk.cost, walk.order)

    cars = []
    for step in walk.steps:
        probabilities, added = paper.probabilities(cars)
        tau2 = paper.tau2.copy()
        paper.step(cars)
        assert (step.chosen, step.stuck) == (paper.class_of[cars[-1]], min(added.values()) > 0)
        for choice, car in zip(step.choices, added, strict=True):
            c = paper.class_of[car]
            assert (choice.class_index, choice.added) == (c, added[car])
            assert choice.probability == pytest.approx(probabilities.get(car, 0), abs=1e-6)
            assert choice.deposit == pytest.approx(paper.tau2[c] - tau2[c])
            if paper.uses_tau1 and step.position:
                assert choice.pair_pheromone == pytest.approx(paper.tau1[cars[-2], car])
    assert any(step.stuck for step in walk.steps)


@pytest.mark.parametrize("instance", [crowded(), too_wide_to_pack(crowded())])
def test_the_kernels_draws_follow_the_shown_probabilities(instance):
    ants = 4_000
    with Solving(instance, Settings("greedy", parameters={"ants": 1, "beta": 2})) as solving:
        shown = np.array([c.probability for c in solving.follow_ant(0, 1).steps[0].choices])
        firsts = Counter()
        for _ in range(ants):
            run_cycle(solving)
            firsts[solving.snapshot().order[0]] += 1
    drawn = np.array([firsts[c] for c in np.flatnonzero(instance.demand)])
    assert np.all(np.abs(drawn - ants * shown) <= 4 * np.sqrt(ants * shown * (1 - shown)))


def test_pair_pheromone_takes_memory_for_deposits_not_for_pairs():
    instance = crowded(cars=20_000)
    with Solving(instance, Settings("aco-t1-t2", parameters={"ants": 2})) as solving:
        for _ in range(20):
            run_cycle(solving)
        held = solving._search.colonies[0].pairs.nbytes
    assert held < 32 * 20 * instance.car_count


@pytest.mark.usefixtures("either_store")
def test_the_class_view_of_pair_pheromone_shows_what_was_laid():
    instance = random_instance(4, cars=12, options=4, classes=4, window=3)
    instance = replace(instance, options=tuple(Option(str(o), 1, 6) for o in range(4)))
    parameters = known("aco-t1", BRISK)
    paper = PaperColony(instance, "aco-t1", **parameters)
    with Solving(instance, Settings("aco-t1", parameters=parameters)) as solving:
        for _ in range(8):
            run_cycle(solving)
            paper.cycle()
        snapshot = solving.snapshot()
    class_of = np.array(paper.class_of)
    for row, one in enumerate(snapshot.pair_classes):
        for column, other in enumerate(snapshot.pair_classes):
            strongest = paper.tau1[class_of == one][:, class_of == other].max(axis=1)
            assert snapshot.pair_pheromone[row, column] == pytest.approx(strongest.mean(), abs=0.05)
    assert np.ptp(snapshot.pair_pheromone) > 0.05
