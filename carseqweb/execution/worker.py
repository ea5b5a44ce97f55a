"""The Celery worker: a process that holds a pool, and is rung through Redis when there is work.

A message carries no run. The pool claims runs from the database as cores come free, so a message
that Redis loses or repeats can neither lose a run nor start one twice.
"""

import os
import socket

from celery import Celery, signals
from django.conf import settings
from kombu.common import Broadcast

from carseqweb.execution.bell import rung

BELL = Broadcast("carseq-bell")

app = Celery("carseq", broker=settings.CARSEQ_REDIS_URL, fixups=[])
app.conf.update(
    task_queues=[BELL],
    task_default_queue="carseq-bell",
    task_ignore_result=True,
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    broker_transport_options={"socket_connect_timeout": 2, "global_keyprefix": "carseq:"},
    worker_cancel_long_running_tasks_on_connection_loss=False,
)


@app.task(name="carseq.look_at_queue")
def look_at_queue() -> None:
    rung.set()


def ring_workers() -> None:
    # Undeclared, the exchange would be taken for a direct one, and no worker would hear.
    look_at_queue.apply_async(declare=[BELL.exchange], retry=False)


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
