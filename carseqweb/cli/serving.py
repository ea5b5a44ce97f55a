"""`carseq serve`, `worker` and `manage`."""

import signal
from contextlib import suppress
from typing import Annotated

import typer

from carseqweb.cli.errors import CommandError
from carseqweb.cli.site import installation


def serve(
    host: Annotated[
        str | None,
        typer.Option(help="Where to listen. Beyond loopback, everyone must sign in."),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    classroom: Annotated[
        bool,
        typer.Option("--classroom", help="Listen on the network and print a sign-in link."),
    ] = False,
) -> None:
    """Start the web app, by default at http://127.0.0.1:8000/."""
    with installation(), suppress(KeyboardInterrupt):
        from carseqweb.server import serving

        # Uvicorn shuts down in good order and then repeats the signal. That is a clean exit.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        serving.serve(host or ("0.0.0.0" if classroom else "127.0.0.1"), port, classroom=classroom)


def worker(
    cores: Annotated[
        int | None, typer.Option(min=1, help="How many cores to solve on. By default, all.")
    ] = None,
) -> None:
    """Solve a cluster's queued runs. Needs DATABASE_URL and REDIS_URL."""
    with installation():
        from django.conf import settings

        from carseqweb.server.lifespan import background_work
        from carseqweb.wakeups.viewers import viewer_notifier

        if not settings.CARSEQ_REDIS_URL:
            raise CommandError(
                "A worker cannot reach viewers through the in-memory channel layer. Set "
                "DATABASE_URL and REDIS_URL here and for `carseq serve`, which otherwise solves "
                "runs itself."
            )
        from carseqweb.execution.worker import work

        settings.CARSEQ_CORES = cores or settings.CARSEQ_CORES
        viewer_notifier.use_own_loop()
        with background_work(solves=True):
            work()


def manage(context: typer.Context) -> None:
    """Run a Django command, such as createsuperuser, changepassword or check --deploy."""
    with installation():
        from django.core.management import execute_from_command_line
        from django.db import connection

        from carseqweb.upkeep.database import database_errors_explained, migrate

        if context.args[:1] == ["createsuperuser"]:
            with database_errors_explained():
                migrate()
            connection.close()
        execute_from_command_line(["carseq manage", *context.args])
