"""Puts days, codes and amounts into the words that a head nurse would use."""

import datetime as dt
import itertools
from collections.abc import Iterable, Sequence

from solvers.problem import OFF, ONLY, WEEKDAYS, Problem
from solvers.rules import WORKLOAD_POINTS, Words

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
PLAIN_CELLS = {"work": "work", "rest": "rest", OFF: "off", "any": "anything"}


def listing(items: Iterable[str], joiner: str = "and", most: int = 12) -> str:
    """Joins words as in "A, B and C". A long list ends with how many more there are.

    Args:
        items: The words.
        joiner: The word before the last item.
        most: The most items to show.
    """
    shown = list(items)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} more"]
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def counted(count: int, noun: str, plural: str = "") -> str:
    """Returns a number with its noun, as in "1 day" or "2 days".

    Args:
        count: The number.
        noun: The singular.
        plural: The plural, where it is not the singular with an "s".
    """
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def day_name(problem: Problem, day: int) -> str:
    """Returns a day's name, as in "Mon 1 Mar".

    Args:
        problem: The period, its staff and its rules.
        day: A day in the period or near it, counted from 0.
    """
    date = problem.start + dt.timedelta(day)
    return f"{WEEKDAYS[date.weekday()]} {date.day} {MONTHS[date.month - 1]}"


def day_names(problem: Problem, days: Sequence[int], most: int = 6) -> str:
    """Names several days, with consecutive ones as a range.

    Args:
        problem: The period, its staff and its rules.
        days: Days of the period, in ascending order.
        most: The most days or ranges to show.
    """
    ranges = []
    for _, pairs in itertools.groupby(enumerate(days), lambda pair: pair[1] - pair[0]):
        first, *rest = (day for _, day in pairs)
        ranges.append(day_name(problem, first) + (f" to {day_name(problem, rest[-1])}" if rest else ""))
    return listing(ranges, most=most)


def cell_names(problem: Problem, selector: Words) -> str:
    """Names the codes of a selector, by the names of shifts and rests where they have any.

    All the duties of a shift are named once, as the shift.

    Args:
        problem: The period, its staff and its rules.
        selector: A selector of codes, such as a rule's `of`.
    """
    names = {word: _cell_name(problem, word) for word in selector}
    for shift in problem.shifts:
        codes = [duty.code for duty in problem.duties if duty.shift == shift.code and not duty.parts]
        if len(codes) > 1 and names.keys() >= set(codes):
            names |= dict.fromkeys(codes, shift.name or shift.code)
    return listing(dict.fromkeys(names.values()), "or", 6) or "nothing"


def staff_names(problem: Problem, people: Iterable[int]) -> str:
    """Lists people by name.

    Args:
        problem: The period, its staff and its rules.
        people: Their rows.
    """
    return listing(problem.staff[person].name for person in people)


def among_whom(problem: Problem, selector: Words | None) -> str:
    """Returns words to follow a head count, such as " from senior" or " (not counting Trainee 1)".

    Args:
        problem: The period, its staff and its rules.
        selector: The people who count; None for everyone, which needs no words.
    """
    others = sorted(set(problem.people(None)) - set(problem.people(selector)))
    if not selector or not others:
        return ""
    if len(others) > 1 and len(selector) > 1:
        for group in problem.staff[others[0]].groups:
            if list(problem.people(group)) == others:
                return f" (not counting {group})"
    if len(others) < len(selector):
        return f" (not counting {staff_names(problem, others)})"
    return f" from {listing(selector, 'or', 4)}"


def quantity(amount: int, unit: str) -> str:
    """Puts the amount of a total into words. Minutes are shown as hours.

    Args:
        amount: The amount, as the rule counts it.
        unit: "days", "minutes" or "workload".
    """
    if unit == "minutes":
        return f"{round(amount / 60, 2):g} {'hour' if amount == 60 else 'hours'}"
    if unit == "workload":
        return f"{amount / WORKLOAD_POINTS:g}"
    return counted(amount, "day")


def _cell_name(problem: Problem, word: str) -> str:
    if word.startswith("not "):
        return f"anything but {word[4:]}"
    if word in PLAIN_CELLS:
        return PLAIN_CELLS[word]
    if word.startswith(ONLY) and word not in problem.code_index:
        word = word.removeprefix(ONLY)
    for rest in problem.rests:
        if rest.code == word:
            return rest.name or word
    for shift in problem.shifts:
        if shift.code != word:
            continue
        named = zip(problem.duties, problem.cells(word)[problem.first_duty :].tolist(), strict=True)
        if all(is_named == (duty.shift == word) for duty, is_named in named if not duty.parts):
            return shift.name or word
    return word
