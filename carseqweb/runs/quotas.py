"""What a workspace may use. The main workspace has no quota."""

import logging
import time
from dataclasses import dataclass

from django.conf import settings
from django.core.cache import cache
from django.db.models import Sum

from carseqweb.accounts.models import Workspace
from carseqweb.core.errors import ApiError
from carseqweb.runs.models import ACTIVE

MEGABYTE = 2**20
# An experiment's runs only get idle cores, so many more of them may wait.
BACKGROUND_RUNS_PER_RUN = 500

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Quota:
    megabytes: int
    runs: int
    requests: int


def quota_of(workspace: Workspace) -> Quota | None:
    if workspace.is_main:
        return None
    link = workspace.class_link

    def first_set(*values: int | None) -> int:
        return next(value for value in values if value is not None)

    return Quota(
        megabytes=first_set(
            workspace.max_megabytes,
            link.max_megabytes if link else settings.CARSEQ_QUOTA_MEGABYTES,
        ),
        runs=first_set(workspace.max_runs, link.max_runs if link else settings.CARSEQ_QUOTA_RUNS),
        requests=first_set(workspace.max_requests, settings.CARSEQ_QUOTA_REQUESTS),
    )


def bytes_used(workspace: Workspace) -> int:
    owned = (workspace.instances, workspace.runs, workspace.plants)
    return sum(things.aggregate(total=Sum("size", default=0))["total"] for things in owned)


def active_runs(workspace: Workspace, *, background: bool = False) -> int:
    return workspace.runs.filter(state__in=ACTIVE, background=background).count()


def storage_error(workspace: Workspace, adding: int = 0) -> str:
    quota = quota_of(workspace)
    if quota is None or bytes_used(workspace) + adding <= quota.megabytes * MEGABYTE:
        return ""
    return f"Your {quota.megabytes:,} MB of storage are used up. Delete some runs or instances."


def reserve(workspace: Workspace, size: int, runs: int = 0, *, background: bool = False) -> None:
    """Refuse what would pass a quota. Call it in the transaction that stores the new things."""
    quota = quota_of(workspace)
    if quota is None:
        return
    # Requests that arrive together must not each see the same free quota.
    Workspace.objects.select_for_update(no_key=True).get(pk=workspace.pk)
    if error := storage_error(workspace, size):
        raise ApiError(error, 429)
    allowed = quota.runs * (BACKGROUND_RUNS_PER_RUN if background else 1)
    if runs and active_runs(workspace, background=background) + runs > allowed:
        what = "runs of experiments" if background else "runs"
        raise ApiError(
            f"Your quota is {allowed:,} {what} queued, running or paused at a time. "
            "Stop one, or wait for one to end.",
            429,
        )


def this_minute() -> int:
    return int(time.time() // 60)


def count_request(workspace: Workspace) -> None:
    """Count a request against this minute's quota, across all web processes."""
    quota = quota_of(workspace)
    if quota is None:
        return
    key = f"requests:{workspace.pk}:{this_minute()}"
    try:
        cache.add(key, 0, timeout=120)
        made = cache.incr(key)
    except Exception as error:
        # Losing Redis must not lock everyone out.
        logger.warning("Requests are not being counted: %s", error)
        return
    if made > quota.requests:
        raise ApiError(f"Your quota is {quota.requests:,} requests a minute. Wait a little.", 429)
