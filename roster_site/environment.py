"""Reads the installation's settings from environment variables and the data folder."""

import os
import secrets
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

PACKAGE = Path(__file__).resolve().parent
INSTALLED = (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE if INSTALLED else PACKAGE.parent


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def number(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal():
        raise ImproperlyConfigured(f"{name} must be a whole number, not {value!r}.")
    return int(value)


def choice(name: str, default: str, *others: str) -> str:
    value = text(name, default).lower()
    if value not in {default, *others}:
        raise ImproperlyConfigured(f"{name} must be {default} or {' or '.join(others)}, not {value!r}.")
    return value


def time_zone() -> str:
    name = text("WARDROTA_TIME_ZONE", "UTC")
    try:
        return ZoneInfo(name).key
    except (KeyError, OSError, ValueError):
        raise ImproperlyConfigured(f"WARDROTA_TIME_ZONE must be like Europe/London, not {name!r}.") from None


def redis_url() -> str:
    url = text("REDIS_URL")
    if url and not url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise ImproperlyConfigured("REDIS_URL must be like redis://:password@host:6379/0.")
    return url


def data_folder() -> Path:
    default = Path.home() / ".wardrota" if INSTALLED else ASSETS / "data"
    folder = Path(text("WARDROTA_HOME", str(default))).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(folder, error) from None
    return folder


def secret_key(home: Path) -> str:
    """The key from the environment, or else the one made on the first start and kept."""
    if key := text("WARDROTA_SECRET_KEY"):
        return key
    path = home / "secret-key"
    try:
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()
    except OSError as error:
        raise _unusable(home, error) from None


def site_url() -> str:
    url = text("WARDROTA_URL").rstrip("/")
    parts = urlsplit(url)
    if url and (parts.scheme not in {"http", "https"} or not parts.hostname or parts.path):
        raise ImproperlyConfigured(f"WARDROTA_URL must be like https://rota.example.org, not {url!r}.")
    return url


def database(home: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(home / "wardrota.sqlite3")}
    if url := text("DATABASE_URL"):
        try:
            config = dict(dj_database_url.parse(url))
        except ValueError:
            raise ImproperlyConfigured(
                "DATABASE_URL must be like postgres://user:password@host:5432/name."
            ) from None
    if config["ENGINE"].endswith("sqlite3"):
        options = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            "init_command": "PRAGMA journal_mode=WAL;PRAGMA synchronous=NORMAL;",
        }
    else:
        options = {"connect_timeout": 5}
    options |= config.get("OPTIONS", {})
    return config | {"OPTIONS": options, "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}


def _unusable(folder: Path, error: OSError) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"Cannot use the data folder {folder}: {error.strerror}. Set WARDROTA_HOME to a writable folder."
    )
