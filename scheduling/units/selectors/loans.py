"""A unit's loans, and the published rosters that do not agree with them.

A loan can be made or withdrawn after a unit has published its days. Nothing is stored about the mismatch that
follows: it is worked out from the loans and the rosters, so it is reported until a new version mends it.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from scheduling.codes.parts import away_codes
from scheduling.models.allocation import Loan, WithdrawnLoan
from scheduling.models.periods import stretches_name
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.selectors.published import problem_of, published_rosters

AWAY_CODE = "OUT"  # with a number after it where the unit has a code of that name


class Mismatch(NamedTuple):
    """A conflict between a loan and a roster.

    The roster leaves a person out on days when they belong to its unit, or gives them shifts on days when
    they do not.
    """

    roster: Roster
    loan: Loan | WithdrawnLoan
    dates: list[dt.date]
    is_missing: bool

    def __str__(self) -> str:
        if not self.is_missing:
            text = _("%(name)s is lent to %(borrower)s, but still has shifts in %(unit)s on %(days)s.")
        elif isinstance(self.loan, Loan):
            text = _(
                "%(name)s is lent by %(lender)s to %(borrower)s, whose roster leaves them out on %(days)s."
            )
        else:
            text = _(
                "%(name)s is no longer lent to %(borrower)s, but the roster of %(lender)s leaves them out "
                "on %(days)s."
            )
        return text % {
            "name": self.staff.name,
            "lender": self.staff.unit,
            "borrower": self.loan.to_unit,
            "unit": self.roster.unit,
            "days": stretches_name(self.dates),
        }

    @property
    def staff(self) -> Staff:
        return self.loan.staff


def current_loans(unit: Unit) -> QuerySet[Loan]:
    """The loans to and from the unit that have not ended."""
    loans = Loan.objects.filter(Q(to_unit=unit) | Q(staff__unit=unit), last_day__gte=unit.hospital.today())
    return loans.select_related("staff__unit", "to_unit")


def published_mismatches(
    units: Collection[int] | None = None, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> list[Mismatch]:
    """Conflicts between published rosters and the loans to or from these units, in either unit's roster."""
    loans = _loans(units, first, last)
    if not loans:
        return []
    concerned = {unit for loan in loans for unit in (loan.to_unit_id, loan.staff.unit_id)}
    span = max(first, min(loan.first_day for loan in loans)), min(last, max(loan.last_day for loan in loans))
    rosters = published_rosters(None, *span).filter(unit__in=concerned)
    return list(_mismatches(list(rosters.select_related("unit").defer("problem")), loans))


def mismatches_in(roster: Roster) -> list[Mismatch]:
    """Conflicts between loans and one version of a roster, whether or not it is published."""
    loans = _loans([roster.unit_id], roster.start, roster.end)
    return list(_mismatches([roster], loans)) if loans else []


def _loans(units: Collection[int] | None, first: dt.date, last: dt.date) -> list[Loan | WithdrawnLoan]:
    wanted = Q(first_day__lte=last, last_day__gte=first)
    if units is not None:
        wanted &= Q(to_unit__in=units) | Q(staff__unit__in=units)
    # Many pages ask, and there are usually none. A prefetch then costs nothing, where joins would.
    return [
        *Loan.objects.filter(wanted).prefetch_related("staff__unit", "to_unit"),
        *WithdrawnLoan.objects.filter(wanted).prefetch_related("staff__unit", "to_unit").order_by("-pk"),
    ]


def _mismatches(rosters: Sequence[Roster], loans: Sequence[Loan | WithdrawnLoan]) -> Iterator[Mismatch]:
    people = {loan.staff_id for loan in loans}
    rows = RosterRow.objects.filter(roster__in=[each.pk for each in rosters], staff__in=people).order_by()
    lines = {(roster, staff): codes for roster, staff, codes in rows.values_list("roster", "staff", "codes")}
    # Each day is checked against one loan: a current one, even to a third unit, or else the one withdrawn
    # last.
    settled: defaultdict[int, set[dt.date]] = defaultdict(set)
    if any(isinstance(loan, WithdrawnLoan) for loan in loans):
        for standing in Loan.objects.filter(staff__in=people):
            settled[standing.staff_id].update(_dates(standing))
    for loan in loans:
        dates = [date for date in _dates(loan) if loan.staff.employed_on(date)]
        home = loan.staff.unit_id
        if isinstance(loan, WithdrawnLoan):
            dates = [date for date in dates if date not in settled[loan.staff_id]]
            settled[loan.staff_id].update(dates)
        posted_to = loan.to_unit_id if isinstance(loan, Loan) else home
        for roster in rosters:
            if roster.unit_id not in (posted_to, home):
                continue
            held = [date for date in dates if roster.start <= date <= roster.end]
            codes, belongs = lines.get((roster.pk, loan.staff_id)), roster.unit_id == posted_to
            if wrong := (_left_out if belongs else _worked)(roster, codes, held):
                yield Mismatch(roster, loan, wrong, is_missing=belongs)


def _dates(loan: Loan | WithdrawnLoan) -> list[dt.date]:
    return [loan.first_day + dt.timedelta(day) for day in range((loan.last_day - loan.first_day).days + 1)]


def _left_out(roster: Roster, codes: list[str] | None, dates: list[dt.date]) -> list[dt.date]:
    if codes is None:
        return dates
    cells = {date: codes[(date - roster.start).days] for date in dates}
    if not any(code.startswith(AWAY_CODE) for code in cells.values()):
        return []  # The usual case, which need not load the roster's problem.
    away = away_codes(problem_of(roster))
    return [date for date, code in cells.items() if code in away]


def _worked(roster: Roster, codes: list[str] | None, dates: list[dt.date]) -> list[dt.date]:
    if codes is None or not dates:
        return []
    duties = {duty["code"] for duty in roster.problem["duties"]}
    return [date for date in dates if codes[(date - roster.start).days] in duties]
