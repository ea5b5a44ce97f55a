"""Every Redis client against a real Redis whose certificate, for localhost, is self-signed."""

import asyncio
import shutil
import socket
import subprocess

import pytest

from benchmarks.servers import until
from tests.carseqweb.helpers import needs

pytest.importorskip("celery", reason="needs the cluster extra")
pytestmark = pytest.mark.cluster


@pytest.fixture(scope="module")
def tls_redis(tmp_path_factory):
    needs(shutil.which("redis-server") and shutil.which("openssl"), "redis-server and openssl")
    folder = tmp_path_factory.mktemp("redis")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost"
    command = [*request.split(), "-addext", "subjectAltName=DNS:localhost"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = f"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no --logfile log"
    files = "--tls-cert-file cert --tls-key-file key"
    with subprocess.Popen(["redis-server", *options.split(), *files.split()], cwd=folder) as redis:
        try:
            log = folder / "log"
            until(lambda: log.exists() and "Ready to accept" in log.read_text(), "Redis")
            yield port, folder / "cert"
        finally:
            redis.kill()


def celery(url, settings):
    from carseqweb.wakeups.celery_app import celery_app

    with celery_app(url) as app, app.connection_for_write() as connection:
        connection.connect()


def channel_layer(url, settings):
    from channels_redis.pubsub import RedisPubSubChannelLayer

    layer = RedisPubSubChannelLayer(hosts=[{"address": url}])
    asyncio.run(layer.group_send("runs", {"type": "more"}))


def health_check(url, settings):
    from carseqweb.server.startup import ping_redis

    settings.CARSEQ_REDIS_URL = url
    ping_redis()


@pytest.mark.parametrize("connect", [celery, channel_layer, health_check])
def test_a_certificate_must_be_trusted_and_name_the_host(tls_redis, connect, settings, monkeypatch):
    port, certificate = tls_redis
    with pytest.raises(Exception, match=r"self.signed"):
        connect(f"rediss://localhost:{port}/0", settings)
    connect(f"rediss://localhost:{port}/0?ssl_ca_certs={certificate}", settings)

    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    connect(f"rediss://localhost:{port}/0", settings)
    with pytest.raises(Exception, match="mismatch"):
        connect(f"rediss://127.0.0.1:{port}/0", settings)
