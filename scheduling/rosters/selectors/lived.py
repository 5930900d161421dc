"""Reads the actuals that bear on a roster."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cache

from scheduling.codes.meanings import Meaning, meanings
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.rosters.grid.lived import Lived, LivedPerson, Visitor
from scheduling.timeline.actuals import approved_actuals, by_day
from scheduling.timeline.history import entered_days, with_draft
from scheduling.timeline.pieces import NOTE, Recorded
from scheduling.timeline.team import groups_in
from scheduling.timeline.worked import PublishedCells
from scheduling.units.selectors.published import RosterDays, published_rows
from solvers.problem import Problem

WEEK = dt.timedelta(7)  # for the other days of a weekend


def lived_of(
    unit: Unit,
    problem: Problem,
    staff_ids: Sequence[int | None],
    reach: int,
    draft: RosterDays | None = None,
) -> Lived | None:
    """None if there are no actuals, which takes one query."""
    return LivedReader(unit, problem, staff_ids, reach, draft).lived()


class LivedReader:
    """Keeps what it has read, so that many shifts can be tried on one roster."""

    def __init__(
        self,
        unit: Unit,
        problem: Problem,
        staff_ids: Sequence[int | None],
        reach: int,
        draft: RosterDays | None = None,
    ) -> None:
        self.unit, self.start, self.dates, self.draft = unit, problem.start, set(problem.dates), draft
        self.first, self.last = problem.start - dt.timedelta(reach), problem.dates[-1] + dt.timedelta(reach)
        self.rows = {pk: row for row, pk in enumerate(staff_ids) if pk}
        self.approved = approved_actuals(self.first, self.last, set(self.rows), [unit.pk], everything=True)
        self._published = cache(self._read_published)

    def lived(self, proposed: Sequence[Recorded] = ()) -> Lived | None:
        """`proposed` are read as if they were approved."""
        unit, rows, dates, found = self.unit, self.rows, self.dates, [*self.approved, *proposed]
        visiting = {
            each.staff_id for each in found if each.date in dates and each.unit_id == unit.pk
        } - rows.keys()
        found = [each for each in found if each.staff_id in rows or each.staff_id in visiting]
        if not found:
            return None
        counted = by_day(each for each in found if each.kind != NOTE and not each.set_aside)
        uncounted = defaultdict(list)
        for each in found:
            if (each.kind == NOTE or each.set_aside) and each.date in dates:
                uncounted[each.staff_id].append(each)
        rosters, in_force = self._published(frozenset(visiting))
        entered = entered_days(counted, self.first - WEEK, self.start)
        cells = PublishedCells(with_draft(rosters, self.draft), entered)

        def person(pk: int) -> LivedPerson:
            actuals = counted.get(pk, {})
            wanted = {*actuals, *(date for day in actuals.values() for each in day for date in each.weekend)}
            others = {
                date: [cell for cell in cells.on(pk, date) if cell.unit_id != unit.pk or date not in dates]
                for date in wanted
            }
            return LivedPerson(pk, actuals, others, uncounted[pk])

        named = {pk for each in found for pk in (each.unit_id, each.rostered_unit_id)}
        return Lived(
            unit.pk,
            unit.hospital.timezone,
            {row: person(pk) for pk, row in rows.items() if pk in counted or pk in uncounted},
            _visitors(unit, {pk: person(pk) for pk in visiting}) if visiting else (),
            in_force,
            dict(Unit.objects.filter(pk__in=named).values_list("pk", "name")),
        )

    def _read_published(
        self, visiting: frozenset[int]
    ) -> tuple[list[RosterDays], dict[int, dict[dt.date, Meaning]]]:
        rosters = published_rows({*self.rows, *visiting}, self.first - WEEK, self.last + WEEK)
        return rosters, _in_force(self.unit, rosters, self.rows, self.dates)


def _visitors(unit: Unit, people: Mapping[int, LivedPerson]) -> list[Visitor]:
    hosts = list(unit.groups.all())
    staff = Staff.objects.filter(pk__in=people).select_related("unit").prefetch_related("groups")
    return [
        Visitor(
            people[each.pk],
            each.name,
            each.unit.name,
            {group.pk: group.name for group in groups_in(hosts, list(each.groups.all()))},
        )
        for each in staff.order_by("name", "pk")
    ]


def _in_force(
    unit: Unit, rosters: Sequence[RosterDays], rows: Mapping[int, int], dates: Collection[dt.date]
) -> dict[int, dict[dt.date, Meaning]]:
    """What the unit has published for these dates, by position."""
    found: dict[int, dict[dt.date, Meaning]] = defaultdict(dict)
    for codes, lines in rosters:
        if codes.unit_id == unit.pk and any(date in dates for date in codes.problem.dates):
            known = meanings(codes.problem)
            for pk in lines.keys() & rows.keys():
                found[rows[pk]] |= zip(codes.problem.dates, map(known.__getitem__, lines[pk]), strict=True)
    return dict(found)
