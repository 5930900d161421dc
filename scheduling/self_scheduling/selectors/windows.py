"""Windows, and whether each is open."""

import datetime as dt
from enum import StrEnum

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from scheduling.models.allocation import Loan
from scheduling.models.picks import Pick, PickWindow
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.units.selectors.published import published_rosters


class State(StrEnum):
    COMING = "coming"
    OPEN = "open"
    CLOSED = "closed"
    PUBLISHED = "published"  # Publishing a roster for any of its days ends it for good.


def state_of(window: PickWindow) -> State:
    is_published = getattr(window, "is_published", None)
    if is_published is None:
        is_published = published_rosters(window.unit, window.start, window.end).exists()
    if is_published:
        return State.PUBLISHED
    today = window.unit.hospital.today()
    if window.closed_early or today > window.closes_on:
        return State.CLOSED
    return State.COMING if today < window.opens_on else State.OPEN


def unit_windows(
    unit: Unit, first: dt.date = dt.date.min, last: dt.date = dt.date.max
) -> QuerySet[PickWindow]:
    """Those whose periods have any of these days, the latest first."""
    return _windows().filter(unit=unit, start__lte=last, end__gte=first)


def with_counts(windows: QuerySet[PickWindow]) -> QuerySet[PickWindow]:
    """Adds `pick_count`, and `picker_count` for the people who have any."""
    counted = windows.annotate(pick_count=Count("picks"), picker_count=Count("picks__staff", distinct=True))
    return counted.order_by("-start")


def windows_of(staff: Staff) -> QuerySet[PickWindow]:
    """The windows of the person's own unit while they are on its staff, and of a unit that borrows them."""
    lent = Loan.objects.filter(
        staff=staff, to_unit=OuterRef("unit"), first_day__lte=OuterRef("end"), last_day__gte=OuterRef("start")
    )
    return _windows().filter(
        Q(unit=staff.unit_id) | Exists(lent),
        end__gte=staff.joined or dt.date.min,
        start__lte=staff.left or dt.date.max,
    )


def current_windows_of(staff: Staff) -> list[tuple[PickWindow, State]]:
    """Those for the portal: any in which they can still pick, or have picked, until its period ends."""
    has_picks = Exists(Pick.objects.filter(window=OuterRef("pk"), staff=staff))
    windows = windows_of(staff).filter(end__gte=staff.unit.hospital.today()).annotate(has_picks=has_picks)
    found = ((window, state_of(window), window.has_picks) for window in windows.order_by("start"))
    return [(window, state) for window, state, has in found if has or state in (State.COMING, State.OPEN)]


def _windows() -> QuerySet[PickWindow]:
    published = Roster.objects.filter(
        unit=OuterRef("unit"),
        state=Roster.State.PUBLISHED,
        start__lte=OuterRef("end"),
        end__gte=OuterRef("start"),
    )
    return PickWindow.objects.select_related("unit__hospital").annotate(is_published=Exists(published))
