import copy
import json

import pytest

import solver
from tests.carseqweb.cli.running import DAY, IMPOSSIBLE, TINY, as_json, carseq, refused


@pytest.fixture(scope="module")
def proved():
    return as_json("solve", IMPOSSIBLE, "--time-limit", 120)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "saved"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    return save


def test_both_objectives_for_a_sequence_worked_out_by_hand(saved):
    path = saved("1 1 6 6 2 2 3 3 4 4 5 5")
    assert as_json("check", TINY, path)["score"]["by_option"] == [3, 6, 3]
    assert as_json("check", TINY, path, "--objective", "excess")["cost"] == 14


def test_a_saved_certificate_is_verified(proved, saved):
    checked = as_json("check", IMPOSSIBLE, saved(proved))
    assert (checked["lower_bound"], checked["optimal"], checked["certificate_verified"]) == (
        2,
        True,
        True,
    )
    assert "Certificate verified" in carseq("check", IMPOSSIBLE, saved(proved))


def raise_the_claim(result):
    result["lower_bound"] += 1


def raise_every_claim(result):
    for part in (result, result["certificate"], result["certificate"]["groups"][0]):
        part["bound" if "bound" in part else "lower_bound"] += 1


def clear_the_dual_prices(result):
    group = result["certificate"]["groups"][0]
    group["prices"] = dict.fromkeys(group["prices"], 0)


def change_the_objective(result):
    result["objective"] = "excess"


def garble(result):
    result["certificate"] = [1]


@pytest.mark.parametrize(
    "falsify",
    [raise_the_claim, raise_every_claim, clear_the_dual_prices, change_the_objective, garble],
)
def test_a_falsified_certificate_is_refused(proved, saved, falsify):
    result = copy.deepcopy(proved)
    falsify(result)
    assert "certificate" in refused("check", IMPOSSIBLE, saved(result))


def test_claims_are_never_taken_on_trust(proved, saved):
    path = saved(proved | {"certificate": None, "cost": 0})
    checked = as_json("check", IMPOSSIBLE, path)
    assert (checked["cost"], checked["lower_bound"], checked["optimal"]) == (2, 0, False)
    assert "not verified" in carseq("check", IMPOSSIBLE, path)


def test_a_sequence_past_the_batch_limit_is_scored_but_not_valid(saved):
    day = solver.read(DAY)
    by_colour = day.sequence_of(sorted(day.given_order, key=day.colour_of.__getitem__))
    checked = as_json("check", DAY, saved(by_colour), status=1)
    assert not checked["valid"]
    assert checked["score"]["batch_overrun"] > 0


def test_a_sequence_for_other_cars_is_refused(saved):
    assert "saved: the sequence has 3 cars, not 12" in refused("check", TINY, saved("1\n2\n3\n"))
