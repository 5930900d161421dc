"""The teams within which a unit's work is shared, named for the fairness page."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.catalogue.shares import Shares
from scheduling.timeline.fairness import FairnessLedger
from scheduling.units.selectors.published import problem_of
from solvers.problem import Person


class NamedTeam(NamedTuple):
    name: str
    staff_ids: set[int]


def latest_teams(book: FairnessLedger) -> list[NamedTeam]:
    """The teams of the ledger's last roster that meet some demand, or none if the unit was all one."""
    if not book.rosters:
        return []
    problem, staff_ids = problem_of(book.rosters[-1]), book.tallies[-1].staff_ids
    teams = [set(team.members.nonzero()[0].tolist()) for team in Shares(problem).teams if team.demand]
    if len(teams) < 2:
        return []
    sharing = {row: problem.staff[row] for row in set().union(*teams)}
    return [
        NamedTeam(
            _name([sharing[row] for row in rows], [one for row, one in sharing.items() if row not in rows])
            or _("Team {number}").format(number=number),
            {staff_ids[row] for row in rows},
        )
        for number, rows in enumerate(sorted(teams, key=min), 1)
    ]


def _name(members: Sequence[Person], others: Sequence[Person]) -> str:
    """A name from the group that tells these people from the others, if one does."""
    if group := _only_group(members, others):
        return group
    group = _only_group(others, members)
    return group and _("Everyone but {group}").format(group=group)


def _only_group(inside: Sequence[Person], outside: Sequence[Person]) -> str:
    shared = set.intersection(*(set(person.groups) for person in inside))
    return min(shared.difference(*(person.groups for person in outside)), default="")
