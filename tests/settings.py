"""The site's settings, with a throw-away data folder. DATABASE_URL still chooses the database."""

import atexit
import os
import shutil
import tempfile

os.environ["WARDROTA_HOME"] = tempfile.mkdtemp(prefix="wardrota-tests-")
os.environ["WARDROTA_URL"] = "http://testserver"
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop in the tests' thread.
atexit.register(shutil.rmtree, os.environ["WARDROTA_HOME"], ignore_errors=True)

from roster_site.settings import *  # noqa: E402, F403
from roster_site.settings import DATABASES, HOME  # noqa: E402

DATABASES["default"]["CONN_MAX_AGE"] = 0
# The tables are made from the models, in a tenth of the time. The tests of a first start and of an upgrade
# run the migrations.
DATABASES["default"]["TEST"] = {"MIGRATE": False}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in production: threads that share an in-memory database do not wait for each other's locks.
    DATABASES["default"]["TEST"]["NAME"] = str(HOME / "test.sqlite3")

# Quick to hash. The real one is still needed to read the kept backups.
PASSWORD_HASHERS = [f"django.contrib.auth.hashers.{name}PasswordHasher" for name in ("MD5", "PBKDF2")]
WHITENOISE_AUTOREFRESH = True
