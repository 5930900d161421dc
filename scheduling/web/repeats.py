"""Carries out a form only once when it is submitted twice, as by a double tap.

Every rendering of a page has its own CSRF token. Two posts with the same token, URL and fields are therefore
one submission, and no form needs an extra field. Both get the same response, which is kept in the database so
that every web process finds it. A response can hold a session cookie or an invitation link, so it is
encrypted with a key that is derived from the submission itself.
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
    """Marks a view that renders its success page directly, so that a repeated submission gets it too.

    Other views redirect after a success, and redirects are always kept.
    """

    @wraps(view)
    def marked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = view(request, *args, **kwargs)
        response.answers_repeats = response.status_code == 200  # type: ignore[attr-defined]
        return response

    return marked


class SentForm:
    """A posted form.

    Call `earlier_answer` before the view, and `finish` after the view if that returned None.
    """

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        content = _content(request)
        self.key = salted_hmac("sent form's key", content, algorithm="sha256").hexdigest()
        secret = salted_hmac("sent form's answer", content, algorithm="sha256").digest()
        self._cipher = Fernet(base64.urlsafe_b64encode(secret))
        self._is_first = False

    @classmethod
    def of(cls, request: HttpRequest) -> "SentForm | None":
        """Wraps the request if it is a form posted from a page, and otherwise returns None.

        htmx posts only for previews, which change nothing. A program sends the same token every time, in a
        header or as the CSRF cookie has it, so its identical posts are not accidental repeats.
        """
        if request.method != "POST" or "HX-Request" in request.headers:
            return None
        return cls(request) if len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH else None

    def earlier_answer(self) -> HttpResponse | None:
        """Waits for the response to this form's first submission and returns it.

        None if this is the first.
        """
        browser = hashlib.sha256(_visitor(self.request.COOKIES)[0].encode(errors="replace")).hexdigest()
        deadline = time.monotonic() + LONGEST_WAIT_SECONDS
        while time.monotonic() < deadline:
            earlier = submissions.earlier_submission(self.key)
            if earlier is None and submissions.begin_submission(self.key, browser):
                self._is_first = True
                return None
            if earlier and earlier.answer is not None:
                return self._decrypted(bytes(earlier.answer))
            time.sleep(POLL_SECONDS)
        return HttpResponse(render_to_string("409.html"), status=409)

    def finish(self, response: HttpResponse) -> None:
        """Keeps the response if the form was carried out. A form that had errors may be submitted again."""
        if not self._is_first:
            return
        try:
            if response.has_header("Location") or getattr(response, "answers_repeats", False):
                submissions.keep_answer(self.key, self._encrypted(response))
            else:
                submissions.forget_submission(self.key)
        except (DatabaseError, InterfaceError):
            # The form's changes are already saved or refused, so the user must still get the response.
            logger.exception("The answer to a form could not be kept")

    def _encrypted(self, response: HttpResponse) -> bytes:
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

    def _decrypted(self, encrypted: bytes) -> HttpResponse | None:
        """Decrypts a kept response, but only for the browser that sent the first submission.

        That browser is recognised whether or not the first response's cookies have reached it yet.
        """
        answer = json.loads(self._cipher.decrypt(encrypted))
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
