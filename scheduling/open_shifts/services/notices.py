"""Tells people about open shifts. A notice names no colleague, so an anonymised one leaves no trace."""

from collections import defaultdict
from collections.abc import Iterable

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.codes.meanings import day_name
from scheduling.models.notices import Notice
from scheduling.models.open_shifts import Claim, OpenShift
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.notices.services.mail import Email, queue_emails, site_url
from scheduling.notices.services.notices import notify
from scheduling.open_shifts.selectors.takers import takers_of


def in_words(shift: OpenShift, hours: str = "") -> str:
    """`hours` are a booking's, where those are not the offer's."""
    return f"{day_name(shift.date)}, {shift.title} {hours or shift.hours}".strip()


def announce(unit: Unit, able: Iterable[tuple[Staff, OpenShift]]) -> list[Staff]:
    """Sends each person one notice of the unit's shifts that they could take, and returns those people."""
    theirs: defaultdict[Staff, list[OpenShift]] = defaultdict(list)
    for person, shift in able:
        theirs[person].append(shift)
    notify((_announcement(person, shifts) for person, shifts in theirs.items()), unit)
    return list(theirs)


def announce_again(shift: OpenShift, leaver: Staff) -> list[Staff]:
    """For a place that has come free. Whoever gave it up, is booked or was declined is not asked."""
    settled = shift.claims.filter(state__in=(Claim.State.WON, Claim.State.DECLINED))
    left_out = {leaver.pk, *settled.values_list("staff", flat=True)}
    able = (each.staff for each in takers_of(shift) if not each.reasons and each.staff.pk not in left_out)
    return announce(shift.unit, ((person, shift) for person in able))


def tell(shift: OpenShift, subject: str, people: Iterable[Staff], why: str = "", hours: str = "") -> None:
    """`subject` may hold the placeholders `day` and `unit`."""
    subject %= {"day": day_name(shift.date), "unit": shift.unit.name}
    body, path = f"{in_words(shift, hours)}\n{why}".strip(), reverse("portal_open_shifts")
    notify((Notice(staff=person, subject=subject, body=body, path=path) for person in people), shift.unit)


def alert_about(shift: OpenShift, subject: str) -> None:
    words = {"day": day_name(shift.date), "unit": shift.unit.name}
    alert_head_nurses(shift.unit, subject % words, in_words(shift), shift.get_absolute_url())


def alert_head_nurses(unit: Unit, subject: str, body: str, path: str) -> None:
    text = f"{subject}\n\n{body}\n\n{site_url(path)}"
    heads = unit.head_nurses.filter(is_active=True)
    queue_emails(Email(head.email, subject, text, user=head, unit=unit) for head in heads)


def _announcement(person: Staff, shifts: list[OpenShift]) -> Notice:
    words = {"count": len(shifts), "day": day_name(shifts[0].date), "unit": shifts[0].unit.name}
    subject = _("An open shift on %(day)s: %(unit)s")
    if len(shifts) > 1:
        subject = ngettext("%(count)d open shift: %(unit)s", "%(count)d open shifts: %(unit)s", len(shifts))
    lines = [in_words(shift) for shift in shifts]
    if person.user_id is None:
        lines.append(_("To take a shift, speak to the unit's head nurse."))
    return Notice(
        staff=person, subject=subject % words, body="\n".join(lines), path=reverse("portal_open_shifts")
    )
