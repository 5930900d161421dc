"""Reduces a roster's problem to the figures from which a `Plan` is read.

They are stored, so they hold no person's name and no translated text.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple
from typing import Any

from scheduling.codes.colours import shift_tones
from scheduling.codes.demand_keys import demand_key
from scheduling.codes.roles import role_codes
from scheduling.rosters.grid.agency import Booking, counts_towards, gap_codes
from scheduling.rosters.grid.groups import groups_of
from scheduling.rosters.grid.unfilled import may_work
from scheduling.rosters.needs.places import places_for
from scheduling.rosters.needs.plan import ANYONE, Plan, Who
from solvers.problem import Problem
from solvers.rules import Cover

FORMAT = 1  # Stored figures of another format are made again.

Figures = dict[str, Any]


def is_read(stored_rule: Mapping[str, Any]) -> bool:
    """Whether the figures depend on this rule of a stored problem. The others need not be parsed."""
    is_standing = stored_rule.get("weight") is None and stored_rule.get("days") is None
    return bool(stored_rule["rule"] == "cover" or (stored_rule["rule"] == "request" and is_standing))


def figures_of(problem: Problem, bookings: Sequence[Booking], group_names: Mapping[int, str]) -> Figures:
    """`group_names` are those of the unit's groups, by id."""
    rows = _rows_of_demand(problem)
    lines = [_line(problem, rules, group_names) for rules in rows]
    for line in lines:
        line["is_split"] = _is_split(line, lines)
    figures: Figures = {
        "format": FORMAT,
        "shifts": [astuple(shift) for shift in problem.shifts],
        "tones": {code: tone.name for code, tone in shift_tones(problem.shifts).items()},
        "works": list(_works(problem)),
        "parts": {duty.code: duty.parts for duty in problem.duties if duty.parts},
        "lines": lines,
        "fillers": _fillers(problem, lines),
        "closed": _closed(problem),
        "bookings": [
            (each.id, each.day, each.code, _lines_of_booking(problem, rows, each)) for each in bookings
        ],
    }
    return figures | _needed(Plan(problem.start, figures), problem.days)


def _rows_of_demand(problem: Problem) -> list[list[Cover]]:
    """The rules that ask for people, with those together that count the same."""
    rows: dict[object, list[Cover]] = defaultdict(list)
    for rule in problem.rules:
        if isinstance(rule, Cover) and rule.min and problem.day_list(rule.days) and _codes(problem, rule):
            people = None if rule.staff is None else problem.people(rule.staff)
            who = (demand_key(rule).group_id, rule.staff) if people == () else None
            rows[problem.cells(rule.of).tobytes(), people, who].append(rule)
    return list(rows.values())


def _codes(problem: Problem, rule: Cover) -> list[str]:
    counted = problem.cells(rule.of)
    return gap_codes(problem, rule) or [problem.codes[code] for code in problem.part_minutes if counted[code]]


def _line(problem: Problem, rules: Sequence[Cover], group_names: Mapping[int, str]) -> Figures:
    rule, roles = min(rules, key=lambda each: bool(demand_key(each).group_id)), role_codes(problem)
    minimum, ideal, codes = [0] * problem.days, [0] * problem.days, _codes(problem, rule)
    for each in rules:
        for day in problem.day_list(each.days):
            ideal[day] = max(ideal[day], each.min)
            minimum[day] = max(minimum[day], each.min if each.hard else 0)
    hours = dict.fromkeys(demand_key(each).hours for each in rules)
    return {
        "codes": codes,
        "held": [code for code, counts in zip(problem.codes, problem.cells(rule.of), strict=True) if counts],
        "people": None if rule.staff is None else problem.people(rule.staff),
        "who": _who(problem, rule, group_names),
        "hours": ", ".join(sorted(hours)) if all(hours) else "",
        "role": roles[codes[0]].name if roles.keys() >= set(codes) else "",
        "minimum": minimum,
        "ideal": ideal,
    }


def _who(problem: Problem, rule: Cover, group_names: Mapping[int, str]) -> Who:
    key = demand_key(rule)
    if rule.staff is None and key.group_id not in group_names:
        return ANYONE
    groups = {name for person in problem.staff for name in person.groups}
    if rule.staff and groups.issuperset(rule.staff):
        return Who(rule.staff, group_id=key.group_id)
    if key.group_id and key.group_id in group_names:
        return Who((group_names[key.group_id],), key.group_excluded, key.group_id)
    others = sorted(set(range(len(problem.staff))).difference(problem.people(rule.staff)))
    group = next((name for name, rows in groups_of(problem).items() if rows == others), None)
    return Who((group,), True) if group else Who(is_by_name=True)


def _is_split(line: Figures, lines: Sequence[Figures]) -> bool:
    """Whether groups that share nobody ask, on the same work, for as many as a line of everyone does."""
    if line["people"] is not None:
        return False
    taken: set[int] = set()
    asked = 0
    alike = (each for each in lines if each["people"] and each["codes"] == line["codes"])
    for part in sorted(alike, key=lambda each: -sum(each["ideal"])):
        if taken.isdisjoint(part["people"]):
            taken.update(part["people"])
            asked += sum(part["ideal"])
    return bool(asked >= sum(line["ideal"]))


def _works(problem: Problem) -> Iterator[tuple[str, int, int, str, str, str]]:
    """A day of several parts is among them too, for demand that counts nothing else."""
    roles, subunits = role_codes(problem), {duty.code: duty.subunit for duty in problem.duties}
    for code, shift, minutes in zip(problem.codes, problem.shift_of, problem.minutes.tolist(), strict=True):
        if shift:
            plain, role = (roles[code].duty, roles[code].name) if code in roles else (code, "")
            yield code, problem.shifts.index(shift), minutes, plain, role, subunits.get(code) or ""


def _fillers(problem: Problem, lines: Sequence[Figures]) -> list[tuple[str, tuple[int, ...], bool]]:
    outsider, allowed = len(problem.staff), may_work(problem).tolist()
    counted = []
    for line in lines:
        people = range(outsider) if line["people"] is None else line["people"]
        counted.append({*people, outsider} if len(people) in (0, outsider) else set(people))
    found: dict[tuple[str, tuple[int, ...]], bool] = defaultdict(bool)
    for index, code in enumerate(problem.codes):
        numbers = [number for number, line in enumerate(lines) if code in line["codes"]]
        for row in range(outsider + 1) if numbers else ():
            if filled := tuple(number for number in numbers if row in counted[number]):
                found[code, filled] |= allowed[row][index]
    return [(code, filled, is_allowed) for (code, filled), is_allowed in found.items()]


def _closed(problem: Problem) -> dict[str, list[int]]:
    days: dict[str, set[int]] = defaultdict(set)
    for rule in problem.rules:
        if isinstance(rule, Cover) and rule.hard and rule.max == 0 and rule.staff is None:
            for code in gap_codes(problem, rule):
                days[code].update(problem.day_list(rule.days))
    return {code: sorted(found) for code, found in days.items()}


def _lines_of_booking(problem: Problem, rows: Sequence[Sequence[Cover]], booking: Booking) -> list[int]:
    return [
        number
        for number, rules in enumerate(rows)
        if any(counts_towards(problem, rule, booking) for rule in rules)
    ]


def _needed(plan: Plan, days: int) -> Figures:
    """The shifts that each kind of day needs, and each day's kind."""
    kinds: dict[object, int] = {}
    needed, by_day = list[object](), list[int]()
    for day in range(days):
        minimum = {line.number: line.minimum[day] for line in plan.lines if line.minimum[day]}
        ideal = {line.number: line.ideal[day] for line in plan.lines if line.ideal[day]}
        closed = plan.closed_on(day)
        if (kind := (tuple(minimum.items()), tuple(ideal.items()), closed)) not in kinds:
            kinds[kind] = len(needed)
            places = places_for(plan, closed, minimum, ideal)
            needed.append([(each.code, sorted(each.lines), each.is_minimum) for each in places])
        by_day.append(kinds[kind])
    return {"needed": needed, "kind_of_day": by_day}
