"""Locking and migrating the installation's database, and its errors in words."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock, Timeout

from carseqweb.core.errors import DISK_FULL, is_disk_full

MIGRATION_LOCK = int.from_bytes(b"carseq")

logger = logging.getLogger(__name__)


@cache
def lock_data_dir() -> FileLock:
    """Held until the process ends."""
    lock = FileLock(settings.CARSEQ_DATA_DIR / "server.lock", thread_local=False)
    try:
        lock.acquire(timeout=3)
    except Timeout:
        raise ImproperlyConfigured(
            f"Another carseq server is using {settings.CARSEQ_DATA_DIR}. Stop it, or set "
            "CARSEQ_DATA_DIR to another folder. To share data, set DATABASE_URL and REDIS_URL."
        ) from None
    return lock


def migrate() -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # The processes of a cluster start together. Closing the connection lets the next in.
            cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        elif not cursor.execute("PRAGMA auto_vacuum").fetchone()[0]:
            # Deleting and pruning then give room back to the disk.
            cursor.execute("PRAGMA auto_vacuum=FULL")
            cursor.execute("VACUUM")
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        logger.info("Setting up the database")
        call_command("migrate", verbosity=0, skip_checks=True)


@contextmanager
def database_errors_explained() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        cause = str(error).partition("\n")[0]
        if is_disk_full(error):
            raise ImproperlyConfigured(DISK_FULL) from None
        if connection.vendor == "sqlite":
            fix = f"Check {connection.settings_dict['NAME']}, or set CARSEQ_DATA_DIR elsewhere."
        else:
            fix = "Start PostgreSQL, or correct DATABASE_URL."
        raise ImproperlyConfigured(f"Cannot use the database ({cause}). {fix}") from None
