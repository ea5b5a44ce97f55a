"""The Celery worker: a process that holds a pool, and is woken through Redis when there is work.

A message carries no run. The pool claims runs from the database as cores come free, so a message
that Redis loses or repeats can neither lose a run nor start one twice.
"""

import os
import socket

from celery import signals

from carseqweb.wakeups.celery_app import WAKEUP_TASK, app
from carseqweb.wakeups.runners import pool_wake_event


@app.task(name=WAKEUP_TASK)
def wake_pool() -> None:
    pool_wake_event.set()


def work() -> None:
    """Returns on SIGTERM or Ctrl-C."""
    # With a receiver here, Celery leaves our logging alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    app.Worker(
        hostname=f"carseq-{os.getpid()}@{socket.gethostname()}",
        pool_cls="solo",
        concurrency=1,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()
