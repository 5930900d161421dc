"""How offers stand. That is worked out each time, since the clock, leave and the roster all move it."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import F, Prefetch, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models.actuals import Actual
from scheduling.models.open_shifts import Claim, OpenShift
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.open_shifts.selectors.gaps import places_short
from scheduling.rosters.needs.day import DayCover
from scheduling.rosters.selectors.needs import days_of_units
from scheduling.timeline.actuals import as_recorded
from scheduling.timeline.pieces import Recorded


class Booking(NamedTuple):
    """A claim that has won a place."""

    claim: Claim
    actual: Recorded | None

    @property
    def holds(self) -> bool:
        return bool(self.actual and self.actual.gives_cover() and not self.actual.set_aside)

    @property
    def hours(self) -> str:
        return booked_hours(self.claim.shift, self.actual) if self.actual and self.actual.is_worked else ""

    @property
    def has_come(self) -> bool:
        """Whether the shift has begun for them, so that its record is one of hours worked."""
        actual = self.actual
        if not (actual and actual.is_worked and actual.start) or actual.set_aside:
            return False
        return actual.start <= timezone.now()

    @property
    def trouble(self) -> str:
        """It names no cause that lies outside the shift, since the person may be another unit's."""
        if self.holds:
            return ""
        if self.actual is None or self.actual.set_aside:
            return _("Can no longer work it")
        return _("Went home early") if self.actual.is_worked else _("Did not come")


@dataclass(frozen=True)
class Standing:
    shift: OpenShift
    claims: list[Claim]
    bookings: list[Booking]
    is_needed: bool  # False where it is for a gap that the shift no longer has

    @property
    def waiting(self) -> list[Claim]:
        return [claim for claim in self.claims if claim.state == Claim.State.WAITING]

    @property
    def places_left(self) -> int:
        return max(0, self.shift.places - len(self.bookings))

    @property
    def is_running(self) -> bool:
        return self.shift.state == OpenShift.State.OPEN and not self.shift.has_lapsed

    @property
    def can_be_taken(self) -> bool:
        return not self.refusal

    @property
    def is_held_back(self) -> bool:
        return self.is_running and self.places_left > 0 and not self.is_needed

    @property
    def refusal(self) -> str:
        """Why nobody can take it now."""
        if self.shift.state == OpenShift.State.WITHDRAWN:
            return _("This offer has been withdrawn.")
        if self.shift.state == OpenShift.State.DUTY_GONE:
            return _("The roster's new version no longer has this duty at these times.")
        if not self.places_left:
            return _("Every place on this shift has been taken.")
        if self.shift.has_lapsed:
            is_over = self.shift.is_over
            return (
                _("This shift is over.") if is_over else _("This shift has begun, so the offer has lapsed.")
            )
        return "" if self.is_needed else _("The gap has since been filled another way.")

    @property
    def badge(self) -> tuple[str, str]:
        """Its state in a few words, and their tone."""
        if not all(booking.holds for booking in self.bookings):
            return _("No longer covered"), "bad"
        if self.shift.state != OpenShift.State.OPEN:
            return self.shift.get_state_display(), "warn" if self.bookings else "plain"
        if not self.places_left:
            return _("Filled"), "good"
        if not self.is_needed:
            return _("Filled another way"), "plain"
        if self.shift.has_lapsed:
            return _("Lapsed"), "plain"
        left = ngettext("%(count)d place open", "%(count)d places open", self.places_left)
        return left % {"count": self.places_left}, "warn"


def booked_hours(shift: OpenShift, actual: Actual | Recorded | None) -> str:
    """A booking's times, where they are not the offer's: it began after a handover, or was claimed late."""
    if not (actual and actual.start and actual.end):
        return ""
    start, end = (each.astimezone(shift.unit.hospital.zone) for each in (actual.start, actual.end))
    hours = f"{start:%H:%M}\N{EN DASH}{end:%H:%M}"
    return "" if shift.hours.endswith(hours) else hours


def with_claims(shifts: QuerySet[OpenShift]) -> QuerySet[OpenShift]:
    claims = Claim.objects.select_related("staff__unit__hospital", "staff__user", "actual")
    return shifts.select_related("unit__hospital", "group").prefetch_related(Prefetch("claims", claims))


def standings(offers: Iterable[OpenShift]) -> list[Standing]:
    """For offers that were read `with_claims`."""
    shifts = list(offers)
    won = {
        shift.pk: [claim for claim in shift.claims.all() if claim.state == Claim.State.WON]
        for shift in shifts
    }
    actuals = as_recorded(claim.actual for claims in won.values() for claim in claims if claim.actual)
    recorded = {each.id: each for each in actuals}
    unfilled = [
        each
        for each in shifts
        if each.is_for_gap and each.state == OpenShift.State.OPEN and len(won[each.pk]) < each.places
    ]
    days = _days_of(unfilled)
    needless = {each.pk for each in unfilled if not places_short(each, days[each.unit_id].get(each.date))}
    return [
        Standing(
            shift,
            list(shift.claims.all()),
            [Booking(claim, recorded.get(claim.actual_id or 0)) for claim in won[shift.pk]],
            shift.pk not in needless,
        )
        for shift in shifts
    ]


def standing_of(shift: OpenShift) -> Standing:
    """Reads the offer afresh."""
    return standings(with_claims(OpenShift.objects.filter(pk=shift.pk)))[0]


def alike_offers(shift: OpenShift) -> list[OpenShift]:
    """The running offers of the same duty and date."""
    return list(shift.unit.open_shifts.running().filter(date=shift.date, code=shift.code))


def on_offer(unit: Unit, date: dt.date) -> QuerySet[OpenShift]:
    """That day's offers that have `places_left`, each with the number of claims `waiting`."""
    return unit.open_shifts.filter(date=date).with_places()


def awaiting_a_choice(unit: Unit) -> QuerySet[OpenShift]:
    return unit.open_shifts.running().filter(claims__state=Claim.State.WAITING).distinct()


def offered_to(staff: Staff) -> QuerySet[OpenShift]:
    """The running offers to the person's unit, or to one that borrows them then. They may be unable."""
    lent = Q(
        offered_to__in=staff.loans.values("to_unit"),
        offered_to__loans_in__staff=staff,
        offered_to__loans_in__first_day__lte=F("date"),
        offered_to__loans_in__last_day__gte=F("date"),
    )
    return OpenShift.objects.running().filter(Q(offered_to=staff.unit_id) | lent).distinct()


def _days_of(shifts: list[OpenShift]) -> dict[int, dict[dt.date, DayCover]]:
    if not shifts:
        return {}
    dates = [each.date for each in shifts]
    return days_of_units({each.unit_id for each in shifts}, min(dates), max(dates))
