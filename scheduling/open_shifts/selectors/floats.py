"""Floats: who could go, what it would do, and those that have been made."""

import datetime as dt
from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models.actuals import Actual
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.open_shifts.selectors.duties import PublishedDuty, duties_on, published_duty
from scheduling.open_shifts.selectors.gaps import counts_short_of
from scheduling.rosters.needs.presence import Worker
from scheduling.rosters.selectors.extra_work import Verdict, float_work
from scheduling.rosters.selectors.needs import days_of_units, visitor_groups
from scheduling.timeline.actuals import as_recorded
from scheduling.timeline.pieces import ROSTERED
from scheduling.timeline.team import groups_in
from solvers.problem import Shift


class FloatPlan(NamedTuple):
    """One person's rostered shift, and the one that they would work in its place."""

    staff: Staff
    home: Unit
    rostered_code: str
    host: Unit
    duty: PublishedDuty
    verdict: Verdict
    began_at: dt.datetime | None = None  # of the rostered shift, if it is under way

    @property
    def stamp(self) -> str:
        """What the page has shown. The float is made only while this is the same."""
        verdict = self.verdict
        facts = (self.staff.pk, self.rostered_code, self.host.pk, self.duty.date, self.duty.meaning.code)
        return "|".join(map(str, (*facts, len(verdict.violations), len(verdict.gaps))))

    def times_beside(self, kept: Iterable[Shift]) -> tuple[dt.datetime | None, dt.datetime | None]:
        """The start and end, less the handover with the other shifts that they keep at home."""
        start, end = self.duty.span
        midnight = dt.datetime.combine(self.duty.date, dt.time(), self.duty.zone)
        for clock in filter(None, (shift.clock for shift in kept)):
            begins, ends = (midnight + dt.timedelta(minutes=minute) for minute in clock)
            if start and begins < start < ends:
                start = ends
            elif end and begins < end < ends:
                end = begins
        return start, end

    def fills_a_gap(self) -> bool:
        date, code = self.duty.date, self.duty.meaning.code
        day = days_of_units([self.host.pk], date, date)[self.host.pk][date]
        groups = groups_in(list(self.host.groups.all()), list(self.staff.groups.all()))
        own = visitor_groups(groups)
        return any(own.is_among(each.line.who) for each in counts_short_of(day, code))


class Visit(NamedTuple):
    """A shift in another unit than the person's own: a float, or a bank's booking."""

    actual: Actual
    title: str
    holds: bool


def plan_float(
    home: Unit, staff: Staff, rostered_code: str, host: Unit, date: dt.date, code: str
) -> FloatPlan:
    """Raises RefusalError if the host has no such duty to come."""
    duty = published_duty(host, date, code)
    verdict = float_work(host, date, code, [staff.pk], rostered_code=rostered_code)[staff.pk]
    rostered, now = duties_on(home, date).get(rostered_code), timezone.now()
    if rostered and rostered.over_at <= now:  # The float would take away the hours that they have worked.
        over = _("%(code)s is over. For one more shift, record an extra shift in the other unit")
        verdict.obstacles = [over % {"code": rostered_code}]
    start = rostered.span[0] if rostered else None
    return FloatPlan(
        staff, home, rostered_code, host, duty, verdict, start if start and start <= now else None
    )


def who_could_float(unit: Unit, date: dt.date) -> dict[Staff, list[Worker]]:
    """Those who are expected on a rostered shift of the unit that day, with those shifts."""
    day = days_of_units([unit.pk], date, date)[unit.pk].get(date)
    workers = [
        each
        for each in (day.workers if day else ())
        if each.source == ROSTERED and each.is_present and not each.actual and each.shift.kind != "standby"
    ]
    people = Staff.objects.filter(pk__in=[each.staff_id for each in workers if each.staff_id])
    return {
        person: [each for each in workers if each.staff_id == person.pk]
        for person in people.select_related("unit__hospital").order_by("name", "pk")
    }


def other_wards(unit: Unit) -> QuerySet[Unit]:
    others = Unit.objects.filter(hospital=unit.hospital_id, is_bank=False).exclude(pk=unit.pk)
    return others.select_related("hospital")


def floats_of(unit: Unit, first: dt.date) -> list[Visit]:
    """Those out of the unit and into it, from that date on."""
    return _visits(floats().filter(Q(unit=unit) | Q(rostered_unit=unit), date__gte=first))


def bank_shifts(bank: Unit, first: dt.date) -> list[Visit]:
    """Where the bank's people are booked, from that date on."""
    extras = Actual.objects.approved().filter(kind=Actual.Kind.EXTRA, staff__unit=bank, date__gte=first)
    return _visits(extras.select_related("staff", "unit"))


def floats() -> QuerySet[Actual]:
    rows = Actual.objects.approved().filter(kind=Actual.Kind.FLOAT)
    return rows.select_related("staff__unit__hospital", "unit__hospital", "rostered_unit")


def _visits(actuals: QuerySet[Actual]) -> list[Visit]:
    rows = list(actuals)
    return [
        Visit(row, each.meaning.on(row.date), each.is_worked and not each.set_aside)
        for row, each in zip(rows, as_recorded(rows), strict=True)
    ]
