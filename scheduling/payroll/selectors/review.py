"""A unit's hours for some days, as they are put before the person who approves and locks them."""

import datetime as dt
import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.models.payroll import Recount
from scheduling.models.units import Unit
from scheduling.payroll.figures import OVERTIME, ROSTERED, Line, Person, summed
from scheduling.payroll.selectors.adjustments import waiting_adjustments
from scheduling.payroll.selectors.counting import Counted, count_hours
from scheduling.payroll.selectors.locked import Adjustment, days_after_locks
from scheduling.payroll.selectors.terms import Terms, present_terms
from scheduling.payroll.selectors.unsettled import Unsettled, unsettled
from scheduling.units.services.request_changes import hours_name


class SeenPerson(NamedTuple):
    name: str
    days: str  # a digest of their figures
    adjustments: str  # and of those that would be locked with them
    minutes: list[float]  # of each of `shown_figures`


Seen = Mapping[str, SeenPerson]


@dataclass
class Review:
    """Days of which none is locked."""

    terms: Terms
    counted: Counted
    unsettled: Unsettled
    waiting: list[Adjustment]
    takes_adjustments: bool  # False for days before the unit's last lock, whose export has probably gone
    recount_ids: list[int]  # the marks that `waiting` answers

    @property
    def adjustments(self) -> list[Adjustment]:
        """Those that are locked with these days."""
        return self.waiting if self.takes_adjustments else []

    def seen(self) -> Seen:
        """Enough to tell later whether anything has changed, and for whom."""
        own = {line.person: line for line in self.counted.lines}
        corrected: dict[Person, list[Line]] = defaultdict(list)
        for each in self.adjustments:
            corrected[each.line.person].append(each.line)
        found = {}
        for person, line in ({person: lines[0] for person, lines in corrected.items()} | own).items():
            lines = [own[person]] if person in own else []
            total = summed(each.total for each in lines)
            minutes = [total.get(key, 0) for key in shown_figures()]
            found[repr(person)] = SeenPerson(line.name, _digest(lines), _digest(corrected[person]), minutes)
        return found


def review_of(unit: Unit, first: dt.date, last: dt.date) -> Review:
    # The marks are read first. One that comes while the hours are counted then outlasts the lock.
    recount_ids = list(Recount.objects.filter(period__unit=unit).values_list("pk", flat=True))
    terms, due = present_terms([unit], first, last), days_after_locks([unit.pk])
    return Review(
        terms[unit.pk],
        count_hours(terms, first, last)[unit.pk],
        unsettled(unit, first, last),
        waiting_adjustments(due),
        due.get(unit.pk, first) <= first,
        recount_ids,
    )


def shown_figures() -> dict[str, str]:
    """The heading of each figure that the page gives in hours, by its key."""
    return {
        ROSTERED: _("Rostered"),
        "worked": _("Actual"),
        OVERTIME: _("Overtime"),
        "bank": _("Bank"),
        "standby": _("Standby"),
        "leave": _("Leave"),
    }


def changes_since(before: Seen, now: Seen) -> Iterator[str]:
    """A sentence for each thing that differs."""
    for key, person in {**before, **now}.items():
        nothing = SeenPerson(person.name, "", "", [0] * len(person.minutes))
        old, new = before.get(key, nothing), now.get(key, nothing)
        words = {"name": person.name}
        for heading, was, is_now in zip(shown_figures().values(), old.minutes, new.minutes, strict=True):
            if was != is_now:
                moved = {"figure": heading, "was": hours_name(was), "now": hours_name(is_now)}
                yield _("%(name)s: “%(figure)s” was %(was)s, and is now %(now)s.") % (words | moved)
        if old.minutes == new.minutes and old.days != new.days:
            yield _("%(name)s: these totals are the same, but their days or pay bands differ.") % words
        if old.adjustments != new.adjustments:
            yield _("%(name)s: the adjustments to earlier periods have changed.") % words


def _digest(lines: list[Line]) -> str:
    text = json.dumps([line.stored_days() for line in lines], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:20] if lines else ""
