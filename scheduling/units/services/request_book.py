"""Working out changes to approved leave and wishes in memory, and then storing them in bulk."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import Visitor
from scheduling.models.notices import Notice
from scheduling.models.periods import spans
from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.models.units import Combination, Duty, RestKind, Shift
from scheduling.notices.services.notices import notify
from scheduling.units.selectors.leave_hours import Leave, count_leave, leave_of_request
from scheduling.units.selectors.request_clashes import RequestComparer
from scheduling.units.services.bulk import delete_rows, insert_rows, update_rows
from scheduling.units.services.request_changes import RequestChanges, RequestDays, span_name

DAY = dt.timedelta(1)
Days = set[dt.date]


@dataclass(eq=False)
class _Row:
    """A stored request or a new one, with the days that it still has and those that it has lost."""

    person: Staff
    request: Request
    days: Days
    is_new: bool = False
    lost: Days = field(default_factory=set)


class RequestBook:
    """The approved requests of some people from `first` to `last`. Nothing is written before `save`.

    Leave is replaced only by other leave. A "must" request is replaced by leave or a newer must, and by a
    wish only if its id is in `replace_musts`. A wish is replaced by anything newer. Each loses only the days
    that clash.
    """

    def __init__(
        self, people: Iterable[Staff], first: dt.date, last: dt.date, replace_musts: Collection[int] = ()
    ) -> None:
        self.changes = RequestChanges()
        self._replace_musts = frozenset(replace_musts)
        self._comparer = RequestComparer()
        self._rows: list[_Row] = []
        self._rows_by_day: dict[int, dict[dt.date, tuple[_Row, ...]]] = defaultdict(dict)  # by staff id
        staff = {person.pk: person for person in people}
        self._stored = Request.objects.approved().touching(first, last).filter(staff__in=list(staff))
        for request in _with_targets(list(self._stored.all())):
            self._enter(_Row(staff[request.staff_id], request, set(request.days())))

    def is_current(self) -> bool:
        """Whether nobody has changed these requests since they were read. Only their days ever change."""
        read = (row.request for row in self._rows if not row.is_new)
        stored = self._stored.order_by().values_list("pk", "first_day", "last_day")
        return set(stored) == {(request.pk, request.first_day, request.last_day) for request in read}

    def add(
        self, entry: Request, person: Staff, dates: Iterable[dt.date], *, keep_repeats: bool = False
    ) -> None:
        """Gives the person a request like `entry` on each of these dates that has no stronger request.

        Where the head nurse has entered the same before, the new one takes over its days, so that the
        two become one entry. With `keep_repeats`, the earlier one stays as it is.
        """
        wanted = set(dates)
        days = {day for day in wanted if person.employed_on(day)}
        self._report(self.changes.refused, person, entry, wanted - days)
        overlaps = self._overlaps(person, days)
        for row, shared in overlaps.items():
            old = row.request
            if self._comparer.covers(old, entry) and (keep_repeats or not self._takes_over(entry, old)):
                self._report(self.changes.held, person, entry, shared & days, old)
                days -= shared
        # Leave is reported first, since agreeing to replace a must would not help on days of leave.
        for row in sorted(overlaps, key=lambda row: row.request.kind != Request.Kind.LEAVE):
            if self._is_in_the_way(row.request, entry):
                self._report(self.changes.refused, person, entry, overlaps[row] & days, row.request)
                days -= overlaps[row]
        for row, shared in overlaps.items():
            old = row.request
            if self._comparer.clash(old, entry):
                self._cut(row, shared & days, entry)
            elif self._takes_over(entry, old):
                is_repeat = old.is_hard == entry.is_hard and old.note in ("", entry.note)
                self._cut(row, shared & days, entry, is_news=not is_repeat)
        if days:
            self._enter(_Row(person, entry, days, is_new=True))

    def make_room(self, request: Request, person: Staff) -> None:
        """Removes what clashes with a request that is being approved, unless a stronger one blocks it."""
        overlaps = self._overlaps(person, request.days())
        for row, shared in overlaps.items():
            if self._is_in_the_way(row.request, request):
                self._report(self.changes.refused, person, request, shared, row.request)
        if self.changes.refused:
            return
        for row, shared in overlaps.items():
            if self._comparer.clash(row.request, request):
                self._cut(row, shared, request)
        self.changes.saved.append(RequestDays(person, request, request.first_day, request.last_day))

    def erase(self, first: dt.date, last: dt.date) -> None:
        for row in self._rows:
            self._cut(row, {day for day in row.days if first <= day <= last})

    def remove(self, request_id: int) -> None:
        for row in self._rows:
            if row.request.pk == request_id:
                self._cut(row, set(row.days))

    def leave_minutes(self) -> dict[int, dict[dt.date, int]]:
        """The paid minutes that the new leave will be saved with, by staff id and date.

        An entry that comes with minutes for a day keeps them.
        """
        new: Leave = defaultdict(dict)
        for row in self._rows:
            if row.is_new:
                new[row.person.pk] |= {
                    date: day for date, day in leave_of_request(row.request).items() if date in row.days
                }
        return count_leave(new)

    def save(self, by: Visitor | None) -> RequestChanges:
        """Stores the changes, and notifies people who lost leave or a request of their own.

        Call it only once.
        """
        now, by_id = timezone.now(), by.pk if by else None
        new, shortened, withdrawn, deleted = [], [], [], []
        paid = self.leave_minutes()
        for row in self._rows:
            if not (row.is_new or row.lost):
                continue
            request, kept = row.request, list(spans(row.days))
            if row.is_new:
                self.changes.saved += [RequestDays(row.person, request, *span) for span in kept]
                values = vars(request) | {
                    "staff_id": row.person.pk,
                    "created_by_id": by_id,
                    "created_at": now,
                    "minutes": {
                        day.isoformat(): paid[row.person.pk][day]
                        for day in (
                            sorted(row.days) if request.kind == Request.Kind.LEAVE and request.rest else ()
                        )
                    },
                }
            elif kept:
                shortened.append({"id": request.pk, "first_day": kept[0][0], "last_day": kept[0][1]})
                # The person asked once, so the quota counts only the first part.
                values, kept = vars(request) | {"from_portal": False}, kept[1:]
            elif request.from_portal:
                withdrawn.append(request.pk)  # It is kept, so that the person sees what became of it.
            else:
                deleted.append(request.pk)
            new += [values | {"first_day": first, "last_day": last} for first, last in kept]
        delete_rows(Request, deleted)
        update_rows(Request, shortened)
        insert_rows(Request, new)
        if withdrawn:
            Request.objects.filter(pk__in=withdrawn).update(
                status=Request.Status.WITHDRAWN,
                reply=_("This was approved, and your head nurse has since withdrawn it."),
                decided_by=by_id,
                decided_at=now,
            )
        notices = list(self._withdrawal_notices())
        self.changes.withdrawn_from += [notice.staff for notice in notices]
        notify(notices)
        return self.changes

    def _is_in_the_way(self, old: Request, new: Request) -> bool:
        if not self._comparer.clash(old, new):
            return False
        if old.kind == Request.Kind.LEAVE:
            return new.kind != Request.Kind.LEAVE
        return old.is_hard and not new.is_hard and old.pk not in self._replace_musts

    def _takes_over(self, new: Request, old: Request) -> bool:
        """Whether `new` can absorb `old`.

        A request that the person made in the portal keeps its own row and reply.
        """
        if old.was_asked_for or not self._comparer.same(old, new):
            return False
        if old.is_hard != new.is_hard:
            return new.is_hard
        return old.weight == new.weight and bool(new.note or not old.note)

    def _enter(self, row: _Row) -> None:
        self._rows.append(row)
        by_day = self._rows_by_day[row.person.pk]
        shared = {day: (*by_day[day], row) for day in row.days if day in by_day}
        by_day.update(dict.fromkeys(row.days, (row,)) | shared)

    def _overlaps(self, person: Staff, days: Iterable[dt.date]) -> dict[_Row, Days]:
        found: dict[_Row, Days] = defaultdict(set)
        by_day = self._rows_by_day[person.pk]
        for day in sorted(by_day.keys() & days):
            for row in by_day[day]:
                found[row].add(day)
        return found

    def _cut(self, row: _Row, days: Days, new: Request | None = None, *, is_news: bool = True) -> None:
        row.days -= days
        row.lost |= days
        by_day = self._rows_by_day[row.person.pk]
        for day in days:
            by_day[day] = tuple(other for other in by_day[day] if other is not row)
        if is_news and not row.is_new:
            self._report(self.changes.replaced, row.person, row.request, days, new)

    @staticmethod
    def _report(
        parts: list[RequestDays], person: Staff, request: Request, days: Days, other: Request | None = None
    ) -> None:
        if days:
            parts += [RequestDays(person, request, first, last, other) for first, last in spans(days)]

    def _withdrawal_notices(self) -> Iterator[Notice]:
        """One notice for each person.

        It never names the kind of leave, since it may show on a locked phone.
        """
        name_of, path = cache(span_name), reverse("portal_requests")
        leave, request = _("Your leave for %s is withdrawn"), _("Your approved request for %s is withdrawn")
        changed = _("Your leave for %s is withdrawn, and another kind of leave takes its place")
        lines: dict[Staff, list[str]] = defaultdict(list)
        for row in self._rows:
            is_leave = row.request.kind == Request.Kind.LEAVE
            if row.is_new or not row.lost or not (is_leave or row.request.was_asked_for):
                continue
            days: dict[str, Days] = defaultdict(set)
            for day in sorted(row.lost):
                standing = [other.request for other in self._rows_by_day[row.person.pk][day]]
                if not any(self._comparer.same(other, row.request) for other in standing):
                    still_on_leave = any(other.kind == Request.Kind.LEAVE for other in standing)
                    days[request if not is_leave else changed if still_on_leave else leave].add(day)
            for wording, dates in days.items():
                lines[row.person] += [wording % name_of(*span) for span in spans(dates)]
        for person, said in lines.items():
            subject = said[0] if len(said) == 1 else _("Some of your leave or requests are withdrawn")
            details = [f"{line}." for line in said] if len(said) > 1 else []
            body = "\n".join([*details, _("Speak to your head nurse if you did not expect this.")])
            yield Notice(staff=person, subject=subject, body=body, path=path)


def _with_targets(requests: list[Request]) -> list[Request]:
    """Loads each request's rest, shift and duty.

    For thousands, this is several times faster than a prefetch.
    """
    for name, model in (("rest", RestKind), ("shift", Shift), ("duty", Duty), ("combination", Combination)):
        ids = [getattr(request, f"{name}_id") for request in requests]
        targets = model.objects.in_bulk(set(ids) - {None})
        for request, target_id in zip(requests, ids, strict=True):
            if target_id:
                setattr(request, name, targets[target_id])
    return requests
