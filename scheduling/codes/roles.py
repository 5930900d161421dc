"""Named roles, such as the nurse in charge. A role's code is a duty's with a mark after it, as in `LD*`.

To the solver it is one more duty of the same shift and subunit. A problem knows its roles from the rules that
keep them to their groups, so each role has such a rule even if it binds nobody.
"""

from collections.abc import Container, Iterable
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


def barred_from(problem: Problem, code: str) -> set[int]:
    """The rows of the people who may not have this role's code."""
    rules = (rule for rule in filter(is_role_rule, problem.rules) if isinstance(rule, Request))
    return {row for rule in rules if code in (rule.avoid or ()) for row in problem.people(rule.staff)}


def without_roles(code: str, known: Container[str]) -> str:
    """A cell's code in which each role that is not among the `known` codes gives way to its plain duty."""
    parts = code.split(JOIN)
    plain = (
        part[:-1] if part not in known and part.endswith(tuple(MARKS)) and part[:-1] in known else part
        for part in parts
    )
    return code if code in known else JOIN.join(plain)
