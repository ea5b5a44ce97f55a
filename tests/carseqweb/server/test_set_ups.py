"""Ways to start the server, and set-ups that must fail at start with their fix."""

import socket
import subprocess
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured

from benchmarks.servers import ROOT, Api, Process
from carseqweb.core import environment
from tests.carseqweb.helpers import Viewer, carseq

PROXIED = {"CARSEQ_PUBLIC_URL": "https://carseq.example.edu"}


@pytest.fixture
def taken_port():
    """A port of this test's own, on which nothing listens."""
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield bound.getsockname()[1]


@pytest.mark.parametrize(
    ("command", "variables", "fix"),
    [
        ("worker", {}, "Set DATABASE_URL and REDIS_URL"),
        ("serve --port={port}", {}, "Choose another --port"),
        ("serve --port=0", {"REDIS_URL": "redis://127.0.0.1:{port}"}, "Set DATABASE_URL"),
        ("serve --port=0", {"DATABASE_URL": "postgres://127.0.0.1:{port}/x"}, "Start PostgreSQL"),
        (
            "worker",
            {
                "DATABASE_URL": "postgres://127.0.0.1:{port}/x",
                "REDIS_URL": "redis://127.0.0.1:{port}",
            },
            "correct REDIS_URL",
        ),
        ("serve --port=0", {"CARSEQ_MAX_CARS": "many"}, "must be a whole number"),
        ("backup {folder}/backup.zip", {}, "nothing to back up"),
    ],
)
@pytest.mark.slow
def test_a_set_up_that_cannot_work_fails_in_one_line(command, variables, fix, taken_port, tmp_path):
    variables = {name: value.format(port=taken_port) for name, value in variables.items()}
    words = command.format(port=taken_port, folder=tmp_path).split()
    done = carseq(*words, CARSEQ_DATA_DIR=tmp_path, **variables)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert fix in done.stderr


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://host/db", environment.database),
        ("CARSEQ_SECRET_KEY", "short", environment.secret_key),
        ("CARSEQ_PUBLIC_URL", "carseq.example.edu", lambda _: environment.public_url()),
        ("CARSEQ_PUBLIC_URL", "https://example.edu/a?b", lambda _: environment.public_url()),
        ("CARSEQ_CORES", "0", lambda _: environment.number("CARSEQ_CORES", 1)),
        ("CARSEQ_ACCOUNTS", "maybe", lambda _: environment.flag("CARSEQ_ACCOUNTS")),
        ("CARSEQ_DATA_DIR", __file__, lambda _: environment.data_dir()),
    ],
)
def test_a_bad_variable_is_named(name, value, read, monkeypatch, tmp_path):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read(tmp_path)


def test_a_public_url_keeps_only_the_case_of_its_path(monkeypatch):
    monkeypatch.setenv("CARSEQ_PUBLIC_URL", "HTTPS://Example.edu:443/~Ada/carseq/")
    assert environment.public_url() == "https://example.edu/~Ada/carseq"


def test_the_secret_key_is_made_once_for_each_installation_and_kept_private(tmp_path_factory):
    one, other = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("other")
    assert (
        environment.secret_key(one) == environment.secret_key(one) != environment.secret_key(other)
    )
    assert (one / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.slow
def test_django_s_deployment_check_passes(tmp_path):
    done = carseq(
        "manage", "check", "--deploy", "--fail-level=WARNING", CARSEQ_DATA_DIR=tmp_path, **PROXIED
    )
    assert (done.returncode, done.stdout) == (
        0,
        "System check identified no issues (0 silenced).\n",
    )


def test_behind_an_https_proxy_one_signs_in_and_watches(start_server):
    server = start_server(env=PROXIED)
    account = ["--noinput", "--username=ada", "--email=ada@example.edu"]
    secret = {"DJANGO_SUPERUSER_PASSWORD": "a long password", "CARSEQ_DATA_DIR": server.data_dir}
    assert carseq("manage", "createsuperuser", *account, **secret).returncode == 0
    assert server.get("/health")["status"] == "ok"
    assert server.client.get("/runs/").headers["Location"] == "https://carseq.example.edu/runs/"

    forwarded = {
        "X-Forwarded-Proto": "https",
        "X-Forwarded-For": "192.0.2.9",
        "Origin": PROXIED["CARSEQ_PUBLIC_URL"],
    }
    server.client.headers.update(forwarded | {"Host": "carseq.example.edu"})
    assert server.client.get("/api/me").status_code == 401
    form = server.client.get("/sign-in/")
    assert "max-age" in form.headers["Strict-Transport-Security"]
    csrf = form.cookies["carseq_csrf"]
    fields = {"username": "ada", "password": "a long password", "csrfmiddlewaretoken": csrf}
    reply = server.client.post("/sign-in/", data=fields, headers={"Cookie": f"carseq_csrf={csrf}"})
    assert all("Secure" in cookie for cookie in reply.headers.get_list("Set-Cookie"))
    session = {"Cookie": f"carseq_session={reply.cookies['carseq_session']}"}
    server.client.headers.update(session)
    run = server.start_run(server.example("tiny"), algorithm="greedy")["id"]
    with Viewer(server, run, forwarded | session) as viewer:
        assert viewer.close_code() == 1000
    assert server.post("/api/shares", run=run)["url"].startswith(
        "https://carseq.example.edu/watch/"
    )
    plain = {"Origin": "http://carseq.example.edu"}
    assert server.client.get("/api/me", headers=plain).status_code == 403


def test_listening_beyond_loopback_asks_everyone_to_sign_in(start_server):
    server = start_server("--host=0.0.0.0")
    assert server.client.get("/api/runs").status_code == 401
    server.client.get("/sign-in/" + server.sign_in_url.partition("/sign-in/")[2])
    assert server.get("/api/runs")["count"] == 0


@pytest.mark.slow
def test_runserver_serves_the_websockets_too(tmp_path):
    with Process(tmp_path, "runserver", "0", command=[sys.executable, "manage.py"]) as process:
        api = Api(process.await_log(r"carseq is at (\S+)/")[1])
        with Viewer(api, api.start_run(api.example("tiny"), algorithm="greedy")["id"]) as viewer:
            assert (viewer.close_code(), viewer.run["state"]) == (1000, "finished")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_its_pages_from_outside_the_checkout(
    source, tmp_path, start_server
):
    if source == "git" and not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    pip, target = [sys.executable, "-m", "pip", "--quiet"], tmp_path / "site"
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT], check=True)
        (package,) = tmp_path.glob("carseq-*.whl")
    subprocess.run([*pip, "install", "--no-deps", "--target", target, package], check=True)
    # Only the installed copy has this file, so serving it shows which copy is running.
    (target / "carseqweb" / "static" / "mark.txt").write_text("installed")

    server = start_server(
        command=[str(target / "bin" / "carseq")], cwd=tmp_path, env={"PYTHONPATH": str(target)}
    )
    assert server.client.get("/static/mark.txt").text == "installed"
    run = server.start_run(server.example("production-day"))["id"]
    for path in ("/", f"/runs/{run}/", "/static/js/charts/plot.js", "/static/plotly/plotly.min.js"):
        assert server.client.get(path).status_code == 200, path
