"""Approving or declining many requests at once."""

from collections.abc import Iterable
from typing import NamedTuple

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from scheduling.errors import RefusalError
from scheduling.models.requests import Request
from scheduling.portal.services import requests
from scheduling.units.services.request_changes import RequestChanges, span_name


class Decision(NamedTuple):
    request: Request
    # As they were asked, since approving can cut a request or join two half days.
    what: str
    when: str
    refusal: str = ""  # why it was not decided
    changes: RequestChanges | None = None  # of one that was approved


def decide_each(asked: Iterable[Request], approving: bool, by: User, reply: str = "") -> list[Decision]:
    """Decides them in turn, as if one by one, so each is judged with those before it approved.

    One that is refused stops no other. Whatever would need a tick to confirm it is refused.
    """
    decisions = []
    for request in asked:
        decision = Decision(request, str(request), span_name(request.first_day, request.last_day))
        try:
            if approving:
                decision = decision._replace(changes=requests.approve(request, by, reply))
            else:
                requests.decline(request, by, reply)
        except RefusalError as refusal:
            decision = decision._replace(refusal=str(refusal))
        except Request.DoesNotExist:
            decision = decision._replace(refusal=_("That request no longer exists."))
        decisions.append(decision)
    return decisions
