"""Follows allowed violations and agency shifts from a roster's problem into one that was built later.

Most rules keep their `rule_mark`. It changes when the catalogue lists other codes for a rule (twelve hours'
rest rules out more shifts than eleven), or when a cover that names its people finds them renamed.
"""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.functional import cached_property

from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.findings import ViolationPart, counted_span, rule_mark, rule_source
from solvers.problem import Problem
from solvers.rules import Cover, Pattern, Rule, Words


class RuleChanges:
    """`moved` leads from a person's position in `before` to theirs in `after`. Leavers are not in it."""

    def __init__(self, before: Problem, after: Problem, moved: Mapping[int, int]) -> None:
        self.before, self.after, self.moved = before, after, moved
        self._marks: dict[tuple[str, int | None], list[str]] = {}

    def parts(self, part: ViolationPart) -> list[ViolationPart]:
        """What an allowance for this part now stands for. That is nothing if its person has left."""
        if part.position is not None and part.position not in self.moved:
            return []
        position = None if part.position is None else self.moved[part.position]
        known = (part.rule_mark, part.position)
        if known not in self._marks:
            self._marks[known] = self._later_marks(part, position)
        return [part._replace(rule_mark=mark, position=position) for mark in self._marks[known]]

    def booking(self, booking: Booking) -> Booking:
        """The same shift, standing in for the same people under their present names."""
        for mark, old in self._before if booking.stands_for else ():
            if isinstance(old, Cover) and old.staff == booking.stands_for:
                later = [new for new_mark, new in self._after if new_mark == mark]
                for new in later or [new for _mark, new in self._after if self._became(old, new)]:
                    return booking._replace(stands_for=new.staff or ())
        return booking

    @cached_property
    def _before(self) -> list[tuple[str, Rule]]:
        return [(rule_mark(rule), rule) for rule in self.before.rules]

    @cached_property
    def _after(self) -> list[tuple[str, Rule]]:
        return [(rule_mark(rule), rule) for rule in self.after.rules]

    def _later_marks(self, part: ViolationPart, position: int | None) -> list[str]:
        if self.before.rules == self.after.rules:
            return [part.rule_mark]
        before = {mark: rule for mark, rule in self._before if _binds(self.before, rule, part.position)}
        after = {mark: rule for mark, rule in self._after if _binds(self.after, rule, position)}
        if part.rule_mark in after or part.rule_mark not in before:
            return [part.rule_mark]
        old = before[part.rule_mark]
        later = [mark for mark, new in after.items() if mark not in before and self._became(old, new)]
        return later or [part.rule_mark]  # A rule that is switched off may be switched on again.

    def _became(self, old: Rule, new: Rule) -> bool:
        if (old.kind, old.hard, counted_span(old)) != (new.kind, new.hard, counted_span(new)):
            return False
        if not _have_one_source(old, new):
            return False
        if isinstance(old, Cover) and isinstance(new, Cover):
            return old.of == new.of and self._count_the_same_people(old, new)
        was, now = _cell_selectors(old), _cell_selectors(new)
        return was.keys() == now.keys() and all(set(was[name]) & set(now[name]) for name in was)

    def _count_the_same_people(self, old: Cover, new: Cover) -> bool:
        if old.staff == new.staff:
            return True
        if old.staff is None or new.staff is None:
            return False
        if any(isinstance(rule, Cover) and rule.staff == new.staff for rule in self.before.rules):
            return False  # Another group can have the same members.
        stayed = {self.moved[each] for each in self.before.people(old.staff) if each in self.moved}
        return stayed == set(self.after.people(new.staff)).intersection(self.moved.values())


def _binds(problem: Problem, rule: Rule, position: int | None) -> bool:
    """Whether the rule can be violated by this person or, with no position, by the day's cover."""
    if isinstance(rule, Cover):
        return position is None
    return position in problem.people(rule.staff)


def _have_one_source(old: Rule, new: Rule) -> bool:
    if old.key is None:  # A rule from a file is known by its label, or else by all the rest of it.
        return old.label == new.label or replace(old, label=new.label) == new
    if old.key == "demand" and old.staff is not None:  # Release 1.0.0 did not put the group into the key.
        return (new.key or "").partition(":")[0] == "demand"
    return rule_source(old) == rule_source(new)


def _cell_selectors(rule: Rule) -> dict[str | int, Words]:
    if isinstance(rule, Pattern):
        return dict(enumerate(rule.sequence))
    return {name: cells for name in ("of", "want", "avoid") if (cells := getattr(rule, name, None))}
