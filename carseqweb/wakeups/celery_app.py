"""The Celery app through which web processes wake every worker."""

import ssl
from urllib.parse import urlsplit

from celery import Celery
from django.conf import settings
from kombu.common import Broadcast

# Processes of different releases meet in Redis under these names, so they must stay.
QUEUE_NAME, WAKEUP_TASK = "carseq-bell", "carseq.look_at_queue"
QUEUE = Broadcast(QUEUE_NAME)


def celery_app(url: str) -> Celery:
    app = Celery("carseq", broker=url, fixups=[])
    app.conf.update(
        task_queues=[QUEUE],
        task_default_queue=QUEUE_NAME,
        task_ignore_result=True,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={"socket_connect_timeout": 2, "global_keyprefix": "carseq:"},
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    if urlsplit(url).scheme == "rediss":
        # Celery's default accepts any certificate. Options in the URL still take precedence.
        app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    return app


app = celery_app(settings.CARSEQ_REDIS_URL)


def broadcast_wakeup() -> None:
    # Undeclared, the exchange would be taken for a direct one, and no worker would hear.
    app.send_task(WAKEUP_TASK, declare=[QUEUE.exchange], retry=False, ignore_result=True)
