"""What happens before a server or worker takes its first request."""

from functools import cache

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from carseqweb.accounts.models import Workspace
from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.open_files import raise_open_file_limit
from carseqweb.execution import heartbeats
from carseqweb.runs.models import Runner
from carseqweb.runs.uploads import store_examples
from carseqweb.upkeep.database import database_errors_explained, lock_data_dir, migrate


@cache
def prepare() -> None:
    raise_open_file_limit()
    if settings.CARSEQ_REDIS_URL:
        _check_redis()
    else:
        lock_data_dir()
    with database_errors_explained():
        migrate()
        Workspace.main()
        store_examples()
        if not settings.CARSEQ_REDIS_URL:
            # We hold the lock, so whatever ran here before is dead.
            Runner.objects.filter(place=heartbeats.this_place()).delete()
            heartbeats.release_orphans()
    disk_reserve.restore()
    connection.close()


def ping_redis() -> None:
    import redis  # Installed only with the `cluster` extra.

    url = settings.CARSEQ_REDIS_URL
    with redis.Redis.from_url(url, socket_timeout=2, socket_connect_timeout=2) as client:
        client.ping()


def _check_redis() -> None:
    try:
        ping_redis()
    except Exception as error:
        raise ImproperlyConfigured(
            f"Cannot reach Redis ({error}). Start it, or correct REDIS_URL."
        ) from None
