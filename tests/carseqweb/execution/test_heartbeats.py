from datetime import timedelta

import pytest
from django.utils import timezone

from carseqweb.accounts.models import Workspace
from carseqweb.execution import claims, heartbeats
from carseqweb.runs.models import Run, Runner
from carseqweb.runs.submitting import submit_race
from solver.settings import Settings
from tests.carseqweb.helpers import finished, queued


def hold(run, silence, **columns):
    heartbeat = timezone.now() - timedelta(seconds=silence)
    name = columns.pop("runner", f"silent for {silence}")
    Runner.objects.update_or_create(name=name, defaults={"cores": 1, "heartbeat": heartbeat})
    Run.objects.filter(pk=run.pk).update(runner=name, **{"state": "running"} | columns)
    heartbeats.remove_lost_runners()
    return Run.objects.get(pk=run.pk)


def test_only_a_silent_runner_s_run_is_interrupted_and_it_keeps_everything(workspace):
    run = finished(workspace)
    assert hold(run, 1).state == "running"
    assert hold(run, 600, runner=heartbeats.RUNNER_NAME).state == "running"
    lost = hold(run, 600)
    assert (lost.state, lost.error) == ("interrupted", heartbeats.LOST)
    assert (lost.result["order"], lost.frames.count()) == (run.result["order"], run.frame_count)


def test_a_lost_run_that_was_told_to_stop_reads_stopped(workspace):
    assert hold(finished(workspace), 600, wants_stop=True, background=True).state == "stopped"


def test_an_experiment_s_run_starts_afresh(workspace):
    run = hold(finished(workspace), 600, background=True)
    assert (run.state, run.runner, run.result, run.frames.count()) == ("queued", "", None, 0)


def test_a_run_that_keeps_killing_its_runner_is_given_up(workspace):
    run = queued(workspace)
    states = [hold(run, 600, state="queued").state for _ in range(3)]
    assert states == ["queued", "queued", "interrupted"]


@pytest.fixture
def claimed():
    return lambda runner: list(Run.objects.filter(runner=runner).order_by("pk"))


def test_a_run_is_claimed_once_and_a_race_as_a_whole(workspace, claimed):
    run = queued(workspace)
    race = submit_race(workspace, run.instance, [("", Settings("pv"))] * 3)
    assert [claims.claim(name, claims.FOREGROUND, []) for name in "abc"] == [True, True, False]
    assert (claimed("a"), claimed("b")) == ([run], list(race.runs.order_by("pk")))


def test_a_long_queue_does_not_hold_up_someone_else(workspace, claimed):
    queued(workspace), queued(workspace)
    theirs = queued(Workspace.objects.create())
    claims.claim("a", claims.FOREGROUND, [workspace.pk])
    assert claimed("a") == [theirs]
