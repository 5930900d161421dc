"""The rules that follow from the shifts that staff have picked."""

import datetime as dt
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from scheduling.catalogue.pick_weights import STEPS, PickWeights
from scheduling.codes.picks import PICK, RISING_COST, allowed_cells, is_pick
from scheduling.models.picks import Pick
from scheduling.timeline.team import PeriodTeam
from solvers.problem import Problem
from solvers.rules import Refusals, Request, Rule, words

Picked = Mapping[tuple[int, int], Sequence[dt.date]]  # by staff id and shift id
OWED = 0.5  # refusals beyond a fair share, from which a person wins ties


def picks_of(team: PeriodTeam) -> Picked:
    picks = Pick.objects.filter(
        window__unit=team.cells.unit, date__range=(team.start, team.date(team.days - 1))
    )
    found: dict[tuple[int, int], list[dt.date]] = defaultdict(list)
    for staff_id, shift_id, date in picks.values_list("staff", "shift", "date"):
        if staff_id in team.names:
            found[staff_id, shift_id].append(date)
    return dict(sorted(found.items()))


def pick_rules(
    team: PeriodTeam, picked: Picked, weights: PickWeights, refused_before: Mapping[int, float]
) -> Iterator[Request]:
    """A request for each person and shift. Any duty of the shift meets it, in a role or beside other parts.

    `refused_before` says, by staff id, how many more refusals than their share earlier rosters gave people.
    """
    selectors = {shift.pk: team.cells.selector(shift) for shift in team.cells.shifts}
    for (staff_id, shift_id), dates in picked.items():
        is_owed = refused_before.get(staff_id, 0) >= OWED
        if selectors.get(shift_id):
            yield Request(
                label=_("Picks"),
                key=f"{PICK}{shift_id}",
                staff=(team.names[staff_id],),
                days=words(dates),
                want=selectors[shift_id],
                weight=weights.first_refusal_if_owed if is_owed else weights.first_refusal,
            )


def with_refusals_shared(problem: Problem, weights: PickWeights) -> Problem:
    """Makes each further refusal to one person cost more, once all the problem's hard rules are in it.

    A limit of k refusals charges for each one past the k-th. So limits of 1, 2, 3 and so on, all of one
    weight, add up to an exactly quadratic cost, whichever shifts were picked.

    Picks that leave or a limit has overtaken are left out, or they would count as refused.
    """
    rules = list(_without_lapsed_picks(problem))
    made = Counter[str]()
    for rule in rules:
        if isinstance(rule, Request) and is_pick(rule):
            made.update(dict.fromkeys(rule.staff or (), len(rule.days or ())))
    # The steps reach half of the most picks that anybody has, so in a long period they are further apart.
    stride = max(math.ceil(max(made.values(), default=0) / (2 * STEPS)), 1)
    for allowed in range(stride, stride * STEPS + 1, stride):
        if names := tuple(name for name, count in made.items() if count > allowed):
            label = _("Refused picks are shared out")
            rules.append(
                Refusals(label=label, key=RISING_COST, staff=names, max=allowed, weight=weights.step)
            )
    return replace(problem, rules=tuple(rules))


def _without_lapsed_picks(problem: Problem) -> Iterator[Rule]:
    allowed = allowed_cells(problem)
    for rule in problem.rules:
        if not (isinstance(rule, Request) and is_pick(rule)):
            yield rule
            continue
        (row,), wanted = problem.people(rule.staff), ~problem.unwanted(rule)
        if days := [day for day in problem.day_list(rule.days) if allowed[row, day, wanted].any()]:
            yield replace(rule, days=words(problem.dates[day] for day in days))
