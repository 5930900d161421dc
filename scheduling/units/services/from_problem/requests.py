"""Turns a problem's requests for named people into leave, wishes, standing limits and allowed subunits."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from scheduling.codes.parts import AFTERNOON, MORNING, any_duty, duties_during
from scheduling.models.periods import spans
from scheduling.models.requests import Request
from scheduling.models.staff import Staff, StandingLimit
from scheduling.models.units import Duty, Shift, Subunit
from scheduling.units.services.from_problem.rows import StoredRows
from scheduling.units.services.leave_hours import fix_leave_hours
from solvers import rules
from solvers.problem import WEEKDAYS, ProblemError


def store_requests(rows: StoredRows, stored: Collection[int] = ()) -> set[int]:
    """Stores the requests, and returns the indexes of the problem's rules that they replace.

    `stored` are the indexes of the rules that the unit has already.
    """
    requests, taken = _half_days(rows)
    limits: list[StandingLimit] = []
    allowed: dict[Staff, list[Subunit]] = {}
    for place, rule in enumerate(rows.problem.rules):
        if place in stored or place in taken:
            continue
        if not isinstance(rule, rules.Request) or not (people := _named_people(rows, rule)):
            continue
        if dated := _requests(rows, rule, people):
            requests += dated
        elif standing := _limits(rows, rule, people):
            limits += standing
        elif (subunits := _allowed_subunits(rows, rule)) and allowed.keys().isdisjoint(people):
            allowed |= dict.fromkeys(people, subunits)
        else:
            continue
        taken.add(place)
    Request.objects.bulk_create(requests)
    StandingLimit.objects.bulk_create(limits)
    fix_leave_hours({request.staff_id for request in requests}, rows.problem.start, rows.problem.dates[-1])
    link = Staff.subunits.through
    link.objects.bulk_create(
        link(staff=person, subunit=s) for person, subunits in allowed.items() for s in subunits
    )
    return taken


def _half_days(rows: StoredRows) -> tuple[list[Request], set[int]]:
    """The half days of leave, and the indexes of the rules that grant them and keep them free."""
    problem = rows.problem
    halves = {problem.code_index[rest.code]: rest for rest in problem.rests if rest.half_of}
    requests: list[Request] = []
    taken: set[int] = set()
    for place, rule in enumerate(problem.rules):
        half = halves.get(problem.granted_rest(rule) or 0)
        if half is None or not isinstance(rule, rules.Request):
            continue
        part, places = _part_of_day(rows, rule, taken)
        if not part:
            fault = _(
                "Half a day of leave needs a hard request for the same people and days "
                "that avoids exactly the morning's duties, or the afternoon's."
            )
            raise ProblemError(f"rules[{place}]: {fault}")
        taken |= {place, *places}
        meaning = {"kind": Request.Kind.LEAVE, "rest": rows.rests[half.half_of or ""], "part": part}
        people = [rows.staff[problem.staff[row].name] for row in problem.people(rule.staff)]
        requests += _dated(rows, rule, people, meaning)
    return requests, taken


def _part_of_day(rows: StoredRows, grant: rules.Request, taken: set[int]) -> tuple[str, list[int]]:
    """Which half of the day is leave, and the index of the rule that says so. Empty if none does."""
    problem = rows.problem
    during = {part: problem.cells(duties_during(problem, part)) for part in (MORNING, AFTERNOON)}
    for place, rule in enumerate(problem.rules):
        if not isinstance(rule, rules.Request) or not rule.hard or rule.waived or place in taken:
            continue
        if (rule.staff, rule.days) == (grant.staff, grant.days):
            for part, cells in during.items():
                if (problem.unwanted(rule) == cells).all():
                    return part, [place]
    return next((part for part, cells in during.items() if not cells.any()), ""), []


def _named_people(rows: StoredRows, rule: rules.Request) -> list[Staff]:
    """The people whom the rule names.

    Empty for a rule on everyone or a group, which should bind newcomers too.
    """
    if rule.waived or rule.weight == 0 or any(name in rows.groups for name in rule.staff or ()):
        return []
    return [rows.staff[name] for name in dict.fromkeys(rule.staff or ())]


def _requests(rows: StoredRows, rule: rules.Request, people: list[Staff]) -> list[Request]:
    meaning = _meaning(rows, rule)
    if meaning is None or rule.days is None or not set(rule.days).isdisjoint((*WEEKDAYS, "holiday")):
        return []
    if len(people) > 1 and meaning["kind"] != Request.Kind.LEAVE:
        return []  # It is the unit's policy, such as who is qualified, and would swamp the leave grid.
    return _dated(rows, rule, people, meaning)


def _dated(
    rows: StoredRows, rule: rules.Request, people: list[Staff], meaning: dict[str, Any]
) -> list[Request]:
    weight = None if rule.hard else Decimal(f"{rule.weight:.3f}")
    shared = {"must": rule.hard, "weight": weight, "note": rule.label or "", **meaning}
    dates = [rows.problem.dates[day] for day in rows.problem.day_list(rule.days)]
    return [
        Request(staff=person, first_day=first, last_day=last, **shared)
        for person in people
        for first, last in spans(dates)
    ]


def _meaning(rows: StoredRows, rule: rules.Request) -> dict[str, Any] | None:
    """The fields of a request row that forbids exactly the same codes as the rule, or None if no row can."""
    if rule.hard and rule.want and len(rule.want) == 1 and rule.want[0] in rows.rests:
        return {"kind": Request.Kind.LEAVE, "rest": rows.rests[rule.want[0]]}
    unwanted = rows.problem.unwanted(rule)
    if (unwanted == rows.problem.cells(any_duty(rows.problem))).all():
        return {"kind": Request.Kind.OFF}
    for kind, cells in ((Request.Kind.AVOID, unwanted), (Request.Kind.WANT, ~unwanted)):
        if work := rows.work(cells):
            return {"kind": kind, "duty" if isinstance(work, Duty) else "shift": work}
        if cells.sum() == 1 and (day := rows.combinations.get(*rows.codes(cells))):
            return {"kind": kind, "combination": day}
    return None


def _limits(rows: StoredRows, rule: rules.Request, people: list[Staff]) -> list[StandingLimit]:
    if not rule.hard or rule.avoid is None or rule.days == () or not set(rule.days or ()) <= set(WEEKDAYS):
        return []
    barred = rows.codes(rows.problem.unwanted(rule))
    shift: Shift | None = None
    if barred != rows.codes_with(rows.duties.values()) or rule.days is None:
        shift = next((rows.duties[code].shift for code in barred if code in rows.duties), None)
        if shift is None or barred != rows.codes_with(d for d in rows.duties.values() if d.shift == shift):
            return []
    weekdays = sorted({WEEKDAYS.index(day) for day in rule.days or ()})
    return [StandingLimit(staff=person, shift=shift, weekdays=weekdays) for person in people]


def _allowed_subunits(rows: StoredRows, rule: rules.Request) -> list[Subunit]:
    """The subunits that remain allowed, if the rule forbids whole subunits on every day."""
    if not rule.hard or rule.avoid is None or rule.days is not None:
        return []
    codes = rows.codes(rows.problem.unwanted(rule))
    barred = {duty.subunit for code, duty in rows.duties.items() if code in codes} - {None}
    if not codes or codes != rows.codes_with(d for d in rows.duties.values() if d.subunit in barred):
        return []
    return [subunit for subunit in rows.subunits.values() if subunit not in barred]
