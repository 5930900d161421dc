"""A form that is sent twice, as by a double tap, is carried out once and both sendings get the same answer.

Each drawing of a page has a CSRF token of its own. So the same token, address and fields are the same
sending, and no form has to carry anything more. The answer is kept in the database, where every web process
finds it. It can hold a session cookie or an invitation link, so it is encrypted with a key that only the
same sending can make again.
"""

import base64
import hashlib
import json
import logging
import time
from collections.abc import Callable
from functools import wraps
from typing import Any

from cryptography.fernet import Fernet
from django.conf import settings
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.template.loader import render_to_string
from django.utils.crypto import salted_hmac

from scheduling.web import submissions

logger = logging.getLogger(__name__)
View = Callable[..., HttpResponse]

LONGEST_WAIT_SECONDS = 60
POLL_SECONDS = 0.05


def answers_repeats(view: View) -> View:
    """For a view that shows its success at once. Other views redirect, and redirects are always kept."""

    @wraps(view)
    def marked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = view(request, *args, **kwargs)
        response.answers_repeats = response.status_code == 200  # type: ignore[attr-defined]
        return response

    return marked


class SentForm:
    """A posted form. Call `earlier_answer` before its view, and `finish` after it if that gave nothing."""

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        content = _content(request)
        self.key = salted_hmac("sent form's key", content, algorithm="sha256").hexdigest()
        secret = salted_hmac("sent form's answer", content, algorithm="sha256").digest()
        self._cipher = Fernet(base64.urlsafe_b64encode(secret))
        self._is_first = False

    @classmethod
    def of(cls, request: HttpRequest) -> "SentForm | None":
        """None for anything but a form that is posted from a page.

        htmx posts only for previews, which change nothing. A program sends the same token every time, in a
        header or as the CSRF cookie has it, and means each of its posts.
        """
        if request.method != "POST" or "HX-Request" in request.headers:
            return None
        return cls(request) if len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH else None

    def earlier_answer(self) -> HttpResponse | None:
        """The answer to the same form's first sending, for which this waits. None if this is the first."""
        browser = hashlib.sha256(_visitor(self.request.COOKIES)[0].encode(errors="replace")).hexdigest()
        deadline = time.monotonic() + LONGEST_WAIT_SECONDS
        while time.monotonic() < deadline:
            earlier = submissions.earlier_submission(self.key)
            if earlier is None and submissions.begin_submission(self.key, browser):
                self._is_first = True
                return None
            if earlier and earlier.answer is not None:
                return self._opened(bytes(earlier.answer))
            time.sleep(POLL_SECONDS)
        return HttpResponse(render_to_string("409.html"), status=409)

    def finish(self, response: HttpResponse) -> None:
        """Keeps the answer to a form that was carried out. One that was sent back may be tried again."""
        if not self._is_first:
            return
        try:
            if response.has_header("Location") or getattr(response, "answers_repeats", False):
                submissions.keep_answer(self.key, self._sealed(response))
            else:
                submissions.forget_submission(self.key)
        except (DatabaseError, InterfaceError):
            # The form's own work is saved or refused by now, and its answer must still say which.
            logger.exception("The answer to a form could not be kept")

    def _sealed(self, response: HttpResponse) -> bytes:
        before = self.request.COOKIES
        after = before | {name: cookie.value for name, cookie in response.cookies.items()}
        answer = {
            "visitors": [_visitor(before), _visitor(after)],
            "status": response.status_code,
            "headers": dict(response.headers),
            "cookies": [cookie.OutputString() for cookie in response.cookies.values()],
            "text": response.text,
        }
        return self._cipher.encrypt(json.dumps(answer).encode())

    def _opened(self, sealed: bytes) -> HttpResponse | None:
        """Only for the same browser, whether or not the first answer's cookies have reached it yet."""
        answer = json.loads(self._cipher.decrypt(sealed))
        if _visitor(self.request.COOKIES) not in answer["visitors"]:
            return None
        response = HttpResponse(answer["text"], status=answer["status"], headers=answer["headers"])
        for cookie in answer["cookies"]:
            response.cookies.load(cookie)
        return response


def _content(request: HttpRequest) -> str:
    files = []
    for name in request.FILES:
        for upload in request.FILES.getlist(name):
            digest = hashlib.sha256()
            for chunk in upload.chunks():
                digest.update(chunk)
            upload.seek(0)
            files.append((name, upload.name, digest.hexdigest()))
    return json.dumps([request.get_full_path(), sorted(request.POST.lists()), files])


def _visitor(cookies: dict[str, str]) -> list[str]:
    return [cookies.get(settings.CSRF_COOKIE_NAME, ""), cookies.get(settings.SESSION_COOKIE_NAME, "")]
