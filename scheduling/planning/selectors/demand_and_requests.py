"""The rules that follow from a unit's own rows: demand, absences, requests and standing limits."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduling.catalogue.facts import Member
from scheduling.codes.days import KnownDay
from scheduling.codes.demand_keys import DemandKey
from scheduling.codes.parts import is_during
from scheduling.models import requests
from scheduling.models.demand import DemandSetting
from scheduling.models.staff import Staff
from scheduling.models.units import Duty, Shift
from scheduling.timeline.history import local_code
from scheduling.timeline.team import PeriodTeam
from scheduling.units.selectors.demand import DemandTarget, demand_by_date
from scheduling.units.selectors.demand_spans import Hours, Span, Work
from scheduling.units.selectors.vocabulary import UnitCells, ref_of, solver_shift
from solvers.problem import WEEKDAYS, Problem
from solvers.rules import Cover, Request, Rule, Words, words

Kind = requests.Request.Kind


def demand_rules(problem: Problem, team: PeriodTeam, setting: DemandSetting) -> Iterator[Rule]:
    for need, level, dates in demand_by_date(setting, problem.dates, problem.holidays):
        cover = cover_for(problem, team, need, dates)
        if isinstance(need.work, Span) and not cover.of:
            continue  # No shift has these hours any more. The Run page asks for that to be mended.
        hard, ideal, over = _labels(need)
        if level.minimum or level.maximum is not None:
            yield replace(cover, label=hard, min=level.minimum or 0, max=level.maximum)
        if level.ideal is None:
            continue
        if level.ideal > (level.minimum or 0):
            yield replace(cover, label=ideal, min=level.ideal, weight=float(setting.short_weight))
        if setting.over_weight and level.ideal != level.maximum:
            yield replace(cover, label=over, max=level.ideal, weight=float(setting.over_weight))


def cover_for(problem: Problem, team: PeriodTeam, need: DemandTarget, dates: Sequence[dt.date]) -> Cover:
    """The rule that counts a row of the demand on these dates, as yet without its limits."""
    return Cover(
        of=_counted_cells(team.cells, need.work),
        days=_day_selector(problem, dates),
        staff=_counted(problem, team, need),
        key=_demand_key(need),
    )


def _labels(need: DemandTarget) -> tuple[str, ...]:
    """The names of a row's rules: for its limits, for too few against its ideal, and for too many."""
    over = _("No more than the ideal")
    if need.is_head_count:
        labels = _("Staffing"), _("Ideal staffing"), over
    else:
        group = {"group": need.group}
        labels = _("Skill mix: {group}").format(**group), _("Ideal skill mix: {group}").format(**group), over
    return tuple(f"{label}, {need.work}" for label in labels) if isinstance(need.work, Hours) else labels


def _counted_cells(cells: UnitCells, work: Work) -> Words:
    if isinstance(work, Span):
        shifts = work.among(shift for shift in cells.shifts if cells.selector(shift))
        return sum(map(cells.selector, shifts), ())
    return cells.selector(work)


def personal_rules(team: PeriodTeam) -> Iterator[Rule]:
    for person, member in zip(team.staff, team.members, strict=True):
        for rule in (
            *_absences(team, person, member),
            *_requests(team, member),
            *_limits(team, person),
        ):
            yield replace(rule, staff=(member.name,))


def _absences(team: PeriodTeam, person: Staff, member: Member) -> Iterator[Rule]:
    dates: dict[str, list[dt.date]] = defaultdict(list)
    for day in sorted(member.outside.intersection(range(team.days))):
        dates[team.outside_code(person, day)].append(team.date(day))
    for code, days in dates.items():
        yield Request(label=team.rests[code].name, want=(code,), days=words(days), key="absence")


def _requests(team: PeriodTeam, member: Member) -> Iterator[Rule]:
    # An approved extension overlaps the request that it extends, and the days that they share count once.
    # Requests from a problem file have no decision date, and count each time, as they do in the file.
    counted: dict[tuple[object, ...], set[dt.date]] = defaultdict(set)
    for request in sorted(team.requests[member.staff_id], key=lambda each: each.was_asked_for):
        alike = counted[request.kind, request.target, request.part, request.is_hard, request.weight]
        dates = request.days(team.start, team.date(team.days - 1))
        if request.was_asked_for:
            dates = [date for date in dates if date not in alike]
        alike.update(dates)
        days = words(date for date in dates if (date - team.start).days not in member.outside)
        if not days:
            continue
        weight = team.cells.unit.wish_weight if request.weight is None else request.weight
        rule = Request(
            label=str(request) if request.is_hard else _("Wishes"),
            days=days,
            weight=None if request.is_hard else float(weight),
            key=f"request:{request.pk}",
        )
        if request.kind == Kind.LEAVE and request.rest and request.part:
            yield replace(rule, want=(team.half_day_code(request.rest),))
            if during := _duties_during(team.cells, request.part):
                yield replace(rule, avoid=during)
        elif request.kind == Kind.LEAVE and request.rest:
            yield replace(rule, want=(team.leave_code(request.rest),))
        elif request.kind == Kind.OFF:
            standby = team.cells.standby
            yield replace(rule, avoid=("work", *standby)) if standby else replace(rule, want=("rest",))
        elif request.combination:
            if code := words(filter(None, [team.cells.combinations.get(request.combination)])):
                yield replace(rule, want=code) if request.kind == Kind.WANT else replace(rule, avoid=code)
        elif work := request.duty or request.shift:
            cells = _local_work(team.cells, work)
            yield replace(rule, want=cells) if request.kind == Kind.WANT else replace(rule, avoid=cells)


def _duties_during(cells: UnitCells, part_of_day: str) -> Words:
    return cells.with_roles(duty for duty in cells.duties if is_during(solver_shift(duty.shift), part_of_day))


def _limits(team: PeriodTeam, person: Staff) -> Iterator[Rule]:
    cells = team.cells
    for limit in team.limits[person.pk]:
        yield Request(
            label=_("Standing limit: {limit}").format(limit=limit),
            avoid=_local_work(cells, limit.shift) if limit.shift else ("work", *cells.standby),
            days=tuple(WEEKDAYS[day] for day in limit.weekdays) or None,
            weight=None if limit.must else float(cells.unit.wish_weight),
            key=f"limit:{limit.pk}",
        )
    # A borrowed person's subunits limit them here only if some have the same codes as this unit's.
    allowed = {subunit.code for subunit in team.subunits[person.pk]} & {
        subunit.code for subunit in cells.subunits
    }
    if allowed and (shut := [d for d in cells.duties if d.subunit and d.subunit.code not in allowed]):
        yield Request(label=_("Only in their own subunits"), avoid=cells.with_roles(shut), key="subunits")


def _local_work(cells: UnitCells, work: Duty | Shift) -> Words:
    """The selector for a shift or duty here. A borrowed person's own unit's shift maps to the nearest one."""
    if work.unit_id == cells.unit.pk:
        return cells.selector(work)
    shift = work.shift if isinstance(work, Duty) else work
    if shift.is_night:
        return cells.nights
    nearest = local_code(KnownDay(work.unit_id, work.code, solver_shift(shift)), cells)
    return next((cells.selector(duty.shift) for duty in cells.duties if duty.code == nearest), ())


def _demand_key(need: DemandTarget) -> str:
    hours = str(need.work) if isinstance(need.work, Hours) else ""
    return str(DemandKey(need.group.pk if need.group else None, need.group_excluded, hours))


def _counted(problem: Problem, team: PeriodTeam, need: DemandTarget) -> Words | None:
    if need.group is None:
        return None
    members = team.selectors.get(ref_of(need.group), ())
    if not need.group_excluded:
        return members
    excluded = set(problem.people(members))
    return tuple(member.name for member in team.members if member.row not in excluded) if excluded else None


def _day_selector(problem: Problem, dates: Sequence[dt.date]) -> Words | None:
    """The shortest day selector for these dates."""
    if len(dates) == problem.days:
        return None
    weekdays = tuple(WEEKDAYS[day] for day in sorted({date.weekday() for date in dates}))
    return weekdays if len(problem.day_list(weekdays)) == len(dates) else words(dates)
