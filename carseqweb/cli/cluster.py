"""`carseq cluster`."""

import os
import signal
from typing import Annotated

import typer

from carseqweb.cli.errors import CommandError

ROOT_DATA_DIR = "/var/lib/carseq"


def cluster(
    port: Annotated[
        int, typer.Option(min=0, max=65_000, help="The first web process's. 0 takes free ports.")
    ] = 8000,
    web: Annotated[int, typer.Option(min=1, max=32, help="Web processes.")] = 2,
    workers: Annotated[int, typer.Option(min=0, max=256, help="Workers, sharing the cores.")] = 2,
) -> None:
    """Start PostgreSQL, Redis, web processes and workers on this machine, until Ctrl-C."""
    from django.core.exceptions import ImproperlyConfigured

    from carseqweb.core import environment
    from carseqweb.local_cluster.cluster import LocalCluster

    if os.geteuid() == 0:
        # PostgreSQL then runs as its own user, who cannot enter root's home.
        os.environ.setdefault("CARSEQ_DATA_DIR", ROOT_DATA_DIR)
    for ending in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, signal.default_int_handler)
    try:
        cores = environment.number("CARSEQ_CORES", max(environment.cores() // max(workers, 1), 1))
        LocalCluster(environment.data_dir()).run(port, web, workers, cores)
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from None
