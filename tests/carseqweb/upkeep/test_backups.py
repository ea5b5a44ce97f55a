"""`released/` holds backups made by earlier releases, and what their servers answered.

`1.0.0` was made by commit 04ab9b6, and `1.0.0.tar.xz` is the data folder that it was made from.

Those files are never regenerated: they hold every later migration to what users have stored.
"""

import json
import tarfile
from datetime import timedelta
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core import signing
from django.core.management import call_command
from django.utils import timezone

from benchmarks.servers import Api
from carseqweb.upkeep.backups import BackupError, restore
from solver.formats import Choices, Plant
from tests.carseqweb.helpers import (
    ENDLESS,
    FOUR_CARS,
    Viewer,
    assert_valid_best,
    carseq,
    submit_form,
    tables_in,
)

RELEASED = Path(__file__).parent / "released"


def contains(answer, expected):
    """A later release may add fields, but not change or drop any."""
    if isinstance(expected, dict):
        return all(key in answer and contains(answer[key], expected[key]) for key in expected)
    if isinstance(expected, list):
        return len(answer) == len(expected) and all(map(contains, answer, expected))
    return answer == (pytest.approx(expected) if isinstance(expected, float) else expected)


@pytest.mark.parametrize("backup", sorted(RELEASED.glob("*.zip")), ids=lambda path: path.stem)
def test_a_released_backup_opens_and_answers_as_it_did(backup, tmp_path, start_server):
    data = {"CARSEQ_DATA_DIR": str(tmp_path / "restored")}
    assert carseq("restore", backup, **data).returncode == 0
    again = carseq("restore", backup, **data)
    assert (again.returncode, "already holds work" in again.stderr) == (2, True)
    assert_answers_as_it_did(start_server(env=data), backup.with_suffix(".json"))


def test_a_released_data_folder_opens_answers_as_it_did_and_takes_a_plant(tmp_path, start_server):
    with tarfile.open(RELEASED / "1.0.0.tar.xz") as archive:
        archive.extractall(tmp_path / "kept", filter="data")
    server = start_server(env={"CARSEQ_DATA_DIR": str(tmp_path / "kept")})
    assert_answers_as_it_did(server, RELEASED / "1.0.0.json")
    saved = Plant("Line 2", ("Order",), Choices()).to_bytes()
    assert server.client.post("/api/plants/upload", files={"file": saved}).status_code == 201


def assert_answers_as_it_did(server, answers):
    for path, expected in json.loads(answers.read_text()).items():
        reply = server.client.get(path)
        assert contains(reply.text if isinstance(expected, str) else reply.json(), expected), path
    for kind in ("instances", "runs"):
        for item in server.get(f"/api/{kind}")["items"]:
            assert server.client.get(f"/{kind}/{item['id']}/").status_code == 200
    newest = server.get("/api/runs")["items"][0]["id"]
    assert (
        server.wait(server.post(f"/api/runs/{newest}/replan", keep=1)["id"])["state"] == "finished"
    )


def test_an_old_backup_s_sessions_open_only_the_workspaces_that_they_were_made_for(
    tmp_path, start_server
):
    """In release 1.0 a session held only an id, which a restore could give out again."""
    tables, now, key = tables_in(RELEASED / "1.0.zip"), timezone.now(), "k" * 50
    (main,), (link,) = tables["accounts.Workspace.jsonl"], tables["accounts.ClassLink.jsonl"]
    main["created"] = now - timedelta(days=9)
    student = main | {"is_main": False, "class_link_id": link["id"]}
    tables["accounts.Workspace.jsonl"] += [
        student | {"id": 2, "name": "Kept", "created": now - timedelta(days=2, seconds=1)},
        student | {"id": 3, "name": "Heir", "created": now - timedelta(days=1)},
    ]
    for pk, days in ((1, 14), (2, 180), (3, 180), (4, 180)):
        data = {"workspace": pk} | ({"_session_expiry": days * 86_400} if pk > 1 else {})
        signed = signing.dumps(data, key, "django.contrib.sessions.SessionStore", compress=True)
        expiry = now + timedelta(days=days - 2)
        tables["sessions.Session.jsonl"].append(
            {"session_key": f"session{pk}", "session_data": signed, "expire_date": expiry}
        )
    backup = tmp_path / "old.zip"
    with ZipFile(RELEASED / "1.0.zip") as released, ZipFile(backup, "w") as archive:
        manifest = json.loads(released.read("manifest.json"))
        for name, rows in tables.items():
            archive.writestr(name, "".join(json.dumps(row, default=str) + "\n" for row in rows))
            manifest["rows"][name.removesuffix(".jsonl")] = len(rows)
        archive.writestr("manifest.json", json.dumps(manifest))
        archive.writestr("secret-key", key)
    data = {"CARSEQ_DATA_DIR": str(tmp_path / "restored")}
    assert carseq("restore", backup, **data).returncode == 0

    server = start_server("--classroom", env=data)
    newcomer = Api(server.url)
    submit_form(newcomer, f"/join/{link['token']}/")
    assert newcomer.get("/api/me")["name"] == "Student 4"
    names = [
        server.client.get("/api/me", headers={"Cookie": f"carseq_session=session{pk}"}).json()
        for pk in (1, 2, 3, 4)
    ]
    assert [me.get("name") for me in names] == ["Main workspace", "Kept", None, None]


def test_a_backup_of_a_busy_server_restores_its_instances_runs_and_histories(
    server, tmp_path, start_server
):
    upload, instance = server.upload(FOUR_CARS), server.example("impossible")
    done = server.wait(server.start_run(instance, algorithm="aco-t1", max_cycles=50)["id"])["id"]
    live = server.start_run(instance, **ENDLESS, pace=100)["id"]
    server.wait(live, "running")
    deleted = server.upload(FOUR_CARS)
    saved = Plant("Line 2", ("Order", "Only here"), Choices(batch_limit=4)).to_bytes()
    plant = server.client.post("/api/plants/upload", files={"file": saved}).json()["id"]
    server.client.delete(f"/api/instances/{deleted}")
    backup, data = tmp_path / "backup.zip", {"CARSEQ_DATA_DIR": str(tmp_path / "restored")}
    assert carseq("backup", backup, CARSEQ_DATA_DIR=server.data_dir).returncode == 0
    server.post(f"/api/runs/{live}/stop")
    assert backup.stat().st_mode & 0o077 == 0

    damaged = tmp_path / "damaged.zip"
    with ZipFile(backup) as whole, ZipFile(damaged, "w") as copy:
        for name in whole.namelist():
            copy.writestr(name, b"" if name == "runs.Frame.jsonl" else whole.read(name))
    refused = carseq("restore", damaged, **data)
    assert (refused.returncode, "rows of runs.Frame are missing" in refused.stderr) == (2, True)
    assert carseq("restore", backup, **data).returncode == 0

    restored = start_server(env=data)
    for path in (
        f"instances/{upload}",
        f"runs/{done}",
        f"runs/{done}/frames",
        f"runs/{done}/history.csv",
    ):
        assert restored.client.get(f"/api/{path}").text == server.client.get(f"/api/{path}").text
    server.client.delete(f"/api/plants/{plant}")
    assert restored.client.get(f"/api/plants/{plant}/file").content == saved
    assert restored.upload(FOUR_CARS) > deleted
    assert_valid_best(restored.wait(live, "interrupted"))
    with Viewer(restored, live) as viewer:
        assert viewer.close_code() == 1000
        assert len(viewer.costs) == viewer.run["cycles"]


def test_a_file_that_is_no_backup_or_is_from_the_future_is_refused(tmp_path):
    file = tmp_path / "backup.zip"
    file.write_bytes(FOUR_CARS)
    with pytest.raises(BackupError, match="not a carseq backup"):
        restore(file)
    with ZipFile(file, "w") as archive:
        manifest = {"format": 1, "migrations": [["runs", "9999_later"]], "rows": {}}
        archive.writestr("manifest.json", json.dumps(manifest))
    with pytest.raises(BackupError, match="newer carseq"):
        restore(file)


def test_the_models_have_their_migrations(db):
    call_command("makemigrations", "--check", "--dry-run")
