"""Saying how a button's one service call went."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest

from scheduling.errors import RefusalError


@contextmanager
def reporting(request: HttpRequest, success: str = "") -> Iterator[None]:
    """Show the block's refusal on the next page, or else `success`."""
    try:
        yield
    except RefusalError as refusal:
        messages.error(request, str(refusal))
    else:
        if success:
            messages.success(request, success)
