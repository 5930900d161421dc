"""Shows the user whether a service call succeeded or was refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest

from scheduling.errors import RefusalError


@contextmanager
def reporting(request: HttpRequest, success: str = "") -> Iterator[None]:
    """Shows the message of a RefusalError from the block on the next page, or else shows `success`."""
    try:
        yield
    except RefusalError as refusal:
        messages.error(request, str(refusal))
    else:
        if success:
            messages.success(request, success)
