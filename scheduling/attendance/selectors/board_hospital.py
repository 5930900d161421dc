"""The hospital's board: every unit's gaps and spare people for the coming days."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scheduling.attendance.selectors.board_gaps import (
    Gap,
    Offer,
    gaps_of,
    has_ended,
    other_offers,
    waiting_offers,
)
from scheduling.models.staff import Staff
from scheduling.models.units import Hospital, Unit
from scheduling.rosters.needs.day import DayCover, Spare
from scheduling.rosters.selectors.needs import days_of_units

DAY = dt.timedelta(1)


class SpareOn(NamedTuple):
    date: dt.date
    spare: Spare

    @property
    def floatable(self) -> list[int]:
        """The ids of those who could go. Only a rostered shift that has no record can be floated."""
        return [each.staff_id for each in self.spare.workers if each.staff_id and not each.actual]


class UnitDay(NamedTuple):
    """What is still to come of a day. Today's also has last night's shift, while that lasts."""

    date: dt.date
    is_published: bool
    gaps: list[Gap]
    spare: list[SpareOn]
    offers: list[Offer]  # those that are for none of its gaps
    is_past: bool  # in the unit's time zone
    needs_people: bool


@dataclass
class UnitLine:
    unit: Unit
    days: list[UnitDay]

    def __post_init__(self) -> None:
        gaps = [gap for day in self.days for gap in day.gaps]
        offers = [offer for gap in gaps for offer in gap.offers]
        offers += [offer for day in self.days for offer in day.offers]
        self.below_minimum = sum(gap.below_minimum for gap in gaps)
        self.below_ideal = sum(gap.number for gap in gaps) - self.below_minimum
        self.spare = sum(each.spare.number for day in self.days for each in day.spare)
        self.on_offer = sum(offer.places_left for offer in offers)
        self.unpublished = sum(not (day.is_published or day.is_past) for day in self.days)

    @property
    def has_no_roster(self) -> bool:
        return not any(day.is_published or day.gaps or day.spare or day.offers for day in self.days)

    @property
    def urgency(self) -> tuple[int, bool, int, list[int]]:
        """Gaps below the minimum count first, then days with no roster, the other gaps, and how soon."""
        soonest = [sum(gap.number for gap in day.gaps) for day in self.days]
        return self.below_minimum, bool(self.unpublished), self.below_ideal, soonest


class HospitalBoard(NamedTuple):
    dates: list[dt.date]
    lines: list[UnitLine]

    @property
    def below_minimum(self) -> int:
        return sum(line.below_minimum for line in self.lines)

    @property
    def below_ideal(self) -> int:
        return sum(line.below_ideal for line in self.lines)

    @property
    def spare(self) -> int:
        return sum(line.spare for line in self.lines)

    @property
    def on_offer(self) -> int:
        return sum(line.on_offer for line in self.lines)

    @property
    def unpublished(self) -> int:
        """How many units have a day with no published roster."""
        return sum(bool(line.unpublished) for line in self.lines)


def hospital_board(
    moment: dt.datetime, days: int, hospital: Hospital | None = None, first: dt.date | None = None
) -> HospitalBoard:
    """Worst first, without banks. It begins on `first`, or else on the earliest of the hospitals' todays."""
    wards = Unit.objects.filter(is_bank=False).select_related("hospital")
    units = {unit.pk: unit for unit in (wards.filter(hospital=hospital) if hospital else wards)}
    clocks = {pk: moment.astimezone(unit.hospital.zone) for pk, unit in units.items()}
    first = first or min((now.date() for now in clocks.values()), default=moment.date())
    dates = [first + DAY * ahead for ahead in range(days)]
    cover = days_of_units(units, first - DAY, dates[-1])
    offers = waiting_offers(units.keys(), first - DAY, dates[-1])
    lines = [
        UnitLine(unit, [_unit_day(pk, date, cover[pk], offers, clocks[pk]) for date in dates])
        for pk, unit in units.items()
    ]
    return HospitalBoard(dates, sorted(lines, key=lambda line: line.urgency, reverse=True))


def names_of_spare(lines: Iterable[UnitLine]) -> dict[int, str]:
    ids = {pk for line in lines for day in line.days for each in day.spare for pk in each.floatable}
    return dict(Staff.objects.filter(pk__in=ids).values_list("pk", "name"))


def _unit_day(
    unit_id: int,
    date: dt.date,
    cover: Mapping[dt.date, DayCover],
    offers: Mapping[tuple[int, dt.date], Sequence[Offer]],
    now: dt.datetime,
) -> UnitDay:
    today = now.date()
    found = UnitDay(date, date in cover, [], [], [], date < today, date in cover and bool(cover[date].needed))
    for column in () if date < today else (date - DAY, date) if date == today else (date,):
        offered = offers.get((unit_id, column), ())
        gaps = []
        if day := cover.get(column):
            gaps = [gap for gap in gaps_of(day, offered, now) if not gap.has_ended]
            found.spare.extend(
                SpareOn(column, each) for each in day.spare if not has_ended(each.shift, column, now)
            )
        found.gaps.extend(gaps)
        found.offers.extend(other_offers(offered, gaps))
    return found
