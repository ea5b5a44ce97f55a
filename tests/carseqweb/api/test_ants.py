"""Following an ant of a run that has ended."""

import pytest

from carseqweb.runs import repeating
from carseqweb.runs.frames import all_frames
from carseqweb.runs.models import Run
from tests.carseqweb.helpers import EXAMPLES, finished


def ask(client, run, **query):
    """The last reply, and the shares of progress that came before it."""
    shares = []
    while (reply := client.get(f"/api/runs/{run.pk}/ant", query)).status_code == 202:
        shares.append(reply.json()["progress"])
    return reply, [share for share in shares if share is not None]


@pytest.mark.parametrize(
    "fields", [{}, {"threads": 2}, {"algorithm": "aco-ls", "parameters": {"effort": 0.1}}]
)
def test_any_past_ant_builds_again_what_it_built(workspace, client, fields):
    run = finished(workspace, seed=4, max_cycles=12, **fields)
    ants = [ant for frame in all_frames(run) for ant in frame.get("ants", [])]
    for number in (1, 47, 48, 2):
        walk, recorded = ask(client, run, ant=number)[0].json(), ants[number - 1]
        assert (walk["ant"], walk["order"]) == (number, recorded["built"]["order"])
        assert [step["position"] for step in walk["steps"] if step["stuck"]] == recorded["stuck"]


def test_a_far_cycle_is_reached_a_little_at_a_time(workspace, client, monkeypatch):
    monkeypatch.setattr(repeating, "WORK_SECONDS", 0)
    run = finished(workspace, parameters={"ants": 1}, max_cycles=200)
    reply, shares = ask(client, run, cycle=200)
    assert reply.json()["order"] == all_frames(run)[-1]["snapshot"]["current"]["order"]
    assert len(shares) > 5
    assert shares == sorted(set(shares))
    assert ask(client, run, cycle=200, first=50)[1] == []


def test_the_ant_that_ended_the_run_is_the_last_that_can_be_followed(workspace, client):
    run = finished(workspace, EXAMPLES["tiny"])
    assert ask(client, run, ant=run.sequences_built)[0].json()["cost"] == 0
    refused, _ = ask(client, run, ant=run.sequences_built + 1)
    assert (refused.status_code, "no further than" in refused.json()["detail"]) == (409, True)
    assert ask(client, run, ant=1, cycle=1)[0].status_code == 422


def test_a_run_that_does_not_repeat_is_refused_rather_than_shown_wrongly(workspace, client):
    run = finished(workspace)
    Run.objects.update(settings=run.settings | {"seed": 1})
    refused, _ = ask(client, run, cycle=20)
    assert (refused.status_code, "not come out the same" in refused.json()["detail"]) == (409, True)
