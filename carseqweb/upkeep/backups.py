"""A backup is a zip of every table as JSON lines, so it restores into either database.

It names the migrations that its tables follow. A later release restores it at those, and then
migrates it like any other installation.
"""

import base64
import itertools
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

import orjson
from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from carseqweb.accounts.models import ClassLink
from carseqweb.execution import heartbeats
from carseqweb.plants.models import StoredPlant
from carseqweb.runs.models import Run, StoredInstance
from carseqweb.upkeep.database import lock_data_dir, migrate
from carseqweb.upkeep.id_counters import raise_counters, read_counters

FORMAT = 1
MANIFEST, SECRET_KEY = "manifest.json", "secret-key"
TRANSIENT = ("runs.Runner", "runs.AntRequest")
BATCH_ROWS = 200

Migration = tuple[str, str]


class BackupError(Exception):
    """Why a backup cannot be made or restored."""


def back_up(path: Path) -> dict[str, int]:
    """Write a backup, also while the server runs. Returns the number of rows by table."""
    loader = MigrationLoader(connection)
    applied = sorted(node for node in loader.applied_migrations if node in loader.graph.nodes)
    if not applied:
        raise BackupError("There is nothing to back up. Check CARSEQ_DATA_DIR or DATABASE_URL.")
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.touch(mode=0o600)
        with (
            ZipFile(partial, "w", ZIP_DEFLATED, compresslevel=1) as archive,
            _snapshot_transaction(),
        ):
            rows = {}
            for model in _models(loader, applied):
                if (label := model._meta.label) not in TRANSIENT:
                    with archive.open(f"{label}.jsonl", "w", force_zip64=True) as file:
                        rows[label] = _dump(model, file)
            # Students are known only by sessions that this key signed.
            if (key := settings.CARSEQ_DATA_DIR / SECRET_KEY).exists():
                archive.write(key, SECRET_KEY)
            manifest = {"format": FORMAT, "migrations": applied, "rows": rows}
            manifest["last_ids"] = read_counters()
            archive.writestr(MANIFEST, orjson.dumps(manifest))
        with partial.open("r+b") as written:
            os.fsync(written.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return rows


def restore(path: Path) -> dict[str, int]:
    """Fill an empty installation from a backup, completely or not at all."""
    try:
        with ZipFile(path) as archive:
            manifest = orjson.loads(archive.read(MANIFEST))
            migrations = [(app, name) for app, name in manifest["migrations"]]
            last_ids = {table: int(n) for table, n in dict(manifest.get("last_ids", {})).items()}
            loader = MigrationLoader(None)
            if manifest["format"] != FORMAT or not all(m in loader.graph for m in migrations):
                raise BackupError(f"{path} was made by a newer carseq. Upgrade this one first.")
            _make_ready(migrations)
            _load_tables(archive, _models(loader, migrations), manifest["rows"])
            if SECRET_KEY in archive.namelist():
                key = settings.CARSEQ_DATA_DIR / SECRET_KEY
                key.touch(mode=0o600)
                key.write_bytes(archive.read(SECRET_KEY))
    except (
        BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        ValidationError,
        IntegrityError,
    ) as error:
        raise BackupError(f"{path} is not a carseq backup, or is damaged: {error}") from None
    migrate()
    # After migrating, since SQLite forgets a counter when a migration rebuilds its table.
    raise_counters(last_ids)
    heartbeats.release_orphans("The run was still going when the backup was made.")
    return manifest["rows"]


def _make_ready(migrations: list[Migration]) -> None:
    if not settings.CARSEQ_REDIS_URL:
        lock_data_dir()
    migrate()
    own_instances = StoredInstance.objects.filter(example=None)
    used = (
        own_instances,
        Run.objects,
        StoredPlant.objects,
        ClassLink.objects,
        get_user_model().objects,
    )
    if any(things.exists() for things in used):
        raise BackupError(
            "This installation already holds work or accounts. "
            "Restore into an empty CARSEQ_DATA_DIR or database."
        )
    executor = MigrationExecutor(connection)
    latest = dict(sorted(migrations))
    leaves = executor.loader.graph.leaf_nodes()
    executor.migrate([(app, latest.get(app)) for app, name in leaves if latest.get(app) != name])


@transaction.atomic
def _load_tables(archive: ZipFile, models: list[Any], rows: dict[str, int]) -> None:
    tables = [model._meta.db_table for model in models]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))
    for model in models:
        if (label := model._meta.label) not in TRANSIENT:
            with archive.open(f"{label}.jsonl") as file:
                if _load(model, file) != rows[label]:
                    raise ValueError(f"rows of {label} are missing")
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _models(loader: MigrationLoader, migrations: list[Migration]) -> list[Any]:
    apps = loader.project_state(migrations).apps
    return [m for m in apps.get_models(include_auto_created=True) if not m._meta.proxy]


@contextmanager
def _snapshot_transaction() -> Iterator[None]:
    """Every table is read as of one moment, and no writer has to wait."""
    isolation = "ISOLATION LEVEL REPEATABLE READ" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"BEGIN {isolation}")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _dump(model: Any, file: IO[bytes]) -> int:
    count = 0
    for row in model._base_manager.order_by("pk").values().iterator(BATCH_ROWS):
        file.write(orjson.dumps(row, default=lambda blob: base64.b64encode(blob).decode()) + b"\n")
        count += 1
    return count


def _load(model: Any, file: IO[bytes]) -> int:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    for field in fields.values():
        # These models are copies made from the migrations. Stored times must stay as they are.
        field.auto_now = field.auto_now_add = False
    count = 0
    while rows := [orjson.loads(line) for line in itertools.islice(file, BATCH_ROWS)]:
        values = ({name: fields[name].to_python(row[name]) for name in fields} for row in rows)
        count += len(model._base_manager.bulk_create(model(**value) for value in values))
    return count
