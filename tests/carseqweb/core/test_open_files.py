import socket
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from benchmarks.servers import CARSEQ
from carseqweb.core.open_files import raise_open_file_limit

resource = pytest.importorskip("resource")


def test_a_server_started_with_macos_s_limit_holds_a_class_s_connections(start_server):
    server = start_server(command=["sh", "-c", 'ulimit -Sn 256; exec "$@"', "sh", *CARSEQ])
    address = urlsplit(server.url)
    with ExitStack() as open_sockets:
        # Sixty students, whose browsers open six connections each.
        students = [
            open_sockets.enter_context(socket.create_connection(("127.0.0.1", address.port), 60))
            for _ in range(360)
        ]
        for student in students:
            student.sendall(b"GET /static/img/ant.svg HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert {student.recv(12) for student in students} == {b"HTTP/1.1 200"}


@pytest.mark.parametrize(
    ("soft", "hard", "kernel", "reached"),
    [
        (256, resource.RLIM_INFINITY, 24_576, 10_240),
        (256, 5_000, 10**6, 5_000),
        (10**6, 10**6, 10**6, 10**6),
        (256, 256, 10**6, 256),
    ],
)
def test_the_limit_rises_as_far_as_the_system_allows(
    monkeypatch, caplog, soft, hard, kernel, reached
):
    limits = [(soft, hard)]

    def set_limit(kind, pair):
        if pair[0] > kernel:
            raise ValueError("current limit exceeds maximum limit")
        limits.append(pair)

    monkeypatch.setattr(resource, "getrlimit", lambda kind: limits[-1])
    monkeypatch.setattr(resource, "setrlimit", set_limit)
    raise_open_file_limit()
    assert limits[-1] == (reached, hard)
    assert ("ulimit" in caplog.text) == (reached == 256)
