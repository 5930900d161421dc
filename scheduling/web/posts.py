"""Reading a posted form, and handling it while nobody else edits the same rows."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict

from scheduling.web.locks import editing_alone

View = Callable[..., HttpResponse]


def one_editor_at_a_time(view: View) -> View:
    """Reads, checks and saves a posted form in one step, so that what the form checked still holds."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST" or "HX-Request" in request.headers:
            return view(request, *args, **kwargs)
        with editing_alone(kwargs.get("unit_id")):
            return view(request, *args, **kwargs)

    return guarded


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None
