"""A role that someone was given on the day: the record's code has its mark, and the rostered code has not."""

from scheduling.timeline.pieces import ROSTERED, Recorded, plain_code


def names_a_role(actual: Recorded | None) -> bool:
    if actual is None or actual.kind != ROSTERED or actual.code == actual.rostered_code:
        return False
    return plain_code(actual.code) == plain_code(actual.rostered_code)


def code_worked(held: str, actual: Recorded | None) -> str:
    """The code of a cell's shift, given its record. A role is the cell's, unless the record names one."""
    return actual.code if actual and names_a_role(actual) else held
