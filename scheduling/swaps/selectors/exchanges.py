"""What a swap does to two people's cells. Shifts and standby change hands; leave and other work do not."""

from solvers.problem import OFF, Problem
from solvers.rules import Words


class Exchanges:
    """Only codes that the roster has are used, so a swap makes no new kind of day."""

    def __init__(self, problem: Problem) -> None:
        parts: dict[str, Words] = {code: (code,) for code in problem.codes} | {OFF: ()}
        parts |= {duty.code: duty.parts for duty in problem.duties if duty.parts}
        kinds = {
            code: shift.kind for code, shift in zip(problem.codes, problem.shift_of, strict=True) if shift
        }
        self._shifts = {code for code, kind in kinds.items() if kind != "other"}
        self._personal = {*problem.fixed_rests, *(kinds.keys() - self._shifts)}
        self._parts = parts
        self._codes = {frozenset(its): code for code, its in parts.items()}

    def shift_in(self, code: str) -> str | None:
        """The code for what a person with this cell has to give, or None if they have nothing."""
        given = self._shifts.intersection(self._parts.get(code, ()))
        return self._codes.get(frozenset(given)) if given else None

    def after(self, own: str, other: str) -> str | None:
        """The cell of someone who has `own` and swaps with `other`. None if no code stands for that day."""
        kept = self._personal.intersection(self._parts.get(own, (own,)))
        taken = set(self._parts.get(other, (other,))) - self._personal
        if kept:  # A colleague's rest day adds nothing to a day that holds something already.
            taken &= self._shifts
        return self._codes.get(frozenset(kept | taken))
