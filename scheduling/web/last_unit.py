"""The unit that a user last had open, to which the first page returns."""

from django.http import HttpRequest

LAST_UNIT = "last_unit"


def remember_unit(request: HttpRequest, unit_id: int) -> None:
    if request.session.get(LAST_UNIT) != unit_id:
        request.session[LAST_UNIT] = unit_id
