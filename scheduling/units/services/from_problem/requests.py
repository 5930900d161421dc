"""Turns a problem's requests for named people into leave, wishes, standing limits and allowed subunits."""

from decimal import Decimal
from typing import Any

from scheduling.models.periods import spans
from scheduling.models.requests import Request
from scheduling.models.staff import Staff, StandingLimit
from scheduling.models.units import Duty, Shift, Subunit
from scheduling.units.services.from_problem.rows import StoredRows
from solvers import rules
from solvers.problem import WEEKDAYS


def store_requests(rows: StoredRows) -> set[int]:
    """Stores the requests, and returns the indexes of the problem's rules that they replace."""
    taken: set[int] = set()
    requests: list[Request] = []
    limits: list[StandingLimit] = []
    allowed: dict[Staff, list[Subunit]] = {}
    for place, rule in enumerate(rows.problem.rules):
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
    link = Staff.subunits.through
    link.objects.bulk_create(
        link(staff=person, subunit=s) for person, subunits in allowed.items() for s in subunits
    )
    return taken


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
    if rows.codes(unwanted) == rows.duties.keys():
        return {"kind": Request.Kind.OFF}
    for kind, cells in ((Request.Kind.AVOID, unwanted), (Request.Kind.WANT, ~unwanted)):
        if work := rows.work(cells):
            return {"kind": kind, "duty" if isinstance(work, Duty) else "shift": work}
    return None


def _limits(rows: StoredRows, rule: rules.Request, people: list[Staff]) -> list[StandingLimit]:
    if not rule.hard or rule.avoid is None or rule.days == () or not set(rule.days or ()) <= set(WEEKDAYS):
        return []
    barred = rows.codes(rows.problem.unwanted(rule))
    shift: Shift | None = None
    if barred != rows.duties.keys() or rule.days is None:
        shift = next((rows.duties[code].shift for code in barred if code in rows.duties), None)
        if shift is None or barred != {code for code, duty in rows.duties.items() if duty.shift == shift}:
            return []
    weekdays = sorted({WEEKDAYS.index(day) for day in rule.days or ()})
    return [StandingLimit(staff=person, shift=shift, weekdays=weekdays) for person in people]


def _allowed_subunits(rows: StoredRows, rule: rules.Request) -> list[Subunit]:
    """The subunits that remain allowed, if the rule forbids whole subunits on every day."""
    if not rule.hard or rule.avoid is None or rule.days is not None:
        return []
    codes = rows.codes(rows.problem.unwanted(rule))
    barred = {duty.subunit for code, duty in rows.duties.items() if code in codes} - {None}
    if not codes or codes != {code for code, duty in rows.duties.items() if duty.subunit in barred}:
        return []
    return [subunit for subunit in rows.subunits.values() if subunit not in barred]
