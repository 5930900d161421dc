"""The entries in the cells of the hospital's board. There can be thousands, so they are worded here."""

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.attendance.selectors.board_gaps import Gap, Offer, shift_title
from scheduling.attendance.selectors.board_hospital import SpareOn, UnitDay
from scheduling.codes.meanings import day_name


class Link(NamedTuple):
    text: str
    url: str


class Entry(NamedTuple):
    level: str
    figure: str  # such as "2 short"
    what: str
    links: list[Link]
    people: list[Link]  # those who could be floated


class DayCell(NamedTuple):
    day: UnitDay
    title: str
    url: str
    entries: list[Entry]


class DayCells:
    def __init__(self, unit_id: int, names: Mapping[int, str]) -> None:
        """`names` are those of the spare people, by staff id."""
        self.names = names
        self.board, self.offer, self.float = (
            reverse(route, args=[unit_id]) for route in ("today", "open_shift_offer", "float_create")
        )

    def of(self, days: Iterable[UnitDay]) -> list[DayCell]:
        return [
            DayCell(day, day_name(day.date), f"{self.board}?date={day.date}", list(self._entries(day)))
            for day in days
        ]

    def _entries(self, day: UnitDay) -> Iterator[Entry]:
        yield from (self._gap(gap, day.date) for gap in day.gaps)
        for offer in day.offers:
            yield Entry("plain", _("Open shift"), offer.shift.title, [_offer_link(offer)], [])
        yield from (self._spare(each, day.date) for each in day.spare)

    def _gap(self, gap: Gap, date: dt.date) -> Entry:
        place, links = gap.place, [_offer_link(offer) for offer in gap.offers]
        if gap.not_offered:
            links.append(Link(_("Offer this shift"), f"{self.offer}?{gap.offer_query}"))
        since = _("from %(time)s") % {"time": f"{place.since:%H:%M}"} if place.since else ""
        what = _joined(gap.title, gap.whom, since, _("last night") if gap.date < date else "")
        return Entry("bad" if gap.below_minimum else "warn", gap.figure, what, links, [])

    def _spare(self, found: SpareOn, date: dt.date) -> Entry:
        spare, address = found.spare, f"{self.float}?date={found.date}&staff="
        people = [Link(self.names[pk], f"{address}{pk}") for pk in found.floatable if pk in self.names]
        what = _joined(shift_title(spare.shift), str(spare.who), _("last night") if found.date < date else "")
        figure = ngettext("%(number)d spare", "%(number)d spare", spare.number) % {"number": spare.number}
        return Entry("good", figure, what, [], people)


def _offer_link(offer: Offer) -> Link:
    return Link(str(offer), offer.shift.get_absolute_url())


def _joined(*words: str) -> str:
    return " · ".join(filter(None, words))
