"""The Celery app. The broker only wakes workers: the database is the truth about jobs."""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roster_site.settings")

app = Celery("wardrota", include=["scheduling.tasks"])
app.conf.update(
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    task_acks_late=True,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_prefetch_multiplier=1,
    worker_redirect_stdouts=False,
)
if settings.REDIS_URL:
    app.conf.broker_url = settings.REDIS_URL
    app.conf.broker_transport_options = {
        # Without these three, a page that queues a run hangs for as long as Redis does.
        "socket_timeout": 2,
        "socket_connect_timeout": 2,
        "max_retries": 0,
        # Do not acknowledge finished jobs to Redis. If it were down just then, the worker would count itself
        # busy for ever. The sweeper already sends a lost job again.
        "ack_emulation": False,
    }
else:
    app.conf.broker_url = "folder://localhost"
    app.conf.broker_transport = "roster_site.broker:Transport"
    app.conf.broker_transport_options = {"folder": str(settings.HOME / "queue"), "polling_interval": 0.05}


def prepare_to_send() -> None:
    """Loads what Celery would otherwise import while it sends its first message. It connects to nothing."""
    _ = app.amqp, app.backend, app.connection_for_write().transport
