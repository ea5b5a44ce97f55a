"""`/health`, for a load balancer or a monitor. It names nobody and nothing."""

from django.conf import settings
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from carseqweb.access import public
from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.errors import STORAGE_ERRORS
from carseqweb.runs.models import Run, Runner, State
from carseqweb.server.startup import ping_redis


@public
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """503 where this process cannot serve; `degraded` where runs are late or cannot begin."""
    try:
        workers = Runner.alive().count()
        queued = Run.objects.filter(state=State.QUEUED).count()
    except STORAGE_ERRORS:
        return JsonResponse({"status": "down", "problems": ["database"]}, status=503)
    faults = {"workers": not workers, "redis": _redis_is_down(), "disk": disk_reserve.is_released}
    problems = [name for name, is_faulty in faults.items() if is_faulty]
    status = "degraded" if problems else "ok"
    return JsonResponse(
        {"status": status, "problems": problems, "workers": workers, "queued": queued}
    )


def _redis_is_down() -> bool:
    try:
        if settings.CARSEQ_REDIS_URL:
            ping_redis()
    except Exception:
        return True
    return False
