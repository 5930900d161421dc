"""Puts into words some hard rules that cannot all hold, with their people and days."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solvers.problem import Problem
from solvers.result import Cause
from solvers.rules import Cover, Mentor, Request, Rule, Total
from solvers.wording import among_whom, cell_names, day_names, listing, staff_names

MOST_SPELT_OUT = 4  # of a rule's figures, or of the people whose cells it fixes
ADVICE = {Request.kind: "change or drop {}", Cover.kind: "change the figures of {}"}


class Place(NamedTuple):
    """One rule, for one person, on some days in a row.

    Attributes:
        rule: The rule.
        person: The person's row; None for cover.
        first: The first day.
        stop: The day after the last.
    """

    rule: Rule
    person: int | None
    first: int
    stop: int


def cause_of(
    problem: Problem,
    message: str,
    remedy: str,
    rules: Iterable[Rule],
    people: Iterable[int] = (),
    days: Iterable[int] = (),
) -> Cause:
    """Makes a cause, naming each of its rules, people and days once.

    Args:
        problem: The period, its staff and its rules.
        message: The reason, in a sentence for users.
        remedy: What to change, as words to follow "To mend it,".
        rules: Every rule that the proof relies on.
        people: The rows of the people involved.
        days: The days involved.
    """
    rules = list(rules)
    return Cause(
        message,
        tuple(dict.fromkeys(rule.title for rule in rules)),
        tuple(problem.staff[person].name for person in sorted(set(people))),
        tuple(problem.dates[day].isoformat() for day in sorted(set(days))),
        f"To mend it, {remedy}.",
        tuple(dict.fromkeys(rule.key for rule in rules if rule.key)),
    )


def clash(problem: Problem, places: Sequence[Place], staff_would_help: bool = False) -> Cause:
    """Makes the cause for rules that were proved not to hold together.

    Args:
        problem: The period, its staff and its rules.
        places: Where each of the rules takes part.
        staff_would_help: Whether it was shown that the clash comes from having too few people.
    """
    by_title = defaultdict(list)
    for place in places:
        by_title[place.rule.title].append(place)
    parts = [f"“{title}” {_where(problem, its)}" for title, its in by_title.items()]
    message = f"{'These cannot all hold' if len(parts) > 1 else 'This cannot hold'}: {'; '.join(parts)}."
    titles = defaultdict(list)
    for title, its in by_title.items():
        titles[ADVICE.get(its[0].rule.kind, "ease {} or give it a weight")].append(f"“{title}”")
    advice = [wording.format(listing(its, "or")) for wording, its in titles.items()]
    return cause_of(
        problem,
        message + _neighbours(problem, places),
        "; or ".join(advice + ["add staff on those days"] * staff_would_help),
        (place.rule for place in places),
        _people(places),
        _days(places),
    )


def _where(problem: Problem, places: list[Place]) -> str:
    people, rules = _people(places), [place.rule for place in places]
    if all(isinstance(rule, Cover) for rule in rules):
        return f"with {_on_their_days(problem, places)}"
    if len(people) <= MOST_SPELT_OUT and all(_asks_for_more_than_its_title(problem, rule) for rule in rules):
        rows = ((person, [place for place in places if place.person == person]) for person in people)
        return listing(f"for {problem.staff[row].name} ({_on_their_days(problem, its)})" for row, its in rows)
    who = "everyone" if len(people) == len(problem.staff) > 1 else staff_names(problem, people)
    return f"{f'for {who} ' if people else ''}on {day_names(problem, _days(places))}"


def _asks_for_more_than_its_title(problem: Problem, rule: Rule) -> bool:
    """True of a pin, whose title does not say which code it keeps."""
    if not (isinstance(rule, Request) and rule.want):
        return False
    return cell_names(problem, rule.want).casefold() not in rule.title.casefold()


def _on_their_days(problem: Problem, places: list[Place]) -> str:
    asked = defaultdict(list)
    for place in sorted(places, key=lambda place: place.first):
        asked[_what_it_asks(problem, place.rule)].append(place)
    return listing(
        (f"{what} on {day_names(problem, _days(its))}" for what, its in asked.items()), most=MOST_SPELT_OUT
    )


def _what_it_asks(problem: Problem, rule: Rule) -> str:
    if not isinstance(rule, Cover):
        return cell_names(problem, getattr(rule, "want", ()))
    if rule.max is None:
        figure = f"at least {rule.min}"
    elif rule.min:
        figure = f"exactly {rule.min}" if rule.min == rule.max else f"{rule.min} to {rule.max}"
    else:
        figure = f"at most {rule.max}"
    return f"{figure}{among_whom(problem, rule.staff)} for {cell_names(problem, rule.of)}"


def _neighbours(problem: Problem, places: Sequence[Place]) -> str:
    """For a clash in one person's row at an end of the period, says what they have on the other side."""
    people = _people(places)
    if len(people) != 1:
        return ""
    person, said = problem.staff[people[0]], ""
    reaching = [place for place in places if _reads_other_rosters(place.rule)]
    if person.history and any(place.first == 0 for place in reaching):
        last = cell_names(problem, person.history[-1:])
        said += f" On the day before the period, {person.name} has {last}."
    if person.future and any(place.stop == problem.days for place in reaching):
        said += f" On the day after the period, {person.name} has {cell_names(problem, person.future[:1])}."
    return said


def _reads_other_rosters(rule: Rule) -> bool:
    if isinstance(rule, Total):
        return rule.per != "roster" and rule.days is None
    return not isinstance(rule, Cover | Mentor | Request)


def _people(places: Iterable[Place]) -> list[int]:
    return sorted({place.person for place in places if place.person is not None})


def _days(places: Iterable[Place]) -> list[int]:
    return sorted({day for place in places for day in range(place.first, place.stop)})
