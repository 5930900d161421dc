"""Settings for the real processes under test: one more kind of job, and less to wait for."""

import atexit
import gc

from roster_site.settings import *  # noqa: F403
from roster_site.settings import JOB_HANDLERS

COMPILE_EVERY_METHOD_AT_START = False
# At the usual priorities, a worker would get next to no time beside the tests that run on the other cores.
WORKER_NICENESS = {"quick": 0, "bulk": 1}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
JOB_HANDLERS["scripted"] = "tests.support.scripted_handler"

# These processes live for seconds, and would spend much of that on collecting garbage as they load and exit.
gc.set_threshold(100_000)
atexit.register(gc.freeze)
