"""Starting a change to a roster. The draft keeps the roster's rules and demand, and gains what is new."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from scheduling.catalogue.chosen import RuleSource, source_of
from scheduling.catalogue.vocabulary import reference
from scheduling.codes.by_hand import BY_HAND, only_where_asked_for
from scheduling.codes.demand_keys import demand_key
from scheduling.codes.roles import ROLE, group_of_role, is_role_rule, role_codes, without_roles
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.staff import Group, Staff
from scheduling.planning.selectors.carry_over import newcomers, with_absences
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import count_revision, lock_draft
from scheduling.rosters.services.leave import write_later_leave
from scheduling.rosters.services.publishing import begin_change
from scheduling.rosters.services.violations import follow_allowances
from scheduling.timeline.team import unused_name
from scheduling.units.selectors.published import problem_of
from scheduling.units.selectors.vocabulary import UnitCells, ref_of
from solvers.formats.problem_file import problem_to_dict
from solvers.problem import OFF, Person, Problem
from solvers.rules import Cover, Request, Rule, Words


class ChangeDraft(NamedTuple):
    roster: Roster
    people: Sequence[Staff] = ()  # who were added to it
    codes: Sequence[str] = ()  # that were added to it
    leave_of: Sequence[str] = ()  # the names of those whose leave was replaced by what has been booked since


@transaction.atomic
def start_change(roster: Roster, by: User) -> ChangeDraft:
    """As `begin_change`, and the draft has the people and codes that the unit has gained since.

    Where other leave has been booked in place of a cell's, the draft has that.
    """
    draft = begin_change(roster, by)
    lock_draft(draft)
    return _add_what_is_new(draft)._replace(leave_of=write_later_leave(draft, by))


def _add_what_is_new(draft: Roster) -> ChangeDraft:
    own, people, cells = problem_of(draft), newcomers(draft), UnitCells(draft.unit)
    codes = [each.code for each in (*cells.duties, *cells.rests) if each.code not in own.code_index]
    if not (people or codes):
        return ChangeDraft(draft)
    # Only the newcomers' rows are taken from it, but a problem needs at least one.
    staff = people or list(Staff.objects.filter(pk__in=draft.rows.values("staff"))[:1])
    if not staff:
        return ChangeDraft(draft)
    today = build_problem(draft.unit, draft.start, draft.days, None, staff, times_of=own)
    today = _with_roles_of(own, today)
    problem = _extended(own, today, takes_people=bool(people), groups=cells.groups)
    checked = month_of(draft).own_problem if draft.allowed_violations.exists() else None
    draft.problem = problem_to_dict(problem)
    draft.save(update_fields=("problem",))
    rows = RosterRow.objects.bulk_create(
        RosterRow(
            roster=draft, staff=person, position=row, codes=with_absences(problem, row, [OFF] * own.days)
        )
        for row, person in enumerate(people, len(own.staff))
    )
    if checked is not None:
        follow_allowances(draft, checked)
    count_revision(draft, rows)
    return ChangeDraft(draft, people, codes)


def _with_roles_of(own: Problem, today: Problem) -> Problem:
    """Today's problem without the roles that the roster lacks, since its demand would not count them."""
    new = role_codes(today).keys() - own.code_index.keys()
    source = source_of(today)
    if not new or source is None:
        return today

    def known(selector: Words | None) -> Words | None:
        return selector and tuple(word for word in selector if word not in new)

    codes = set(today.codes) - new
    cells = {ref: replace(term, words=known(term.words) or ()) for ref, term in source.cells.items()}
    return replace(
        today,
        duties=tuple(duty for duty in today.duties if duty.code not in new),
        staff=tuple(
            replace(each, history=tuple(without_roles(code, codes) for code in each.history))
            for each in today.staff
        ),
        rules=tuple(
            replace(rule, want=known(rule.want), avoid=known(rule.avoid))
            for rule in today.rules
            if isinstance(rule, Request)
        ),
        source=replace(source, cells=cells).as_text(),
    )


def _extended(own: Problem, today: Problem, takes_people: bool, groups: Sequence[Group]) -> Problem:
    now = source_of(today)
    assert now is not None
    # A roster that keeps no source cannot work its rules out for new codes, so it takes the present ones.
    source = source_of(own) or replace(now, groups={ref_of(group): group.name for group in groups})
    source = _with_words_of(source, now)
    group_names = {name: source.groups[ref] for ref, name in now.groups.items()}
    taken = {name for person in own.staff for name in (person.name, *person.groups)}
    people = {
        person.name: replace(
            person,
            name=_unused(person.name, taken),
            groups=tuple(map(group_names.__getitem__, person.groups)),
        )
        for person in (today.staff if takes_people else ())
    }
    shifts = {shift.code for shift in own.shifts}
    problem = replace(
        own,
        shifts=(*own.shifts, *(shift for shift in today.shifts if shift.code not in shifts)),
        rests=(*own.rests, *(rest for rest in today.rests if rest.code not in own.code_index)),
        duties=(*own.duties, *(duty for duty in today.duties if duty.code not in own.code_index)),
        staff=(*own.staff, *people.values()),
        rules=(
            *(_also_counting(rule, list(people.values()), source) for rule in own.rules),
            *_personal_rules(today, people),
        ),
        source=source.as_text(),
    )
    # The roster has no demand for them, so they are for use by hand in it.
    new = [code for code in problem.codes if code not in own.code_index and code not in problem.fixed_rests]
    return only_where_asked_for(problem, new)


def _with_words_of(source: RuleSource, now: RuleSource) -> RuleSource:
    """The source, in which the roster's rules also find the new codes and groups."""
    cells = dict(now.cells)
    for ref, term in source.cells.items():
        added = now.cells[ref].words if ref in now.cells else ()
        cells[ref] = replace(term, words=tuple(dict.fromkeys((*term.words, *added))))
    balances = None if source.balances is None else {**(now.balances or {}), **source.balances}
    return replace(
        source,
        cells=cells,
        groups={**now.groups, **source.groups},
        balances=balances,
        stamp="",
    )


def _personal_rules(today: Problem, people: dict[str, Person]) -> Iterator[Rule]:
    for rule in today.rules:
        is_personal = rule.key != BY_HAND and not (rule.key or "").startswith(("rule:", ROLE))
        if is_personal and rule.staff and rule.staff[0] in people:
            yield replace(rule, staff=(people[rule.staff[0]].name,))


def _also_counting(rule: Rule, people: Sequence[Person], source: RuleSource) -> Rule:
    """Demand for a group counts its new members, and demand for everyone but a group counts the others.

    A role is barred to those who are outside its group.
    """
    if is_role_rule(rule) and (role_group := group_of_role(rule)):
        group = source.groups.get(reference("group", role_group))
        barred = (each.name for each in people if group not in each.groups)
        return replace(rule, staff=(*(rule.staff or ()), *barred))
    key = demand_key(rule)
    if not (isinstance(rule, Cover) and rule.staff is not None and key.group_id):
        return rule
    group = source.groups.get(reference("group", key.group_id))
    if key.group_excluded:
        return replace(rule, staff=(*rule.staff, *(each.name for each in people if group not in each.groups)))
    return replace(rule, staff=(group,)) if group and any(group in each.groups for each in people) else rule


def _unused(name: str, taken: set[str]) -> str:
    free = unused_name(name, taken, "{} ({})")
    taken.add(free)
    return free
