"""The rules that keep a new version from moving a shift that has an actual, or adding work beside one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.codes.meanings import Meaning
from scheduling.codes.parts import LONGEST_HANDOVER, any_duty
from scheduling.rosters.grid.lived import LivedGrid
from scheduling.timeline.facts import PersonFacts
from scheduling.timeline.named_roles import code_worked
from scheduling.timeline.pieces import CALL_OUT, EXTRA, FLOAT, Cell, Recorded, parts_of
from solvers.problem import Problem
from solvers.rules import Request, Words, words

RECORDED = "now:recorded"  # the key of these rules


class Hold(NamedTuple):
    """What a cell may hold on a day that has actuals."""

    kind: str  # of the actual that is the reason
    kept: frozenset[str]  # the parts that must stay
    allowed: frozenset[str]  # those, and any other work or standby that may

    @property
    def reason(self) -> str:
        reasons = {EXTRA: _("Has an extra shift"), FLOAT: _("Floated to another unit")}
        return reasons.get(self.kind, _("Has recorded times"))


def holds_of(lived: LivedGrid, row: int, facts: PersonFacts) -> dict[int, Hold]:
    """By day. Leave, a sick call or a loan that comes later frees the cell, and brings rules of its own."""
    problem, found = lived.problem, {}
    published = lived.lived.published.get(row, {})
    for day, records in lived.days(lived.lived.people[row]):
        leave = facts.leave.get(day)
        is_away = (leave and not leave.part) or day in facts.reported_sick or day in facts.outside
        meaning = published.get(problem.dates[day])
        parts = parts_of([Cell(lived.lived.unit_id, meaning)], records) if meaning else []
        called_from = {each.code for each in records if each.kind == CALL_OUT}
        kept = {part.meaning.code for part in parts if part.actual or part.meaning.code in called_from}
        in_grid = {part.meaning.code for part in lived.own_parts(row, day)}
        for part in parts:  # The cell may catch up with a role that was handed over.
            if (code := code_worked(part.meaning.code, part.actual)) != part.meaning.code and code in in_grid:
                kept = kept - {part.meaning.code} | {code}
        allowed = {
            part.meaning.code
            for part in parts
            if part.meaning.code in in_grid and not any(clashes(each, part.meaning) for each in records)
        }
        kinds = [each.kind for each in records if each.rostered_unit_id or not kept] or [CALL_OUT]
        if not is_away or any(each.kind == EXTRA and each.is_worked for each in records):
            kept = set() if is_away else kept & problem.code_index.keys()
            if kept or any(each.is_worked for each in records):
                found[day] = Hold(kinds[0], frozenset(kept), frozenset(allowed | kept))
    return found


def clashes(actual: Recorded, part: Meaning) -> bool:
    """Whether an extra shift or a float is at the time of some other work, beyond a handover."""
    ours, theirs = actual.clock, part.shift.clock if part.shift else None
    if actual.kind not in (EXTRA, FLOAT) or "standby" in (part.kind, actual.meaning.kind):
        return False
    if not (ours and theirs and actual.is_worked):
        return False
    shared = min(ours[1], theirs[1]) - max(ours[0], theirs[0])
    return shared > LONGEST_HANDOVER or shared in (ours[1] - ours[0], theirs[1] - theirs[0])


def hold_rules(problem: Problem, row: int, holds: dict[int, Hold]) -> Iterator[Request]:
    days = defaultdict(list)
    for day, hold in sorted(holds.items()):
        days[hold].append(problem.dates[day])
    for hold, dates in days.items():
        label, staff = hold.reason, (problem.staff[row].name,)
        if hold.kept:
            if want := _words(problem, fitting_codes(problem, hold)):
                yield Request(label=label, key=RECORDED, staff=staff, days=words(dates), want=want)
        elif avoid := _other_work(problem, hold.allowed):
            yield Request(label=label, key=RECORDED, staff=staff, days=words(dates), avoid=avoid)


def fitting_codes(problem: Problem, hold: Hold) -> list[str]:
    """The codes that have all that must stay, and no other work than may."""
    found = []
    for index, code in enumerate(problem.codes):
        parts = problem.part_minutes.get(index, (index,))
        if hold.kept <= {problem.codes[part] for part in parts if problem.shift_of[part]} <= hold.allowed:
            found.append(code)
    return found


def _words(problem: Problem, codes: Sequence[str]) -> Words:
    return tuple(word for code in codes for word in problem.exactly(code))


def _other_work(problem: Problem, allowed: frozenset[str]) -> Words:
    if not allowed:
        return any_duty(problem)
    return tuple(
        code
        for index, code in enumerate(problem.codes)
        if problem.shift_of[index] and index not in problem.part_minutes and code not in allowed
    )
