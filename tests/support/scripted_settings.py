"""Settings for the real processes under test: one more kind of job, and less to wait for."""

from pathlib import Path

from roster_site.settings import *  # noqa: F403
from scheduling.services import handlers

COMPILE_EVERY_METHOD_AT_START = False
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
handlers.__path__.append(str(Path(__file__).parent / "handlers"))
