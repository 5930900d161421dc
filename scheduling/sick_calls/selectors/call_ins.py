"""What a colleague's cell becomes when they step in for a shift."""

from collections.abc import Sequence

from scheduling.codes.by_hand import with_typed_code
from scheduling.codes.parts import JOIN, LONGEST_DOUBLE, LONGEST_HANDOVER
from scheduling.codes.roles import barred_from, role_codes
from solvers.problem import Problem, Shift


def with_shift_added(problem: Problem, held: str, shift: str) -> tuple[Problem, str]:
    """The code for someone who has `held` and takes `shift` too, and the problem with that code in it.

    They stay on standby unless it falls in the shift, and the roster has no such day. Raises CodeError.
    """
    own = [part for part in parts_of(problem, held) if shift_of(problem, part)]
    if not any({*duty.parts} == {*own, shift} for duty in problem.duties):
        own = [part for part in own if not _gives_way(problem, part, shift)]
    return with_typed_code(problem, JOIN.join([*own, shift]))


def role_takers(problem: Problem, held: Sequence[str], code: str) -> dict[int, str]:
    """Who is on a role's shift already and may take the role, by row, with what their cell would say.

    `held` has everyone's code on that day.
    """
    roles = role_codes(problem)
    if code not in roles:
        return {}
    named = {
        role.duty: each
        for each, role in roles.items()
        if role.mark == roles[code].mark and shift_of(problem, each) == shift_of(problem, code)
    }
    barred, days = barred_from(problem, code), (parts_of(problem, each) for each in held)
    return {
        row: JOIN.join(named.get(part, part) for part in parts)
        for row, parts in enumerate(days)
        if row not in barred and named.keys() & parts
    }


def fits_beside(problem: Problem, held: str, shift: str) -> bool:
    """Whether the shift leaves time for the work that someone has that day, and they have no leave in it."""
    parts = parts_of(problem, held)
    if shift in parts or any(part in problem.fixed_rests for part in parts):
        return False
    if any({*duty.parts} == {*parts, shift} for duty in problem.duties):
        return True
    if _is_standby(problem, shift) and any(_is_standby(problem, part) for part in parts):
        return False
    work = [part for part in parts if not _is_standby(problem, part)]
    clocks = _clocks(problem, *work, shift)
    is_double = len(clocks) > 1 and not _is_standby(problem, shift)
    if is_double and max(end for _start, end in clocks) - min(clocks)[0] > LONGEST_DOUBLE:
        return False
    return all(_overlap(problem, part, shift) <= LONGEST_HANDOVER for part in work)


def is_working(problem: Problem, code: str) -> bool:
    """Whether a cell holds more than rest or standby."""
    return any(shift_of(problem, part) and not _is_standby(problem, part) for part in parts_of(problem, code))


def parts_of(problem: Problem, code: str) -> tuple[str, ...]:
    index = problem.code_index[code]
    return tuple(problem.codes[part] for part in problem.part_minutes.get(index, (index,)))


def shift_of(problem: Problem, code: str) -> Shift | None:
    return problem.shift_of[problem.code_index[code]]


def _gives_way(problem: Problem, part: str, shift: str) -> bool:
    return _is_standby(problem, part) and _overlap(problem, part, shift) > LONGEST_HANDOVER


def _is_standby(problem: Problem, code: str) -> bool:
    shift = shift_of(problem, code)
    return shift is not None and shift.kind == "standby"


def _overlap(problem: Problem, one: str, other: str) -> int:
    clocks = _clocks(problem, one, other)
    return min(end for _start, end in clocks) - max(clocks)[0] if len(clocks) == 2 else 0


def _clocks(problem: Problem, *codes: str) -> list[tuple[int, int]]:
    return [shift.clock for code in codes if (shift := shift_of(problem, code)) and shift.clock]
