"""The rules for leave, and for days on which people cannot work, that a roster's own problem lacks."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from scheduling.codes.days import LeaveDay
from scheduling.codes.parts import (
    AFTERNOON_BEGINS,
    MORNING,
    MORNING_ENDS,
    any_duty,
    duties_during,
    half_day_code,
)
from scheduling.codes.roles import role_codes
from scheduling.timeline.facts import PersonFacts, days_on
from solvers.problem import WEEKDAYS, Problem
from solvers.rules import Request, Rule, Waiver, Words, words

# The keys of these rules.
LEAVE, ELSEWHERE, SICK, CANNOT_WORK = "now:leave", "now:elsewhere", "now:sick", "now:cannot_work"

HeldLeave = Mapping[tuple[int, int], str]  # the fixed rest in each cell that has one, by position and day


def rest_code(problem: Problem, leave: LeaveDay) -> str | None:
    """The code of the rest that stands for this leave. None for half a day that the problem lacks."""
    return half_day_code(problem, leave.code) if leave.part else leave.code


def may_stand(problem: Problem, held: HeldLeave, cells: Iterable[tuple[int, int]]) -> Iterator[Request]:
    """Grants the leave in these cells without asking for it, so that each is marked only as replaced."""
    for row, day in sorted(cells):
        name, date = problem.staff[row].name, problem.dates[day]
        waived = (Waiver(date, name),)
        yield Request(key=LEAVE, staff=(name,), days=words(date), want=(held[row, day],), waived=waived)


def without_withdrawn_leave(
    problem: Problem, rules: Iterable[Rule], people: Sequence[PersonFacts], held: HeldLeave
) -> Iterator[Rule]:
    """The rules, less leave that other leave has replaced, or that is neither booked nor in its cell."""
    for rule in rules:
        is_booked = (rule.key or "").startswith("request:")
        is_grant = (is_booked or rule.key is None) and problem.granted_rest(rule) is not None
        if not (
            isinstance(rule, Request) and rule.want and is_grant and len(problem.people(rule.staff)) == 1
        ):
            yield rule
            continue
        (row,), code, days = problem.people(rule.staff), rule.want[0], problem.day_list(rule.days)
        leave = people[row].leave
        kept = [
            day
            for day in days
            if (
                rest_code(problem, leave[day]) == code
                if day in leave and leave[day].is_booked
                else not is_booked or held.get((row, day)) == code
            )
        ]
        if len(kept) == len(days) or not people[row].staff_id:
            yield rule
        elif kept:
            yield replace(rule, days=words(problem.dates[day] for day in kept))


class Commitments:
    """Makes the rules. Standing limits have no dates, so new ones hold from today, the day `first_open`."""

    def __init__(
        self,
        problem: Problem,
        rules: Iterable[Rule],
        held: HeldLeave,
        first_open: int,
        replaced: Container[tuple[int, int]] = (),
    ) -> None:
        self.problem, self.held, self.first_open, self.replaced = problem, held, first_open, replaced
        self.musts: dict[int, list[Request]] = defaultdict(list)
        for rule in rules:
            if isinstance(rule, Request) and rule.hard and not (rule.key or "").startswith("rule:"):
                for row in problem.people(rule.staff):
                    self.musts[row].append(rule)

    def never_days(self, row: int, facts: PersonFacts) -> list[int]:
        """The days that a person's limits rule out: up to today, by those that the roster was made with."""
        limits = (rule for rule in self.musts[row] if (rule.key or "").startswith("limit:"))
        then = {
            WEEKDAYS.index(day) for rule in limits if "work" in (rule.avoid or ()) for day in rule.days or ()
        }
        start, days = self.problem.start, self.problem.days
        now = [day for day in days_on(facts.never, start, days) if day >= self.first_open]
        return [*days_on(then, start, days), *now]

    def rules(self, row: int, facts: PersonFacts) -> Iterator[Request]:
        problem, name = self.problem, self.problem.staff[row].name
        wanted: dict[tuple[str, str, bool, Words], list[int]] = defaultdict(list)
        for key, why, is_wanted, cells, day in self._asked(row, facts):
            if 0 <= day < problem.days and cells:
                wanted[key, why, is_wanted, cells].append(day)
        if not wanted:
            return
        ruled_out = np.zeros((problem.days, len(problem.codes)), bool)
        granted = set()
        for rule in self.musts[row]:
            ruled_out[list(problem.day_list(rule.days))] |= problem.unwanted(rule)
            granted |= {(rule.want, day) for day in problem.day_list(rule.days)}
        for (key, why, is_wanted, cells), days in wanted.items():
            rule = Request(label=why, key=key, staff=(name,))
            rule = replace(rule, want=cells) if is_wanted else replace(rule, avoid=cells)
            unwanted = problem.unwanted(rule)
            new = [
                day
                for day in days
                if ((cells, day) not in granted if is_wanted else (unwanted & ~ruled_out[day]).any())
            ]
            if new:
                ruled_out[new] |= unwanted
                yield replace(rule, days=words(problem.dates[day] for day in new))

    def _asked(self, row: int, facts: PersonFacts) -> Iterator[tuple[str, str, bool, Words, int]]:
        """Each key and reason, whether its codes are wanted or to be avoided, those codes, and the day."""
        problem, everything = self.problem, any_duty(self.problem)
        for day, leave in facts.leave.items():
            if (row, day) in self.replaced:
                why, code = _("%s, booked since the roster was made") % leave.name, rest_code(problem, leave)
                if code is not None and code in problem.fixed_rests:
                    yield LEAVE, why, True, (code,), day
                else:
                    yield LEAVE, why, False, (self.held[row, day],), day
            elif (
                code := self.held.get((row, day))
                if self._holds(row, day, leave)
                else self._code_to_show(leave)
            ):
                yield LEAVE, leave.name, True, (code,), day
            if leave.part:
                yield LEAVE, _half_day_title(leave), False, duties_during(problem, leave.part), day
            else:
                yield LEAVE, leave.name, False, everything, day
        for day, why in facts.outside.items():
            yield ELSEWHERE, why, False, everything, day
        for day, known in facts.elsewhere.items():
            if known.shift:
                yield ELSEWHERE, _("Works in another unit"), False, everything, day
        for day in sorted(facts.reported_sick):
            yield SICK, _("Reported sick"), False, everything, day
        for day, why in facts.must_be_off.items():
            yield CANNOT_WORK, why, False, everything, day
        for day in days_on(facts.never, problem.start, problem.days):
            if day >= self.first_open:
                yield CANNOT_WORK, facts.never[(problem.start.weekday() + day) % 7], False, everything, day
        for ban in facts.bans:
            shifts = zip(problem.codes, problem.shift_of, strict=True)
            single = (pair for index, pair in enumerate(shifts) if index not in problem.part_minutes)
            codes = tuple(code for code, shift in single if shift and shift.code == ban.code)
            codes = codes or (ban.code,) * (ban.code in problem.code_index)
            roles = (code for code, role in role_codes(problem).items() if role.duty in codes)
            codes = tuple(dict.fromkeys((*codes, *roles)))
            for day in ban.days:
                if day >= self.first_open or not ban.is_standing:
                    yield CANNOT_WORK, ban.why, False, codes, day

    def _holds(self, row: int, day: int, leave: LeaveDay) -> bool:
        code = rest_code(self.problem, leave)
        return code is not None and self.held.get((row, day)) == code

    def _code_to_show(self, leave: LeaveDay) -> str | None:
        """The code that a cell needs for this leave to be paid. For unpaid leave, any free day will do."""
        code = rest_code(self.problem, leave)
        return code if leave.minutes and code in self.problem.fixed_rests else None


def _half_day_title(leave: LeaveDay) -> str:
    if leave.part == MORNING:
        words, minute = _("%(leave)s in the morning, so no work before %(time)s"), MORNING_ENDS
    else:
        words, minute = _("%(leave)s in the afternoon, so no work after %(time)s"), AFTERNOON_BEGINS
    return words % {"leave": leave.name, "time": f"{minute // 60:02}:{minute % 60:02}"}
