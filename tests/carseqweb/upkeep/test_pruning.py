from datetime import timedelta

from django.utils import timezone

from carseqweb.runs.frames import all_frames, history_rows
from carseqweb.runs.models import Run
from carseqweb.upkeep.pruning import prune
from tests.carseqweb.helpers import finished


def test_an_old_run_keeps_its_result_and_last_frame_and_a_recent_one_everything(workspace, client):
    old, recent = finished(workspace), finished(workspace)
    Run.objects.filter(pk=old.pk).update(ended=timezone.now() - timedelta(days=31))
    before, last = client.get(f"/api/runs/{old.pk}").json(), all_frames(old)[-1]

    assert [prune(30), prune(30)] == [1, 0]
    assert client.get(f"/api/runs/{old.pk}").json() == before | {"pruned": True}
    assert client.get(f"/api/runs/{old.pk}/frames").json()["frames"] == [last]
    assert history_rows(old.pk, 0, old.frame_count)[1][-1][:3] == (30, last["costs"][-1], old.cost)
    assert 0 < Run.objects.get(pk=old.pk).size < old.size / 2
    assert recent.frames.count() == recent.frame_count
