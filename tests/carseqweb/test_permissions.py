"""What each kind of caller may do on every HTTP route. live/test_access.py has the websocket."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver

from carseqweb.accounts.models import ApiToken
from carseqweb.api import api
from carseqweb.experiments import service
from carseqweb.plants.service import save_plant
from carseqweb.runs.models import Run
from carseqweb.runs.packing import pack
from carseqweb.runs.submitting import submit_race
from solver.experiments.plan import Plan
from solver.formats import Choices, Plant
from solver.settings import Settings
from tests.carseqweb.helpers import EXAMPLES, FOUR_CARS, client_of, executed, finished
from tests.solver.formats.samples import ORDERS

SECRET = "Top secret"
YES, SIGN_IN = "yes", "sign in"

# The owner is the lecturer. The viewer holds a link to the race that the run belongs to, and
# the other viewer a link to something else. The revoked viewer's link is gone.
ROLES = ("owner", "student", "colleague", "viewer", "other viewer", "revoked viewer", "stranger")
PUBLIC = (YES, YES, YES, YES, YES, YES, YES)
MEMBERS = (YES, YES, YES, 403, 403, 404, SIGN_IN)
TEACHERS = (YES, 403, YES, 403, 403, 404, SIGN_IN)
OWN_CLASS = (YES, 403, 404, 403, 403, 404, SIGN_IN)
OWNED = (YES, 404, 404, 403, 403, 404, SIGN_IN)
SHARED = (YES, 404, 404, YES, 404, 404, SIGN_IN)
WITH_PASSWORD = (403, 403, YES, 403, 403, 404, SIGN_IN)
# The run has ended, so whoever gets past the gate is told that there is no ant.
SHARED_IF_PAUSED = (409, 404, 404, 409, 404, 404, SIGN_IN)

NAME = {"name": "Renamed"}
RACERS = [{"algorithm": "greedy"}, {"algorithm": "pv"}]
DRAFT = {
    "name": "Drawn",
    "options": [{"name": "Sunroof", "capacity": 1, "window": 2}],
    "classes": [{"label": "0", "demand": 2, "needs": [True]}],
}
RULES = {"rules": [{"cars": "Class = 1", "at_most": 1, "in_any": 2}]}
PLANT = Plant("Line 2", ("Order", "Sunroof"), Choices())
MATRIX = [
    ("GET /health", PUBLIC),
    ("GET /static/plotly/plotly.min.js", PUBLIC),
    ("GET /sign-in/", PUBLIC),
    ("GET /sign-in/{key}/", PUBLIC),
    ("POST /sign-out/", PUBLIC),
    ("GET /join/{class_token}/", PUBLIC),
    ("POST /join/{class_token}/", PUBLIC),
    ("GET /watch/{share_token}/", PUBLIC),
    ("GET /account/", MEMBERS),
    ("GET /account/password/", WITH_PASSWORD),
    ("POST /account/tokens/", MEMBERS),
    ("POST /account/tokens/{api_token}/revoke/", OWNED),
    ("GET /", MEMBERS),
    ("GET /instances/", MEMBERS),
    ("GET /instances/new/", MEMBERS),
    ("GET /instances/{instance}/", OWNED),
    ("GET /instances/{instance}/play/", OWNED),
    ("GET /instances/{instance}/edit/", OWNED),
    ("GET /instances/{instance}/rules/", OWNED),
    ("GET /plants/", MEMBERS),
    ("GET /plants/{plant}/", OWNED),
    ("GET /runs/", MEMBERS),
    ("GET /runs/{run}/", OWNED),
    ("GET /runs/{run}/replay.html", OWNED),
    ("GET /races/{race}/", OWNED),
    ("GET /compare/?run={run}&run={rival}", OWNED),
    ("GET /lesson/", MEMBERS),
    ("GET /lesson/2/", MEMBERS),
    ("GET /play/", MEMBERS),
    ("GET /play/2/", MEMBERS),
    ("GET /classes/", TEACHERS),
    ("GET /experiments/", MEMBERS),
    ("GET /experiments/new/", MEMBERS),
    ("GET /experiments/{experiment}/", OWNED),
    ("GET /api/", (404, 404, 404, 404, 404, 404, SIGN_IN)),
    ("GET /api/docs", MEMBERS),
    ("GET /api/openapi.json", MEMBERS),
    ("GET /api/me", MEMBERS),
    ("GET /api/algorithms", MEMBERS),
    ("GET /api/instances", MEMBERS),
    ("POST /api/instances", MEMBERS, FOUR_CARS),
    ("GET /api/instances/{instance}", SHARED),
    ("PATCH /api/instances/{instance}", OWNED, NAME),
    ("DELETE /api/instances/{instance}", OWNED),
    ("POST /api/instances/delete", OWNED, lambda w: {"ids": [w.instance]}),
    ("GET /api/instances/{instance}/export/txt", SHARED),
    ("POST /api/instances/{instance}/relax", OWNED, {"option": 0}),
    ("POST /api/instances/{instance}/evaluate", OWNED, lambda w: {"sequence": w.sequence}),
    ("POST /api/imports/preview", MEMBERS, FOUR_CARS),
    ("POST /api/imports/editor", MEMBERS, DRAFT),
    ("GET /api/imports/template.csv", MEMBERS),
    ("POST /api/imports/rules", MEMBERS, b"Cars,At most\nSunroof,1\n"),
    ("POST /api/instances/{instance}/rules", OWNED, RULES),
    ("POST /api/instances/{instance}/rules/check", OWNED, RULES),
    ("GET /api/plants", MEMBERS),
    ("POST /api/plants", MEMBERS, ORDERS.encode()),
    ("POST /api/plants/upload", MEMBERS, PLANT.to_bytes()),
    ("GET /api/plants/{plant}", OWNED),
    ("PATCH /api/plants/{plant}", OWNED, NAME),
    ("DELETE /api/plants/{plant}", OWNED),
    ("GET /api/plants/{plant}/file", OWNED),
    ("POST /api/plants/{plant}/rules/check", OWNED, RULES),
    ("GET /api/runs", MEMBERS),
    ("POST /api/runs", OWNED, lambda w: {"instance": w.instance}),
    ("GET /api/runs/{run}", SHARED),
    ("PATCH /api/runs/{run}", OWNED, NAME),
    ("DELETE /api/runs/{run}", OWNED),
    ("POST /api/runs/delete", OWNED, lambda w: {"ids": [w.run]}),
    ("POST /api/runs/{run}/stop", OWNED),
    ("POST /api/runs/{run}/pause", OWNED),
    ("POST /api/runs/{run}/resume", OWNED),
    ("POST /api/runs/{run}/step", OWNED),
    ("POST /api/runs/{run}/pace", OWNED, {"pace": 5}),
    ("POST /api/runs/{run}/replan", OWNED, {"keep": 2}),
    ("POST /api/runs/{run}/replan", OWNED, {"block": [1]}),
    ("POST /api/runs/{run}/replan/file", OWNED, FOUR_CARS),
    ("POST /api/runs/{run}/relax", OWNED, {"option": 0}),
    ("GET /api/runs/{run}/ant", SHARED_IF_PAUSED),
    ("GET /api/runs/{run}/frames", SHARED),
    ("GET /api/runs/{run}/sequence/csv", SHARED),
    ("GET /api/runs/{run}/history.csv", SHARED),
    ("GET /api/runs/{run}/certificate.json", SHARED),
    ("GET /api/races", MEMBERS),
    ("POST /api/races", OWNED, lambda w: {"instance": w.instance, "racers": RACERS}),
    ("GET /api/races/{race}", SHARED),
    ("PATCH /api/races/{race}", OWNED, NAME),
    ("DELETE /api/races/{race}", OWNED),
    ("POST /api/races/{race}/pace", OWNED, {"pace": 5}),
    *((f"POST /api/races/{{race}}/{verb}", OWNED) for verb in ("stop", "pause", "resume", "step")),
    ("GET /api/shares", MEMBERS),
    ("POST /api/shares", OWNED, lambda w: {"run": w.run}),
    ("POST /api/shares", OWNED, lambda w: {"race": w.race}),
    ("DELETE /api/shares/{share}", OWNED),
    ("GET /api/shares/{share}/qr.svg", OWNED),
    ("GET /api/classes", TEACHERS),
    ("POST /api/classes", TEACHERS, NAME),
    ("DELETE /api/classes/{class_link}", OWN_CLASS),
    ("GET /api/classes/{class_link}/qr.svg", OWN_CLASS),
    ("GET /api/experiments", MEMBERS),
    ("POST /api/experiments", OWNED, lambda w: {"instances": [w.instance], "algorithms": ["pv"]}),
    ("GET /api/experiments/{experiment}", OWNED),
    ("PATCH /api/experiments/{experiment}", OWNED, NAME),
    ("DELETE /api/experiments/{experiment}", OWNED),
    ("POST /api/experiments/delete", OWNED, lambda w: {"ids": [w.experiment]}),
    ("POST /api/experiments/{experiment}/cancel", OWNED),
    ("GET /api/experiments/{experiment}/export/csv", OWNED),
]


@pytest.fixture
def world(workspace, settings):
    settings.CARSEQ_SIGN_IN_KEY = "lecturer-key"
    other = finished(workspace, replace(EXAMPLES["tiny"], name="Something else"), max_cycles=1)
    stored = finished(workspace, replace(EXAMPLES["tiny"], name=SECRET), max_cycles=1).instance
    racers = [(SECRET, Settings(name, max_cycles=2)) for name in ("aco-t2", "greedy")]
    race = submit_race(workspace, stored, racers, name=SECRET)
    run, rival = executed(*race.runs.order_by("pk"))
    proved = run.result | {"certificate": {"lower_bound": 0}}
    Run.objects.filter(pk=run.pk).update(packed_result=pack(proved))
    share = workspace.shares.create(race=race)
    link = workspace.classes.create(max_students=50, max_runs=4, max_megabytes=50)
    ApiToken.issue(workspace, SECRET)
    return SimpleNamespace(
        workspace=workspace,
        student=link.students.create(),
        colleague=User.objects.create_user("colleague"),
        key=settings.CARSEQ_SIGN_IN_KEY,
        instance=stored.pk,
        run=run.pk,
        rival=rival.pk,
        sequence=run.result["sequence"],
        race=race.pk,
        share=share.pk,
        share_token=share.token,
        other_token=workspace.shares.create(run=other).token,
        class_link=link.pk,
        class_token=link.token,
        plant=save_plant(workspace, replace(PLANT, name=SECRET)).pk,
        api_token=workspace.tokens.get().pk,
        experiment=service.start(workspace, [stored], Plan(["greedy"], seeds=2), SECRET).pk,
    )


def ask(world, role, request, body=None):
    method, path = request.format(**vars(world)).split()
    client = Client()
    if role in ("owner", "student"):
        client = client_of(world.workspace if role == "owner" else world.student)
    elif role == "colleague":
        client.force_login(world.colleague, "django.contrib.auth.backends.ModelBackend")
    tokens = {"viewer": world.share_token, "other viewer": world.other_token, "revoked viewer": "x"}
    if role in tokens:
        path += f"{'&' if '?' in path else '?'}share={tokens[role]}"
    if isinstance(body, bytes):
        return client.post(path, {"file": SimpleUploadedFile("cars.txt", body)} | NAME)
    if method == "GET" or body is None:
        return client.generic(method, path)
    body = body(world) if callable(body) else body
    return getattr(client, method.lower())(path, body, content_type="application/json")


def outcome(response):
    to_sign_in = re.match(r"/(sign-in|admin/login)/\?next=", response.get("Location", ""))
    if response.status_code == 401 or to_sign_in:
        return SIGN_IN
    return YES if response.status_code < 400 else response.status_code


def stored_work():
    ours = ("runs", "experiments", "plants")
    models = [model for app in ours for model in apps.get_app_config(app).get_models()]
    models += [ApiToken, apps.get_model("accounts.ClassLink")]
    return [list(model.objects.values_list()) for model in models]


@pytest.mark.parametrize("role", ROLES)
def test_a_role_may_do_what_the_matrix_says_and_no_more(world, role):
    before, wrong = stored_work(), []
    for request, expectations, *body in MATRIX:
        expected = expectations[ROLES.index(role)]
        with transaction.atomic():
            response = ask(world, role, request, *body)
            if outcome(response) != expected:
                wrong.append(f"{request}: {response.status_code}, not {expected}")
            if expected != YES and stored_work() != before:
                wrong.append(f"{request}: refused, yet something changed")
            may_know = (
                role == "owner" or "/watch/" in request or (role, expected) == ("viewer", YES)
            )
            if not may_know and not response.streaming and SECRET.encode() in response.content:
                wrong.append(f"{request}: shows the owner's work")
            transaction.set_rollback(True)
    assert wrong == []


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def test_the_matrix_holds_every_route_and_every_method_of_the_api(world):
    covered = set()
    for request, *_ in MATRIX:
        method, path = request.format(**vars(world)).split()
        covered.add((method, get_resolver().resolve(path.partition("?")[0]).route))
    ours = {
        route for route in routes(get_resolver().url_patterns) if not route.startswith("admin/")
    }
    assert ours - {route for _, route in covered} == set()

    def shape(route):
        return re.sub(r"<[^>]*>|\{[^}]*\}", "*", route.lstrip("/"))

    documented = api.get_openapi_schema()["paths"]
    operations = {(verb.upper(), shape(path)) for path in documented for verb in documented[path]}
    assert len(operations) > 40
    assert operations - {(method, shape(route)) for method, route in covered} == set()


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.slow
def test_only_staff_reach_any_page_of_the_admin_site(world, role):
    pages = [r for r in routes(get_resolver().url_patterns) if re.match(r"admin/(?!login|\()", r)]
    assert len(pages) > 50
    for route in pages:
        if "(?P" not in route:
            response = ask(world, role, "GET /" + re.sub("<[^>]*>", "1", route))
            is_sign_out = route == "admin/logout/" and response.get("Location") == "/admin/"
            assert is_sign_out or outcome(response) in (SIGN_IN, 403, 404), route


def test_staff_can_open_every_list_and_record_of_the_admin_site(world, admin_user):
    from django.contrib.admin import site

    client = Client()
    client.force_login(admin_user, "django.contrib.auth.backends.ModelBackend")
    for model in site._registry:
        page = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        assert client.get(page).status_code == 200, page
        if record := model.objects.first():
            assert client.get(f"{page}{record.pk}/change/").status_code == 200, page
    waiting = Run.objects.filter(state="queued").first()
    client.post("/admin/runs/run/", {"action": "stop", "_selected_action": [waiting.pk]})
    assert Run.objects.get(pk=waiting.pk).state == "stopped"


def test_a_link_to_one_racer_does_not_open_its_rival_or_the_race(world):
    world.share_token = world.workspace.shares.create(run_id=world.run).token
    paths = ("runs/{run}", "runs/{rival}", "races/{race}")
    assert [ask(world, "viewer", f"GET /api/{p}").status_code for p in paths] == [200, 404, 404]


def test_a_student_who_holds_a_link_can_watch_but_not_steer(world):
    student, query = client_of(world.student), f"?share={world.share_token}"
    assert student.get(f"/api/runs/{world.run}{query}").status_code == 200
    assert student.post(f"/api/runs/{world.run}/stop{query}").status_code == 403
    assert student.delete(f"/api/runs/{world.run}{query}").status_code == 403
    assert student.delete(f"/api/instances/{world.instance}{query}").status_code == 403


def test_a_lecturer_does_not_see_a_student_s_work(world):
    run = finished(world.student)
    assert ask(world, "owner", f"GET /api/runs/{run.pk}").status_code == 404
    assert ask(world, "owner", f"GET /api/instances/{run.instance_id}").status_code == 404


def test_an_administrator_can_take_over_the_work_done_before_accounts(world, admin_user):
    client = Client()
    client.force_login(admin_user, "django.contrib.auth.backends.ModelBackend")
    paths = [f"/api/{kind}s/{getattr(world, kind)}" for kind in ("run", "race", "experiment")]
    assert [client.get(path).status_code for path in paths] == [404] * 3
    student = client_of(world.student)
    chosen = {"action": "take_over", "_selected_action": [world.workspace.pk, world.student.pk]}
    client.post("/admin/accounts/workspace/", chosen)
    assert [client.get(path).status_code for path in paths] == [200] * 3
    assert ApiToken.objects.get().workspace == world.workspace
    assert [student.get(path).status_code for path in paths] == [404] * 3
