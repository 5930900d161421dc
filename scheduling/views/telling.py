"""Saying who has heard of a change to their shifts, and who has to be told by word of mouth."""

from collections.abc import Collection

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models.staff import Staff
from scheduling.services.notices import is_out_of_reach

NAMES_SHOWN = 8


def report_told(request: HttpRequest, done: str, affected: Collection[Staff]) -> None:
    names = sorted(person.name for person in affected if is_out_of_reach(person))
    if not names:
        messages.success(request, f"{done} {_('Those affected have been told.')}" if affected else done)
        return
    listed = ", ".join(names[:NAMES_SHOWN])
    if len(names) > NAMES_SHOWN:
        listed = _("%(names)s and %(more)d more") % {"names": listed, "more": len(names) - NAMES_SHOWN}
    warning = ngettext(
        "Tell %(names)s yourself: they have no login, and get no email.",
        "Tell these people yourself, since they have no login and get no email: %(names)s.",
        len(names),
    )
    messages.success(request, done)
    messages.warning(request, warning % {"names": listed})
