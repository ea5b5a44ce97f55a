"""Sessions of release 1.0 name their workspace by id alone. Bind those that are still its own."""

import json
import zlib
from datetime import timedelta
from typing import Any

import django.db.models.deletion
from django.core.signing import b64_decode
from django.db import migrations, models

LECTURER_SESSION_SECONDS = 14 * 24 * 3600


def contents(session: Any) -> dict[str, Any]:
    """The signature is checked at each use. This process may not have the server's secret key."""
    payload = session.session_data.partition(":")[0]
    try:
        data = b64_decode(payload.removeprefix(".").encode())
        return json.loads(zlib.decompress(data) if payload.startswith(".") else data)
    except (ValueError, zlib.error):
        return {}


def bind_sessions(apps: Any, schema_editor: Any) -> None:
    workspaces = apps.get_model("accounts", "Workspace").objects.filter(user=None)
    link_sessions = apps.get_model("accounts", "LinkSession").objects
    for session in apps.get_model("sessions", "Session").objects.all():
        data = contents(session)
        if "workspace" not in data or "_auth_user_id" in data:
            continue
        lifetime = timedelta(seconds=data.get("_session_expiry", LECTURER_SESSION_SECONDS))
        # A workspace that is younger than the session has only inherited the id.
        own = workspaces.filter(pk=data["workspace"], created__lte=session.expire_date - lifetime)
        if workspace := own.first():
            link_sessions.create(session=session, workspace=workspace)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0001_initial"), ("sessions", "0001_initial")]

    operations = [
        migrations.CreateModel(
            name="LinkSession",
            fields=[
                (
                    "session",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="sessions.session",
                    ),
                ),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="link_sessions",
                        to="accounts.workspace",
                    ),
                ),
            ],
        ),
        migrations.RunPython(bind_sessions, migrations.RunPython.noop),
    ]
