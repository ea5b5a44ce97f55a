"""The app under a path, through a proxy that serves nothing else."""

import io
import re
from html import unescape

import segno

from benchmarks.servers import Api
from tests.carseqweb.helpers import Viewer, carseq, submit_form

ADA = {"username": "ada", "password": "a long password"}


def assert_links_stay_inside(person, *pages):
    """Every address in these pages has the prefix, and what they load is there."""
    for path in pages:
        page = person.client.get(path)
        assert page.status_code == 200, path
        addresses = re.findall(r' (?:href|src|action|data-root)="(/[^"]*)"', page.text)
        assert addresses
        assert [each for each in addresses if not f"{each}/".startswith("/carseq/")] == [], path
        for address in (each for each in addresses if "/static/" in each):
            assert person.client.head(page.url.join(unescape(address))).is_success, address


def test_pages_api_links_and_websockets_stay_under_the_path(server_under_path):
    server, proxy = server_under_path, server_under_path.proxy
    assert server.sign_in_url.startswith(f"{proxy.url}/sign-in/")
    instance = server.example("tiny")
    run = server.wait(server.start_run(instance, algorithm="greedy")["id"])
    share, class_link = server.post("/api/shares", run=run["id"]), server.post("/api/classes")
    downloads = run["downloads"] + server.get(f"/api/instances/{instance}")["downloads"]
    assert len(downloads) > 2
    for download in downloads:
        assert server.client.get(server.client.base_url.join(download["url"])).is_success

    for kind, link in (("shares", share), ("classes", class_link)):
        assert link["url"].startswith(f"{proxy.url}/")
        code = io.BytesIO()
        segno.make_qr(link["url"], error="m").save(code, kind="svg", scale=8, light="white")
        assert server.client.get(f"/api/{kind}/{link['id']}/qr.svg").content == code.getvalue()

    assert '"url": "/carseq/api/openapi.json"' in server.client.get("/api/docs").text
    assert "/carseq/api/runs" in server.get("/api/openapi.json")["paths"]
    assert server.client.get(proxy.url).headers["Location"] == "/carseq/"

    for proxy.strips_prefix in (False, True):
        student = Api(proxy.url)
        assert student.client.get("/api/me").status_code == 401
        to_form = student.client.get("/runs/").headers["Location"]
        assert to_form == "/carseq/sign-in/?next=/carseq/runs/"
        assert_links_stay_inside(student, "/sign-in/", share["url"], class_link["url"])
        with Viewer(student, run["id"], share=share["token"]) as viewer:
            assert (viewer.close_code(), viewer.run["cost"]) == (1000, 0)
        assert submit_form(student, class_link["url"]).headers["Location"] == "/carseq/"
        assert_links_stay_inside(student, "/", "/account/", "/api/docs")
        page = submit_form(student, "/account/", "/account/tokens/").text
        submit_form(student, "/account/", re.search(r"/account/tokens/\d+/revoke/", page)[0])
        assert {cookie.path for cookie in student.client.cookies.jar} == {"/carseq/"}
        assert "is revoked" in student.client.get("/account/").text
        signed_out = submit_form(student, "/account/", "/sign-out/")
        assert signed_out.headers["Location"] == "/carseq/sign-in/"
        assert "carseq_session" not in student.client.cookies

    secret = {"DJANGO_SUPERUSER_PASSWORD": ADA["password"], "CARSEQ_DATA_DIR": server.data_dir}
    carseq("manage", "createsuperuser", "--noinput", "--username=ada", "--email=a@b.edu", **secret)
    ada = Api(proxy.url)
    csrf = {"csrfmiddlewaretoken": ada.client.get("/sign-in/").cookies["carseq_csrf"]}
    origin = {"Origin": proxy.url.removesuffix("/carseq")}
    signed_in = ada.client.post("/sign-in/", data=ADA | csrf, headers=origin)
    assert signed_in.headers["Location"] == "/carseq/"
    assert_links_stay_inside(ada, "/admin/", "/account/password/")
    assert proxy.strays == []


def test_https_under_a_path_redirects_there_and_leaves_hsts_to_the_host(start_server):
    public = {"CARSEQ_PUBLIC_URL": "https://example.edu/Tools/carseq/"}
    server = start_server(env=public)
    assert server.get("/health") == server.get("/Tools/carseq/health")
    for path in ("/runs/", "/Tools/carseq/runs/"):
        location = server.client.get(path).headers["Location"]
        assert location == "https://example.edu/Tools/carseq/runs/"
    form = server.client.get("/Tools/carseq/sign-in/", headers={"X-Forwarded-Proto": "https"})
    assert (form.status_code, form.headers.get("Strict-Transport-Security")) == (200, None)
    check = ("manage", "check", "--deploy", "--fail-level=WARNING")
    assert carseq(*check, CARSEQ_DATA_DIR=server.data_dir, **public).returncode == 0
