"""Restates a hospital's problem for another head count."""

from collections import defaultdict
from dataclasses import replace
from itertools import cycle, islice

from solvers.problem import WEEKDAYS, Person, Problem
from solvers.rules import Cover, Mentor, Request, Rule, Words
from solvers.validation import check_size


def with_head_count(problem: Problem, heads: int, prefix: str = "") -> Problem:
    """Returns the problem with numbered posts in place of its staff.

    Each post is modelled on one of the staff, so that the mix of groups and contracts holds. Posts beyond the
    present staff take their model's groups and standing rules, but no history and no dated request.

    Args:
        problem: The hospital's problem with its present staff.
        heads: How many posts there are.
        prefix: What the names of the numbered posts begin with.
    """
    check_size(heads, problem.days, len(problem.codes), len(problem.rules))
    models = _models(problem, heads)
    names = _post_names(problem, heads, prefix)
    present = min(heads, len(problem.staff))
    staff = tuple(
        replace(model, name=name, history=model.history if post < present else ())
        for post, (name, model) in enumerate(zip(names, models, strict=True))
    )
    everyone, veterans = _holders(models, staff), _holders(models[:present], staff[:present])

    def restaffed(rule: Rule) -> Rule | None:
        # A cover of named people, such as two kept apart, does not grow to take in their copies.
        holders = veterans if _is_dated(rule) or (isinstance(rule, Cover) and not rule.min) else everyone
        people = None if rule.staff is None else _translate(rule.staff, holders)
        if people == () and not (isinstance(rule, Cover) and rule.min):
            return None
        if isinstance(rule, Mentor):
            rule = replace(rule, mentors=_translate(rule.mentors, everyone))
        return replace(rule, staff=people, waived=())

    return replace(problem, staff=staff, rules=tuple(filter(None, map(restaffed, problem.rules))))


def _models(problem: Problem, heads: int) -> list[Person]:
    """Takes staff in an order whose every beginning has about the whole list's mix of groups."""
    alike: dict[frozenset[str], list[int]] = defaultdict(list)
    for row, person in enumerate(problem.staff):
        alike[frozenset(person.groups)].append(row)
    turns = sorted((rank / len(rows), row) for rows in alike.values() for rank, row in enumerate(rows))
    chosen = list(islice(cycle(row for _, row in turns), heads))
    present = len(problem.staff)
    return [problem.staff[row] for row in (*sorted(chosen[:present]), *chosen[present:])]


def _post_names(problem: Problem, heads: int, prefix: str) -> list[str]:
    groups = {group for person in problem.staff for group in person.groups}
    if len(prefix) > 1:
        prefix += " "
    while True:
        names = [f"{prefix}{post:0{max(2, len(str(heads)))}}" for post in range(1, heads + 1)]
        if groups.isdisjoint(names):
            return names
        prefix += "-"


def _holders(models: list[Person], posts: tuple[Person, ...]) -> dict[str, list[str]]:
    """What each word of a staff selector becomes: a name its posts, and a group that is left, itself."""
    holders: dict[str, list[str]] = defaultdict(list)
    for model, post in zip(models, posts, strict=True):
        holders[model.name].append(post.name)
    for group in {group for post in posts for group in post.groups}:
        holders[group].append(group)
    return holders


def _translate(selector: Words, holders: dict[str, list[str]]) -> Words:
    return tuple(dict.fromkeys(holder for word in selector for holder in holders.get(word, ())))


def _is_dated(rule: Rule) -> bool:
    return isinstance(rule, Request) and any(day not in (*WEEKDAYS, "holiday") for day in rule.days or ())
