"""What a real loopback server answers to, and the headers that it sends."""

import re

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.carseqweb.helpers import FOUR_CARS

FOREIGN = [
    {"Origin": "http://elsewhere.example"},
    {"Origin": "http://127.0.0.1:1"},
    {"Origin": "null"},
    {"Origin": "http://["},
    {"Sec-Fetch-Site": "cross-site"},
    {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "iframe"},
]


@pytest.mark.parametrize("headers", FOREIGN, ids=str)
def test_another_site_s_page_can_neither_read_nor_write_nor_listen(server, headers):
    run = server.start_run(server.example("tiny"))["id"]
    assert server.client.get("/api/runs", headers=headers).status_code == 403
    assert server.client.delete(f"/api/runs/{run}", headers=headers).status_code == 403
    with (
        pytest.raises(InvalidStatus),
        connect(server.socket_url(run), additional_headers=headers, proxy=None),
    ):
        pass
    assert server.client.delete(f"/api/runs/{run}", headers={"Origin": server.url}).is_success


def test_a_link_from_another_site_may_be_followed_but_not_its_form(server):
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert server.client.get("/", headers=link).status_code == 200
    for headers in (link, {"Referer": "http://elsewhere.example/"}):
        reply = server.client.post("/api/instances", files={"file": FOUR_CARS}, headers=headers)
        assert reply.status_code == 403


@pytest.mark.parametrize("path", ["/", "/api/runs", "/static/css/base.css"])
def test_a_foreign_host_name_is_refused(server, path):
    reply = server.client.get(path, headers={"Host": "rebound.example"})
    assert (reply.status_code, "CARSEQ_ALLOWED_HOSTS" in reply.text) == (400, True)
    assert server.client.get(path, headers={"Host": "localhost:9"}).status_code == 200


@pytest.mark.parametrize("ending", ["{}/?after=x", "{}/?after=-1", "999999/", "nowhere"])
def test_a_wrong_socket_address_is_refused(server, ending):
    run = server.start_run(server.example("tiny"), algorithm="greedy")["id"]
    with connect(server.socket_url(run, after=0), proxy=None):
        pass
    url = f"{server.url.replace('http', 'ws')}/ws/runs/{ending.format(run)}"
    with pytest.raises(InvalidStatus, match="403"), connect(url, proxy=None):
        pass


def test_a_body_past_the_limit_is_refused_whether_or_not_it_declares_its_size(server):
    pieces = [b"0" * 2**20] * 21
    for content in (b"".join(pieces), iter(pieces)):
        reply = server.client.post("/api/instances", content=content)
        assert (reply.status_code, "20 MB" in reply.text) == (413, True)


@pytest.mark.parametrize("path", ["/", "/api/docs", "/sign-in/"])
def test_a_page_has_a_policy_and_loads_only_what_this_server_has(server, path):
    page = server.client.get(path)
    assert "default-src 'self'; script-src 'self';" in page.headers["Content-Security-Policy"]
    loaded = re.findall(r'<(?:script|link|img)[^>]* (?:src|href)="([^"]+)"', page.text)
    assert loaded
    for url in loaded:
        assert url.startswith("/static/")
        assert server.client.get(url).status_code == 200


def test_plotly_comes_compressed_and_only_once(server):
    script = server.client.get("/static/plotly/plotly.min.js")
    assert script.num_bytes_downloaded < len(script.content) / 2
    again = server.client.get(script.url, headers={"If-None-Match": script.headers["ETag"]})
    assert again.status_code == 304


def test_static_files_end_at_their_folder(server):
    for path in (
        "/static/..%2fmanage.py",
        "/static/%2e%2e/manage.py",
        "/static/%00",
        "/static/css/",
    ):
        assert server.client.get(path).status_code == 404
