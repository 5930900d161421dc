"""Recounts people's days from the stored cells and records, with none of the product's counting.

Times are hours from the midnight that begins a shift's column. The wards are in UTC.
"""

import datetime as dt
from collections import Counter, defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

from scheduling.models.actuals import Actual
from scheduling.models.requests import Request
from scheduling.models.rosters import RosterRow

# Each shift's start and end, and its paid hours.
SHIFTS = {"D": (7, 15, 8), "E": (15, 23, 8), "N": (23, 31, 8), "L": (7, 19.5, 11.5), "K": (19, 31.5, 11.5)}
STANDBY, STANDBY_CREDIT = "OC", 2
LEAVE = ("AL", "SL")
REST_HOURS, DAYS_IN_A_ROW, HOURS_IN_SEVEN_DAYS = 11, 4, 44
OVERTIME_PAST = 30  # hours in a week from Monday
DAY, HOUR = dt.timedelta(1), dt.timedelta(hours=1)


class Breach(NamedTuple):
    staff_id: int
    rule: str  # the kind of its catalogue entry
    dates: tuple[dt.date, ...]


class Work(NamedTuple):
    start: float
    end: float
    paid: float
    unit_id: int
    code: str
    record: Actual | None = None  # None where it is as rostered
    owed: float = 0  # the paid hours of the rostered shift that the record replaces

    def tagged(self, *tags):
        return max(0, self.paid - self.owed) if self.record and self.record.tag in tags else 0


def hours_of(record):
    midnight = dt.datetime.combine(record.date, dt.time(), dt.UTC)
    return (record.start - midnight) / HOUR, (record.end - midnight) / HOUR


def overlap(one, other, days_apart=0):
    return max(0, min(one[1], other[1] + 24 * days_apart) - max(one[0], other[0] + 24 * days_apart))


class Recount:
    """All as it is stored now. `cells`, `records` and `work` are by staff id, and then by date."""

    def __init__(self):
        self.cells = defaultdict(lambda: defaultdict(dict))  # codes by unit id: two, on a day of a loan
        for row in RosterRow.objects.filter(roster__state="published").select_related("roster"):
            for date, code in zip(row.roster.dates, row.codes, strict=True):
                self.cells[row.staff_id][date][row.roster.unit_id] = code
        self.granted = defaultdict(dict)  # the request that gives each day of leave
        for request in Request.objects.approved().filter(kind="leave", part=""):
            self.granted[request.staff_id] |= dict.fromkeys(request.days(), request)
        self.records = defaultdict(lambda: defaultdict(list))
        for record in Actual.objects.filter(state="approved").select_related("staff"):
            if not self._is_overtaken(record):
                self.records[record.staff_id][record.date].append(record)
        self.work = {
            pk: {date: self._work(pk, date) for date in sorted({*self.cells[pk], *self.records[pk]})}
            for pk in sorted({*self.cells, *self.records})
        }
        self.breaches = {
            Breach(pk, rule, tuple(dates)): amount
            for pk in self.work
            for rule, dates, amount in self._breaches(pk, self.work[pk])
        }

    def is_known(self, breach):
        """A day that only one unit has published, and for which it has lent the person, is not known."""
        days = self.cells[breach.staff_id]
        return all(set(days.get(date, {}).values()) - {"OUT"} for date in breach.dates)

    def could_take(self, pk, date, code):
        """Whether the person has the day off, and would break no rule further by working that shift."""
        days = self.work.get(pk, {})
        if days.get(date) or set(self.cells[pk].get(date, {}).values()) - {"off", "OUT"}:
            return False
        after = self._breaches(pk, dict(sorted({**days, date: [Work(*SHIFTS[code], 0, code)]}.items())))
        return all(amount <= self.breaches.get((pk, rule, tuple(dates)), 0) for rule, dates, amount in after)

    def in_two_places(self, handover=0):
        """Each person and date with a record that lies over other work, for longer than a day's handover."""
        found = set()
        for pk, days in self.work.items():
            every = [(date, each) for date, work in days.items() for each in work]
            for (date, one), (later, other) in combinations(every, 2):
                is_rostered = all(not each.record or each.record.kind == "rostered" for each in (one, other))
                if not is_rostered and overlap(one, other, (later - date).days) > handover * (later == date):
                    found.add((pk, date))
        return found

    def pay(self, first=dt.date.min, last=dt.date.max):
        """The payroll's figures by unit id and staff id, but for leave."""
        found = defaultdict(Counter)
        for pk, days in self.work.items():
            weeks = Counter()
            for date, work in days.items():
                paid, monday = (
                    found if first <= date <= last else defaultdict(Counter),
                    date - DAY * date.weekday(),
                )
                for each in each_hour_once(work):
                    untagged = each.paid - each.tagged("bank", "overtime")
                    weeks[monday] += untagged
                    past = min(untagged, max(0, weeks[monday] - OVERTIME_PAST))
                    paid[each.unit_id, pk].update(
                        {
                            "Shifts": each.code != STANDBY,
                            "Hours worked": each.paid,
                            "Night hours": each.paid * (each.code in ("N", "K")),
                            "Weekend hours": each.paid * (date.weekday() >= 5),
                            "Overtime hours": each.tagged("overtime") + past,
                            "Bank hours": each.tagged("bank"),
                            "Call-out hours": each.paid * (each.code == STANDBY),
                        }
                    )
                for unit_id, code in self.cells[pk].get(date, {}).items():
                    paid[unit_id, pk]["Standby hours"] += STANDBY_CREDIT * (STANDBY in code.split("+"))
        return found

    def tagged_hours(self, pk):
        days = self.work.get(pk, {}).values()
        return sum(each.tagged("bank", "overtime") for work in days for each in each_hour_once(work))

    def days_rostered(self, pk):
        return sum(bool(set(codes.values()) - {"OUT"}) for codes in self.cells[pk].values())

    def _is_overtaken(self, record):
        """A shift that was only arranged counts for nothing after the last day, or under later leave."""
        if record.kind not in ("extra", "float") or record.decided_at >= record.start:
            return False
        leave, left = self.granted[record.staff_id].get(record.date), record.staff.left
        is_on_leave = leave and (leave.decided_at or leave.created_at) > record.decided_at
        return is_on_leave or (left and left < record.date)

    def _work(self, pk, date):
        cells = self.cells[pk].get(date, {}).items()
        rostered = [
            Work(*SHIFTS[part], unit_id, part)
            for unit_id, code in cells
            for part in code.split("+")
            if part in SHIFTS
        ]
        assert len({each.unit_id for each in rostered}) <= 1, f"two units have a shift on {date}"
        rostered = list(each_hour_once(sorted(rostered), whole=True))
        records = self.records[pk].get(date, ())
        replaced = {}
        for fits in (_is_made_for, _is_at_the_time_of):
            for part in list(rostered):
                waiting = (each for each in records if each.rostered_code and each not in replaced)
                if record := next((each for each in waiting if fits(each, part[0])), None):
                    replaced[record] = part[1]
                    rostered.remove(part)
        work = [each for each, _counted in rostered]
        for record in records:
            start, end = hours_of(record)
            owed = replaced.get(record, SHIFTS[record.code][2]) if record.rostered_code else 0
            if start < end:
                paid = end - start - record.unpaid_minutes / 60
                work.append(Work(start, end, paid, record.unit_id, record.code, record, owed))
        return sorted(work, key=lambda each: (each.start, each.record is None))

    def _breaches(self, pk, days):
        """Each rule with its dates, and by how much it is broken. A day that is not known has no work."""
        worked = {date: work for date, work in days.items() if work}
        ends = {date: max(each.end for each in work) for date, work in worked.items()}
        for one, other in pairwise(worked):
            if (rest := (other - one).days * 24 + worked[other][0].start - ends[one]) < REST_HOURS:
                yield "rest_hours", (one, other), REST_HOURS - rest
        hours = {date: sum(each.paid for each in each_hour_once(work)) for date, work in worked.items()}
        for date in {date - DAY * back for date in worked for back in range(7)}:
            stretch = [date + DAY * day for day in range(DAYS_IN_A_ROW + 1)]
            if all(each in worked for each in stretch):
                yield "stretch", stretch, 1
            week = [date + DAY * day for day in range(7)]
            if (over := sum(hours.get(each, 0) for each in week) - HOURS_IN_SEVEN_DAYS) > 0:
                yield "most_hours", week, over
        leave = {date for date, codes in self.cells[pk].items() if set(codes.values()) & set(LEAVE)}
        leave |= self.granted[pk].keys()
        for date in worked.keys() - self.records[pk].keys():
            if date + DAY in leave and date not in leave and ends[date] > 24:
                yield "no_shift_into_leave", (date,), 1


def each_hour_once(work, whole=False):
    """Where a long day and a night overlap at the handover, that time is worked only once, in the earlier.

    With `whole`, it gives each shift as it is, and the hours that count.
    """
    reached = -24
    for each in work:
        if each.end > reached:
            paid = max(0, each.paid - max(0, reached - each.start))
            yield (each, paid) if whole else each._replace(paid=paid)
        reached = max(reached, each.end)


def _is_made_for(record, part):
    return (record.rostered_unit_id, record.rostered_code) == (part.unit_id, part.code)


def _is_at_the_time_of(record, part):
    start, end = hours_of(record)
    return overlap(SHIFTS[record.code], part) or (start < part.end and part.start < end)
