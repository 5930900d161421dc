"""Views that a private link opens, with no login."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from scheduling.web.throttle import token_link

View = Callable[..., HttpResponse]


def private_link(find: Callable[[str], object | None]) -> Callable[[View], View]:
    """Passes the view the object that `find` returns for the URL's token.

    Unknown, expired and revoked tokens all get the same 404 page.
    """

    def decorate(view: View) -> View:
        @token_link
        @wraps(view)
        def opened(request: HttpRequest, token: str, **kwargs: Any) -> HttpResponse:
            found = find(token)
            if found is None:
                return render(request, "web/dead_link.html", status=404)
            return view(request, found, **kwargs)

        return opened

    return decorate


def full_address(request: HttpRequest, route: str, token: str) -> str:
    """The full URL of a private link, to copy or print. It uses the host name of the current request."""
    return request.build_absolute_uri(reverse(route, args=[token]))
