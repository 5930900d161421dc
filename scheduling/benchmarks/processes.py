"""Starts real Wardrota processes on loopback, and visits them without a browser.

The fault tests use it too.
"""

import os
import re
import signal
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from http.cookiejar import CookieJar
from pathlib import Path
from typing import Any, Self, TypeVar
from urllib.error import HTTPError
from urllib.parse import quote, urlencode, urlsplit

import psutil
from django.db import connection

T = TypeVar("T")
IMPORT_ROOT = Path(__file__).resolve().parents[2]
PROGRAM = (sys.executable, "-m", "roster_site")


def wait_until(condition: Callable[[], T | None], what: str, seconds: float = 120, pause: float = 0.1) -> T:
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds:g} s for {what}.")
        time.sleep(pause)
    return result


def database_url() -> str:
    """The address of the database that this process is using, which may be a scratch one."""
    name = quote(str(connection.settings_dict["NAME"]))
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()


class Background:
    """One command that runs until it is stopped, such as `serve` or `worker`.

    It is this Wardrota, in this process's environment plus `variables`. Given the `program` of another
    installation, it runs in the log's folder with `variables` alone, so that it borrows nothing from here.
    """

    def __init__(
        self, *arguments: str, variables: Mapping[str, str], log: Path, program: Sequence[str] = ()
    ) -> None:
        self._log = log
        with log.open("wb") as file:
            self.process = subprocess.Popen(
                [*(program or PROGRAM), *arguments],
                cwd=log.parent if program else IMPORT_ROOT,
                env=variables if program else {**os.environ, **variables},
                stdout=file,
                stderr=file,
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    @property
    def output(self) -> str:
        return self._log.read_text(encoding="utf-8", errors="replace")

    def wait_for(self, pattern: str, seconds: float = 300) -> re.Match[str]:
        def found() -> re.Match[str] | None:
            if self.process.poll() is not None:
                raise ChildProcessError(f"The command ended early:\n{self.output}")
            return re.search(pattern, self.output)

        return wait_until(found, pattern, seconds)

    def address(self) -> str:
        """Waits until this `serve` responds, and returns its URL."""
        url = self.wait_for(r"Wardrota is at (\S+)/")[1]
        wait_until(lambda: Visitor(url).status("/healthz?web") == 200, "the site to answer")
        return url

    def children(self, holding: str = "") -> list[psutil.Process]:
        """The web and worker processes, or those of them with this text in their command line."""
        found = []
        with suppress(psutil.NoSuchProcess):
            for child in psutil.Process(self.process.pid).children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    found += [child] if holding in " ".join(child.cmdline()) else []
        return found

    def stop(self) -> None:
        self.process.send_signal(signal.SIGTERM)
        self.process.wait()


@dataclass(frozen=True)
class PageResponse:
    status: int
    url: str
    text: str
    body: bytes = b""


class Visitor:
    """An HTTP client that keeps cookies, follows redirects, and sends `headers` with every request."""

    def __init__(self, site: str, headers: Mapping[str, str] | None = None) -> None:
        self.site = site
        self._cookies = CookieJar()
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self._cookies)
        )
        self._opener.addheaders += (headers or {}).items()

    def log_in(self, username: str, password: str) -> PageResponse:
        self.get("/login/")
        return self.post("/login/", {"username": username, "password": password})

    def get(self, path: str, headers: Mapping[str, str] | None = None) -> PageResponse:
        return self._open(urllib.request.Request(self.site + path, headers=dict(headers or {})))

    def post(self, path: str, data: Mapping[str, Any]) -> PageResponse:
        return self.send(path, urlencode(data, doseq=True).encode(), "application/x-www-form-urlencoded")

    def send(self, path: str, body: bytes, content_type: str) -> PageResponse:
        token = next((cookie.value for cookie in self._cookies if cookie.name == "csrftoken"), None)
        headers = {"Content-Type": content_type, "X-CSRFToken": token or ""}
        return self._open(urllib.request.Request(self.site + path, body, headers))

    def status(self, path: str) -> int | None:
        """The HTTP status of a path, or None if the site does not respond."""
        try:
            return self.get(path).status
        except OSError:
            return None

    def _open(self, request: urllib.request.Request) -> PageResponse:
        try:
            response = self._opener.open(request, timeout=60)
        except HTTPError as error:
            response = error
        with response:
            body = response.read()
        return PageResponse(response.status, response.url, body.decode(errors="replace"), body)
