"""Living with what a roster breaks: allowing it with a reason, or giving a gap to bank or agency staff."""

from collections.abc import Collection, Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models.rosters import AcceptedBreak, AgencyShift, Roster, RosterEvent
from scheduling.selectors.rosters import month_of
from scheduling.services.rosters import RosterError, StaleRoster, lock_draft, record, touch
from scheduling.sheets.agency import gap_codes
from scheduling.sheets.findings import Finding, charges


@transaction.atomic
def allow_breaks(roster: Roster, keys: Collection[str], reason: str, by: User) -> None:
    """Allow the broken hard rules with these keys. They then block no publication, rerun or repair."""
    lock_draft(roster)
    findings = [finding for finding in month_of(roster).open_breaks if finding.key in keys]
    if not findings:
        raise StaleRoster(_("That rule is no longer broken there."))
    accept(roster, findings, reason, by)


def accept(roster: Roster, findings: Sequence[Finding], reason: str, by: User | None) -> None:
    """Record the allowances on a locked draft."""
    if not reason.strip():
        raise RosterError(
            _("Give a reason for breaking a hard rule. %(break)s") % {"break": findings[0].message}
        )
    violations = [finding.violation for finding in findings]
    AcceptedBreak.objects.bulk_create(
        AcceptedBreak(roster=roster, **charge._asdict(), amount=amount, reason=reason)
        for violation in violations
        for charge, amount in charges(violation).items()
    )
    RosterEvent.objects.bulk_create(
        RosterEvent(
            roster=roster,
            by=by,
            action=RosterEvent.Action.ALLOWED,
            position=violation.person,
            day=violation.days[0] if violation.days else None,
            detail=violation.rule.title[:200],
            reason=reason,
        )
        for violation in violations
    )
    touch(
        roster,
        roster.rows.filter(position__in={each.person for each in violations if each.person is not None}),
    )


@transaction.atomic
def book_agency(roster: Roster, key: str, code: str, name: str, by: User) -> None:
    """Give one place in the gap with this key to `name`."""
    lock_draft(roster)
    month = month_of(roster)
    gap = next(
        (finding.violation for finding in month.findings if finding.is_gap and finding.key == key), None
    )
    if gap is None:
        raise StaleRoster(_("That gap has already been filled."))
    if code not in gap_codes(month.problem, gap.rule):
        raise RosterError(_("That duty does not fill this gap."))
    shift = AgencyShift.objects.create(
        roster=roster, day=gap.days[0], code=code, name=name, stands_for=list(gap.rule.staff or ())
    )
    _record_booking(roster, shift, RosterEvent.Action.BOOKED, by)


@transaction.atomic
def cancel_agency(roster: Roster, shift_id: int, by: User) -> None:
    lock_draft(roster)
    shift = roster.agency_shifts.filter(pk=shift_id).first()
    if shift is None:
        raise StaleRoster(_("That shift has already been taken back."))
    shift.delete()
    _record_booking(roster, shift, RosterEvent.Action.UNBOOKED, by)


def _record_booking(roster: Roster, shift: AgencyShift, action: RosterEvent.Action, by: User) -> None:
    touch(roster)
    record(roster, by, action, day=shift.day, detail=f"{shift.name}, {shift.code}")
