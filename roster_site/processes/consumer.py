"""A worker's connection to the broker, which comes back within seconds of the broker itself."""

import logging

from celery.worker import consumer
from kombu import Connection

logger = logging.getLogger(__name__)
RETRY_SECONDS = 2


class Consumer(consumer.Consumer):
    """Reconnects at a fixed interval and logs once.

    Celery's own waits up to 32 seconds, and logs every try.
    """

    def ensure_connected(self, conn: Connection) -> Connection:
        reported = False

        def report(error: Exception, pause: float) -> None:
            nonlocal reported
            if not reported:
                logger.warning("The broker cannot be reached, and this worker will keep trying: %s", error)
            reported = True

        conn.ensure_connection(
            report, interval_start=RETRY_SECONDS, interval_step=0, interval_max=RETRY_SECONDS
        )
        if reported:
            logger.info("The broker answers again")
        return conn
