"""Named roles, such as the nurse in charge. A role's code is a duty's with a mark after it, as in `LD*`.

To the solver it is one more duty of the same shift and subunit. A problem knows its roles from the rules that
keep them to their groups, so each role has such a rule even if it binds nobody.
"""

from collections.abc import Iterable
from typing import NamedTuple

from scheduling.codes.parts import JOIN
from solvers.problem import Problem
from solvers.rules import Request, Rule, words

ROLE = "role:"  # how the keys of those rules begin
MARKS = "*^#!~"


class RoleCode(NamedTuple):
    duty: str  # the code of the same work without the role
    mark: str
    name: str

    @property
    def code(self) -> str:
        return self.duty + self.mark


def role_rule(codes: Iterable[RoleCode], group_id: int | None, barred: Iterable[str]) -> Request:
    """Keeps the codes of one role from the people who are not in its group."""
    codes = list(codes)
    return Request(
        label=codes[0].name,
        key=f"{ROLE}{group_id or ''}:{codes[0].mark}",
        avoid=tuple(each.code for each in codes),
        staff=words(barred),
    )


def is_role_rule(rule: Rule) -> bool:
    return rule.key is not None and rule.key.startswith(ROLE)


def group_of_role(rule: Rule) -> int | None:
    """The id of the group that a role's rule is for, or None if anyone may have the role."""
    group_id = (rule.key or "").split(":")[1]
    return int(group_id) if group_id else None


def role_codes(problem: Problem) -> dict[str, RoleCode]:
    found = {}
    for rule in filter(is_role_rule, problem.rules):
        mark = (rule.key or "")[-1]
        for code in (rule.avoid or ()) if isinstance(rule, Request) else ():
            if code.endswith(mark) and code[:-1] in problem.code_index:
                found[code] = RoleCode(code[:-1], mark, rule.title)
    return found


def without_roles(problem: Problem) -> dict[str, str]:
    """For each code that has a role, also in a day of several parts, the same day without it."""
    plain = {code: role.duty for code, role in role_codes(problem).items()}
    return plain | {
        duty.code: JOIN.join(plain.get(part, part) for part in duty.parts)
        for duty in problem.duties
        if plain.keys() & duty.parts
    }
