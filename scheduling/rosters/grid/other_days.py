"""Puts the days that people have in other rosters into one roster's codes."""

from contextlib import suppress
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduling.catalogue.clock import span_of
from scheduling.catalogue.vocabulary import NIGHT, Term, Vocabulary
from scheduling.codes.days import KnownDay, distance
from scheduling.codes.parts import JOIN, CodeError, with_parts
from scheduling.codes.roles import without_roles
from scheduling.timeline.facts import PersonFacts
from solvers import limits
from solvers.problem import OFF, Duty, Person, Problem, Shift


class OtherDays:
    """Adds codes to `problem` as they are needed. They come last, so a grid's indices stay as they are.

    A shift that the roster has no equal of gets a code of its own, with its real times. Without
    `keeps_real_times`, it becomes the nearest of the roster's duties instead.
    """

    def __init__(self, problem: Problem, unit_id: int, keeps_real_times: bool) -> None:
        self.problem, self.unit_id, self.keeps_real_times = problem, unit_id, keeps_real_times
        self.own = [
            (duty, shift)
            for duty, shift in zip(problem.duties, problem.shift_of[problem.first_duty :], strict=True)
            if shift and not duty.parts
        ]
        self.added: dict[Shift, Duty] = {}  # each added shift, with the roster's nearest duty
        self._codes: dict[KnownDay, str] = {}
        self._seen: dict[
            int, tuple[KnownDay, str]
        ] = {}  # by id: thousands of cells share a few, slow to hash

    def person(self, person: Person, facts: PersonFacts) -> Person:
        """The person with the days before, beside and after the period as they are published now."""
        before = tuple(map(self.code, facts.before))
        return replace(
            person,
            history=person.history[: max(0, len(person.history) - len(before))] + before,
            elsewhere=tuple(
                (self.problem.dates[day], self.code(known)) for day, known in facts.elsewhere.items()
            ),
            future=tuple(map(self.code, facts.after)),
            contract=facts.contract,
        )

    def code(self, day: KnownDay) -> str:
        if id(day) not in self._seen:
            if day not in self._codes:
                self._codes[day] = self._duty(day, day.shift) if day.shift else self._rest(day)
            self._seen[id(day)] = day, self._codes[day]
        return self._seen[id(day)][1]

    def vocabulary(self, words: Vocabulary) -> Vocabulary:
        """The same words, in which rules also find the added shifts."""
        cells = dict(words.cells)
        for shift, nearest in self.added.items():
            for ref, term in words.cells.items():
                if ref.startswith(("shift:", "duty:")) and term.words and self._names(term, nearest):
                    cells[ref] = replace(cells[ref], alike=(*cells[ref].alike, shift.code))
            if shift.night:
                cells[NIGHT] = replace(cells[NIGHT], words=(*cells[NIGHT].words, shift.code))
            cells[f"elsewhere:{shift.code}"] = Term("", "", "", (shift.code,), True, span=span_of(shift))
        return replace(words, cells=cells)

    def _names(self, term: Term, duty: Duty) -> bool:
        return bool(self.problem.cells(term.words)[self.problem.code_index[duty.code]])

    def _rest(self, day: KnownDay) -> str:
        rests = [rest for rest in self.problem.rests if rest.fixed == day.absent]
        if any(rest.code == day.code and (day.unit_id == self.unit_id or not rest.shift) for rest in rests):
            return day.code
        # Any absence serves for one that has no code here, and one without hours adds none to a total.
        return min(rests, key=lambda rest: rest.minutes).code if day.absent and rests else OFF

    def _duty(self, day: KnownDay, worked: Shift) -> str:
        problem = self.problem
        if day.unit_id == self.unit_id:
            code = without_roles(day.code, problem.code_index)
            if problem.code_index.get(code, 0) >= problem.first_duty:
                return code
            parts = code.split(JOIN)
            if len(parts) > 1 and all(part in problem.code_index for part in parts):
                with suppress(CodeError):
                    self.problem, code = with_parts(problem, parts)
                    return code
        nearest, shift = min(self.own, key=lambda pair: distance(pair[1], worked))
        is_same = (shift.clock, shift.paid_minutes, shift.night) == (
            worked.clock,
            worked.paid_minutes,
            worked.night,
        )
        if is_same or not (worked.clock and self.keeps_real_times) or len(problem.codes) >= limits.CODES:
            return nearest.code
        where = (
            _("%(code)s in the unit's other roster")
            if day.unit_id == self.unit_id
            else _("%(code)s in another unit")
        )
        code = where % {"code": day.code}
        while code in problem.code_index:
            code += "*"
        added = replace(worked, code=code, name=None)
        self.added[added] = nearest
        self.problem = replace(
            problem, shifts=(*problem.shifts, added), duties=(*problem.duties, Duty(code, code))
        )
        return code
