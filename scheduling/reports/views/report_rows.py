"""The rows of the report's long tables, ready to be shown."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.utils.formats import number_format
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from scheduling.reports.figures import PUBLISHED, Figures
from scheduling.reports.selectors.report import UnitLine
from scheduling.reports.views.columns import BY_UNIT, HOURS, PERCENT, WARN, Column, hours

BY_NAME = "name"
UNIT_COLUMNS = [column for column in BY_UNIT if column.is_on_page]
# Sorting by a column puts its worst first, which in these is the lowest.
LOWEST_FIRST = (BY_NAME, PUBLISHED, "fill", "day_fill", "night_fill", "lead")


class Heading(NamedTuple):
    text: object
    sort: str  # what its link asks for
    order: str  # for aria-sort, if the table is sorted by it


class PersonRow(NamedTuple):
    name: str
    due: float
    credited: float
    net: float
    balance: float


def cells(columns: Iterable[Column], figures: Figures, all_days: int) -> SafeString:
    """The cells of one row. `all_days` is how many could have been published."""
    return format_html_join("", "{}", ((_cell(each, each.number(figures), all_days),) for each in columns))


def _cell(column: Column, number: float | None, all_days: int) -> SafeString:
    if number is None:
        return SafeString("<td>\N{EN DASH}</td>")
    decimals = 2 if column.kind == HOURS else 1
    text = f"{number:.{decimals}f}"
    shown = number_format(
        text if column.kind == PERCENT else text.rstrip("0").rstrip("."), force_grouping=True
    )
    tone = WARN if column.key == PUBLISHED and number < all_days else column.tone and column.tone(number)
    if tone:
        return format_html('<td><span class="badge {}">{}</span></td>', tone, shown)
    return format_html("<td>{}</td>", shown)


def sorted_lines(lines: Sequence[UnitLine], sort: str) -> list[UnitLine]:
    """`sort` is a column's key, after a minus to put the highest first. Units that lack it come last."""
    by_name = sorted(lines, key=lambda line: (line.unit.hospital.name.casefold(), line.unit.name.casefold()))
    column = next((each for each in UNIT_COLUMNS if each.key == sort.removeprefix("-")), None)
    if column is None:
        return by_name[::-1] if sort == f"-{BY_NAME}" else by_name
    numbers = {line.unit.pk: column.number(line.figures) for line in lines}
    sign = -1 if sort.startswith("-") else 1
    return sorted(
        by_name, key=lambda line: (numbers[line.unit.pk] is None, sign * (numbers[line.unit.pk] or 0))
    )


def sort_headings(first: str, sort: str) -> list[Heading]:
    found = []
    for key, text in [(BY_NAME, first), *((column.key, column.heading) for column in UNIT_COLUMNS)]:
        order = {key: "ascending", f"-{key}": "descending"}.get(sort, "")
        goes_up = order == "descending" if order else key in LOWEST_FIRST
        found.append(Heading(text, key if goes_up else f"-{key}", order))
    return found


def person_rows(line: UnitLine) -> list[PersonRow]:
    return [
        PersonRow(each.name, *map(hours, (each.due, each.credited, each.net, each.balance)))
        for each in line.people
    ]
