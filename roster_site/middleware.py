"""What holds for every request: a login, and a strict content security policy."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import middleware as auth
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control
from django_htmx.http import HttpResponseClientRedirect

Handler = Callable[[HttpRequest], HttpResponse]


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", settings.CONTENT_SECURITY_POLICY)
        if "Cache-Control" not in response.headers:
            # Wards share computers: Back must not show a page after its owner has logged out.
            patch_cache_control(response, no_store=True)
        return response

    return middleware


class LoginRequiredMiddleware(auth.LoginRequiredMiddleware):
    """Sends the whole window to the login page, where a redirect would land inside an htmx fragment."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if "HX-Request" not in request.headers:
            return super().handle_no_permission(request, view_func)
        page = urlsplit(request.headers.get("HX-Current-URL", "/"))._replace(scheme="", netloc="")
        return HttpResponseClientRedirect(redirect_to_login(page.geturl()).url)
