import copy
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import pytest
from hypothesis import given

import solver
from solver.bounds.certificate import Proof, verify
from solver.bounds.prover import Prover
from solver.bounds.relaxation import finish
from solver.explanation import relaxed
from tests.solver.instances import (
    examples,
    instance_of,
    optimum,
    problems,
    random_instance,
    shuffled,
)

# Alone, o0 and o1 each fit on every odd position, but only four cars have both. o2 is harmless.
CLASH = instance_of([(1, 2), (1, 2), (1, 3)], [(4, "110"), (6, "100"), (6, "010"), (3, "001")])


def proof_of(instance, objective):
    proof = Proof(instance, objective)
    proof.count_options()
    finish(Prover(instance, objective, proof, lambda: shuffled(instance)).raise_bound())
    return proof


@pytest.fixture(scope="module")
def clash():
    return solver.solve(CLASH, max_cycles=10_000)


@examples(150)
@given(problems(cars=8, options=4, classes=4, window=6))
def test_the_optimum_lies_between_the_bound_and_the_cost(problem):
    instance, objective = problem
    proof, (_, best) = proof_of(instance, objective), optimum(instance, objective)
    result = solver.solve(instance, objective=objective, max_cycles=25)
    assert max(proof.lower_bound, result.lower_bound) <= best <= result.cost
    if proof.lower_bound:
        assert verify(instance, json.loads(json.dumps(proof.certificate()))) == proof.lower_bound


@pytest.mark.parametrize("objective", ["windows", "excess"])
def test_the_bound_is_usually_the_optimum(objective):
    instances = [random_instance(seed, 9, 4, 3, 4, shortest=2) for seed in range(40)]
    pairs = [(proof_of(i, objective).lower_bound, optimum(i, objective)[1]) for i in instances]
    unsatisfiable = [bound == best for bound, best in pairs if best]
    assert sum(unsatisfiable) >= 0.9 * len(unsatisfiable) > 10


def test_groups_add_up_where_the_whole_is_too_large():
    instance = random_instance(1, cars=60, options=24, classes=30, window=7, shortest=5)
    result = solver.solve(instance, max_cycles=600)
    assert len(result.certificate["groups"]) > 1
    assert any(group["prices"] for group in result.certificate["groups"])
    assert verify(instance, result.certificate) == result.lower_bound <= result.cost


def test_the_smallest_conflict_is_named_and_can_be_relaxed(clash):
    assert (clash.status, clash.conflict) == ("optimal", (0, 1))
    assert clash.explanation == "o0 (1/2) and o1 (1/2) cannot be satisfied together."
    assert solver.solve(relaxed(CLASH, 0), max_cycles=1_000).cost == 0


def test_one_overbooked_option_is_named_alone():
    result = solver.solve(instance_of([(1, 40), (1, 2)], [(9, "10"), (91, "00")]), max_cycles=5)
    assert result.explanation.startswith("o0 (1/40) cannot be satisfied even on its own")


def callers_run(threads=2):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVar(0, 1)
    return highs.run()


@pytest.mark.parametrize("caller_goes_first", [True, False])
def test_the_callers_own_use_of_highs_and_the_proof_leave_each_other_alone(
    clash, caller_goes_first
):
    def program():
        statuses = [callers_run()] if caller_goes_first else []
        bound = solver.solve(CLASH, max_cycles=1_000).lower_bound
        return bound, {*statuses, callers_run()}

    with ThreadPoolExecutor(1) as fresh_thread:
        assert fresh_thread.submit(program).result() == (clash.cost, {highspy.HighsStatus.kOk})


def test_a_proof_leaves_the_highs_scheduler_of_another_thread_in_place(clash):
    with ThreadPoolExecutor(1) as other:
        assert other.submit(callers_run).result() == highspy.HighsStatus.kOk
        assert solver.solve(CLASH, max_cycles=1_000).lower_bound == clash.cost
        # Only a scheduler that is still there refuses another count.
        assert other.submit(callers_run, 3).result() == highspy.HighsStatus.kError


def test_a_failure_of_highs_is_reported_and_the_search_goes_on(clash, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    with pytest.warns(RuntimeWarning, match="HiGHS failed"):
        result = solver.solve(CLASH, max_cycles=60)
    assert result.lower_bound < result.cost == clash.cost


def claims_more(certificate):
    certificate["lower_bound"] += 1


def group_claims_more(certificate):
    claims_more(certificate)
    certificate["groups"][0]["bound"] += 1


def counts_a_group_twice(certificate):
    certificate["groups"] *= 2
    certificate["lower_bound"] *= 2


def with_prices(change):
    def falsify(certificate):
        group = certificate["groups"][0]
        group["prices"] = change(group["prices"])

    return falsify


@pytest.mark.parametrize(
    "falsify",
    [
        claims_more,
        group_claims_more,
        counts_a_group_twice,
        with_prices(lambda prices: dict.fromkeys(prices, 0)),
        with_prices(lambda prices: dict.fromkeys(prices, 2**62)),
        with_prices(lambda prices: dict.fromkeys(prices, 0.5)),
        with_prices(lambda prices: dict(list(prices.items())[1:])),
        with_prices(lambda prices: None),
        with_prices(list),
        lambda certificate: certificate["groups"][0].update(options=[0, 0]),
        lambda certificate: certificate["groups"][0].update(options=[0, 9]),
        lambda certificate: certificate.update(objective="none"),
        lambda certificate: certificate.pop("groups"),
    ],
)
def test_a_falsified_certificate_is_refused(clash, falsify):
    certificate = copy.deepcopy(clash.certificate)
    assert verify(CLASH, certificate) == clash.cost > 0
    falsify(certificate)
    with pytest.raises(solver.InstanceError, match="certificate is refused"):
        verify(CLASH, certificate)


def test_a_certificate_proves_nothing_about_an_easier_instance(clash):
    demands = zip(CLASH.classes, (1, 3, 3, 3), strict=True)
    easier = replace(CLASH, classes=tuple(replace(c, demand=cars) for c, cars in demands))
    assert solver.solve(easier).cost == 0
    with pytest.raises(solver.InstanceError, match="but proves"):
        verify(easier, clash.certificate)
