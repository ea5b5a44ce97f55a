"""A whole cluster on one machine: PostgreSQL, Redis, web processes and workers, on loopback.

Whatever ends is started again. The folder holds each process's id in `NAME.pid`, and in `env`
the variables with which another command joins in.
"""

import os
import secrets
import shlex
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock, Timeout

from carseqweb.core.open_files import raise_open_file_limit
from carseqweb.local_cluster.service import Service

CARSEQ = [sys.executable, "-c", "from carseqweb.cli import main; main()"]


class LocalCluster:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._services: list[Service] = []
        self._cleanup = ExitStack()
        # PostgreSQL refuses to run as root.
        self._owner: dict[str, Any] = {"cwd": "/"}
        if os.geteuid() == 0:
            self._owner |= {"user": "postgres", "group": "postgres", "extra_groups": []}

    def run(self, port: int, web: int, workers: int, cores: int) -> None:
        """Returns on Ctrl-C, with everything stopped."""
        raise_open_file_limit()  # PostgreSQL and Redis inherit it.
        with self._cleanup, suppress(KeyboardInterrupt):
            try:
                self._cleanup.enter_context(FileLock(self._folder / "cluster.lock", timeout=0))
            except Timeout:
                raise ImproperlyConfigured(f"A cluster is running in {self._folder}.") from None
            password = self._password()
            variables = {
                "CARSEQ_DATA_DIR": str(self._folder),
                "DATABASE_URL": self._start_postgres(password),
                "REDIS_URL": self._start_redis(password),
            }
            exports = (f"export {name}={shlex.quote(value)}\n" for name, value in variables.items())
            self._private_file("env", "".join(exports))
            env = os.environ | variables
            ports = [port + offset if port else _free_port() for offset in range(web)]
            for number in range(1, workers + 1):
                self._start(f"worker-{number}", [*CARSEQ, "worker", f"--cores={cores}"], env=env)
            servers = [
                self._start(f"web-{number}", [*CARSEQ, "serve", f"--port={port}"], env=env)
                for number, port in enumerate(ports, 1)
            ]
            for server, port in zip(servers, ports, strict=True):
                server.await_port(port)
            urls = " and ".join(f"http://127.0.0.1:{port}/" for port in ports)
            print(f"The cluster is at {urls}", flush=True)
            print(f"For other commands: . {shlex.quote(str(self._folder / 'env'))}", flush=True)
            while True:
                time.sleep(0.1)
                for service in self._services:
                    service.restart_if_ended()

    def _start(self, name: str, command: list[Any], **options: Any) -> Service:
        service = Service(self._folder, name, command, **options)
        self._services.append(service)
        self._cleanup.callback(service.stop)
        return service

    def _start_postgres(self, password: str) -> str:
        programs, data, port = _postgres_programs(), self._folder / "postgres", _free_port()
        log = self._cleanup.enter_context((self._folder / "postgres.log").open("a"))
        options = self._owner | {"stdout": log, "stderr": log}
        if not (data / "PG_VERSION").exists():
            self._create_database(programs, data, password, options)
        listening = ["-h", "127.0.0.1", "-p", str(port), "-k", ""]
        server = self._start("postgres", [programs / "postgres", "-D", data, *listening], **options)
        probe = [
            str(programs / "pg_isready"),
            "-q",
            "-U",
            "carseq",
            "-d",
            "postgres",
            *listening[:4],
        ]
        server.await_ready(lambda: subprocess.run(probe).returncode == 0)
        return f"postgresql://carseq:{password}@127.0.0.1:{port}/postgres"

    def _create_database(
        self, programs: Path, data: Path, password: str, options: dict[str, Any]
    ) -> None:
        data.mkdir(mode=0o700, exist_ok=True)
        password_file = self._private_file("postgres-password", password)
        if "user" in self._owner:
            self._folder.chmod(self._folder.stat().st_mode | 0o011)
            for path in (data, password_file):
                shutil.chown(path, "postgres", "postgres")
        command: list[Any] = [
            programs / "initdb",
            "-D",
            data,
            "-U",
            "carseq",
            "-A",
            "scram-sha-256",
        ]
        command += ["-E", "UTF8", "--no-locale", f"--pwfile={password_file}"]
        failed = subprocess.run(command, **options).returncode
        password_file.unlink()
        if failed:
            raise ImproperlyConfigured(
                f"initdb failed; see {self._folder / 'postgres.log'}. As root, set CARSEQ_DATA_DIR "
                "to a folder that the user postgres can reach, such as /var/lib/carseq."
            )

    def _start_redis(self, password: str) -> str:
        program, port = shutil.which("redis-server"), _free_port()
        if program is None:
            raise ImproperlyConfigured("Redis is missing: apt-get install redis-server")
        lines = ["bind 127.0.0.1", f"port {port}", f"requirepass {password}", 'save ""']
        config = self._private_file("redis.conf", "\n".join([*lines, "logfile redis.log\n"]))
        self._start("redis", [program, config], cwd=self._folder).await_port(port)
        return f"redis://:{password}@127.0.0.1:{port}/0"

    def _password(self) -> str:
        file = self._folder / "password"
        return (
            file if file.exists() else self._private_file(file.name, secrets.token_hex())
        ).read_text()

    def _private_file(self, name: str, text: str) -> Path:
        file = self._folder / name
        file.touch(mode=0o600)
        file.write_bytes(os.fsencode(text))
        return file


def _postgres_programs() -> Path:
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)
    initdb = shutil.which("initdb") or next(iter(debian), None)
    if initdb is None:
        raise ImproperlyConfigured("PostgreSQL is missing: apt-get install postgresql")
    return Path(initdb).resolve().parent


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
