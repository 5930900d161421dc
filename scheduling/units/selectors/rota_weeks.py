"""A rota laid out as a calendar, so that a long one can be checked by eye."""

import datetime as dt
from typing import NamedTuple

from scheduling.catalogue.entries.patterns import Rota
from scheduling.catalogue.vocabulary import Term, Vocabulary


class RotaWeek(NamedTuple):
    dates: list[dt.date]
    days: list[Term | None]  # None before the rota's first day and after its last


def rota_weeks(rota: Rota, words: Vocabulary, week_start: int) -> list[RotaWeek]:
    """The rota's first time round, in the unit's weeks."""
    first = dt.date.fromisoformat(rota.first_day)
    before = (first.weekday() - week_start) % 7
    days = [*[None] * before, *map(words.cells.get, rota.cycle), *[None] * 6]
    return [
        RotaWeek([first + dt.timedelta(start - before + day) for day in range(7)], days[start : start + 7])
        for start in range(0, before + len(rota.cycle), 7)
    ]
