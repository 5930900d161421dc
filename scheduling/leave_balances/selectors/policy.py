"""A unit's leave year, its allowances in each year, and its limits on those away."""

import datetime as dt
from collections.abc import Collection, Iterable
from decimal import Decimal

from django.db.models import Q, QuerySet
from django.utils.functional import cached_property

from scheduling.leave_balances.results import LeaveYear, converted
from scheduling.models.allocation import Loan
from scheduling.models.leave import Allowance, AwayLimit, LeaveYearStart, OwnAllowance
from scheduling.models.staff import Staff
from scheduling.models.units import RestKind, Unit

USUAL_STARTS = {"GB": (4, 1)}  # by country. Elsewhere, 1 January.
WORKING_DAYS = 5


class LeavePolicy:
    """Each part is read when it is first needed."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.today = unit.hospital.today()

    @cached_property
    def start(self) -> tuple[int, int]:
        """The month and the day."""
        stored = LeaveYearStart.objects.filter(unit=self.unit).values_list("month", "day").first()
        return stored or USUAL_STARTS.get(self.unit.hospital.country, (1, 1))

    @cached_property
    def allowances(self) -> list[Allowance]:
        return list(Allowance.objects.filter(kind__unit=self.unit).select_related("kind"))

    @cached_property
    def limits(self) -> list[AwayLimit]:
        limits = self.unit.away_limits.select_related("group").prefetch_related("kinds")
        return sorted(limits, key=lambda limit: limit.group_id or 0)

    @property
    def this_year(self) -> LeaveYear:
        return self.year_of(self.today)

    def year(self, number: int) -> LeaveYear:
        return LeaveYear(dt.date(number, *self.start))

    def year_of(self, date: dt.date) -> LeaveYear:
        return self.year(date.year - ((date.month, date.day) < self.start))

    def years_of(self, first: dt.date, last: dt.date) -> list[LeaveYear]:
        return list(map(self.year, range(self.year_of(first).number, self.year_of(last).number + 1)))

    def terms(self, kind_id: int | None, year: LeaveYear) -> Allowance | None:
        """The allowance that holds in that year, if the kind has one then."""
        begun = [row for row in self.allowances if row.kind_id == kind_id and row.from_year <= year.number]
        return begun[-1] if begun and begun[-1].amount is not None else None

    def kinds_in(self, year: LeaveYear) -> list[RestKind]:
        """Those that have an allowance in that year."""
        kinds = {row.kind_id: row.kind for row in self.allowances}
        return [kind for kind in kinds.values() if self.terms(kind.pk, year)]

    def usual_day_minutes(self, kind: RestKind) -> int:
        """A full-timer's day of that kind. One that is unpaid has no hours, and takes a fifth of the week."""
        return kind.minutes or round(self.unit.full_time_hours * 60 / WORKING_DAYS)


def own_figures(terms: Allowance, year: LeaveYear, people: Iterable[Staff]) -> dict[int, Decimal]:
    """The full-time figures of those who have their own in that year, by staff id."""
    rows = OwnAllowance.objects.filter(kind=terms.kind_id, from_year__lte=year.number, staff__in=list(people))
    latest = {row.staff_id: row for row in rows}
    return {
        pk: converted(row.amount, row.in_days, terms) for pk, row in latest.items() if row.amount is not None
    }


def uses_leave_balances(unit: Unit) -> bool:
    """Whether it has an allowance or a limit. One query."""
    return _using_units().filter(pk=unit.pk).exists()


def units_with_policy(people: Collection[Staff], first: dt.date, last: dt.date) -> list[Unit]:
    """These people's own units and those that borrow them on those days, if they use any of this."""
    loans = Loan.objects.filter(staff__in=people, first_day__lte=last, last_day__gte=first)
    theirs = Q(pk__in={person.unit_id for person in people}) | Q(pk__in=loans.values("to_unit"))
    return list(_using_units().filter(theirs).select_related("hospital").order_by("pk"))


def _using_units() -> QuerySet[Unit]:
    allowing, limiting = Allowance.objects.values("kind__unit"), AwayLimit.objects.values("unit")
    return Unit.objects.filter(Q(pk__in=allowing) | Q(pk__in=limiting))
