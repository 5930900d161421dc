"""Whether a draft's approval still holds, who may give it, and what waits for whom."""

import datetime as dt
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from scheduling.access import Visitor, approved_units, is_administrator
from scheduling.accounts.selectors.logins import may_log_in
from scheduling.models.approvals import Approval
from scheduling.models.rosters import Roster, RosterEvent
from scheduling.models.units import Unit
from scheduling.rosters.grid.findings import Finding, violation_parts
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.selectors.neighbours import NeighbourViolation, neighbour_violations
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.selectors.versions import drafts_behind

State, Action = Approval.State, RosterEvent.Action
NOT_AUTHORSHIP = (Action.PINNED, Action.UNPINNED, Action.WITHDRAWN, Action.APPROVED, Action.SENT_BACK)
Place = tuple[Any, ...]


class Void(StrEnum):
    """Why a draft is no longer what was sent."""

    EDITED = "edited"
    OVERTAKEN = "overtaken"
    VIOLATION = "violation"


class Standing(NamedTuple):
    """Where a draft stands with its approvers."""

    approval: Approval | None = None  # its latest sending
    void: Void | None = None
    new_violations: tuple[Finding, ...] = ()

    @property
    def is_waiting(self) -> bool:
        return self.approval is not None and self.approval.state == State.WAITING and not self.void

    @property
    def is_approved(self) -> bool:
        return self.approval is not None and self.approval.state == State.APPROVED and not self.void


def standing_of(
    draft: Roster, month: MonthGrid | None = None, neighbours: list[NeighbourViolation] | None = None
) -> Standing:
    """Pass the draft's `month`, and what it breaks in its `neighbours`, if they are at hand."""
    approval = draft.approvals.select_related("sent_by", "decided_by").first()
    if approval is None or approval.state not in (State.WAITING, State.APPROVED):
        return Standing(approval)
    if approval.revision != draft.revision:
        return Standing(approval, Void.EDITED)
    if approval.is_overtaken:
        return Standing(approval, Void.OVERTAKEN)
    month = month or month_of(draft)
    neighbours = neighbour_violations(draft, month) if neighbours is None else neighbours
    seen = {tuple(place): amount for *place, amount in approval.violations}
    new = {
        id(finding): finding
        for finding, place, amount in _parts(month, neighbours)
        if amount > seen.get(place, 0)
    }
    return Standing(approval, Void.VIOLATION if new else None, tuple(new.values()))


def violations_as_seen(month: MonthGrid, neighbours: Iterable[NeighbourViolation]) -> list[list[Any]]:
    """What to keep in `Approval.violations`."""
    amounts: dict[Place, int] = {}
    for _finding, place, amount in _parts(month, neighbours):
        amounts[place] = max(amount, amounts.get(place, 0))
    return [[*place, amount] for place, amount in amounts.items()]


def _parts(
    month: MonthGrid, neighbours: Iterable[NeighbourViolation]
) -> Iterator[tuple[Finding, Place, int]]:
    for finding in month.open_violations:
        for part, amount in violation_parts(finding.violation).items():
            yield finding, tuple(part), amount
    for each in neighbours:  # A neighbour is known by its unit and period, since it may get a new version.
        for part, amount in violation_parts(each.finding.violation).items():
            who = part._replace(position=each.staff_id)
            yield each.finding, (each.roster.unit_id, each.roster.start.isoformat(), *who), amount


def authors_of(draft: Roster) -> set[int]:
    """The ids of those who made, edited or sent the draft, or the drafts that it was made from."""
    work = Q(roster=draft.pk)
    for pk, copied_at in drafts_behind(draft):
        work |= Q(roster=pk, at__lte=copied_at)
    events = RosterEvent.objects.filter(work).exclude(action__in=NOT_AUTHORSHIP).exclude(by=None)
    return set(events.order_by().values_list("by", flat=True).distinct())


def who_could_approve(unit: Unit, authors: Iterable[int]) -> list[User]:
    """The unit's approvers who had no hand in it or, if there are none, the administrators who had none."""
    others = User.objects.exclude(pk__in=list(authors)).select_related("staff__unit__hospital")
    others = others.filter(is_active=True).order_by("username")
    return list(filter(may_log_in, others.filter(approved_units=unit))) or list(
        others.filter(is_superuser=True)
    )


def waiting_for(user: Visitor) -> QuerySet[Approval]:
    """The drafts that the user could decide on, and the urgent changes that they have yet to see.

    An administrator is shown a unit's urgent changes only if it has no approver who could see them.
    """
    drafts = Q(
        state=State.WAITING,
        roster__state=Roster.State.DRAFT,
        revision=F("roster__revision"),
        is_overtaken=False,
    )
    urgent = Q(state=State.URGENT)
    if is_administrator(user):
        others = Unit.approvers.through.objects.filter(unit=OuterRef("roster__unit"), user__is_active=True)
        others = others.exclude(user=OuterRef("sent_by")).exclude(
            user__staff__left__lt=OuterRef("sent_at__date")
        )
        urgent &= ~Exists(others) | Exists(others.filter(user=user.pk))
    units = approved_units(user).filter(needs_approval=True)
    return Approval.objects.filter(drafts | urgent, roster__unit__in=units).exclude(authors=user.pk)


def answered_drafts(unit: Unit) -> QuerySet[Approval]:
    """What the head nurse has yet to act on: answers, and sendings that an urgent change has overtaken."""
    period = {"roster__unit": unit, "roster__start": OuterRef("roster__start")}
    later = Approval.objects.filter(pk__gt=OuterRef("pk"), urgency="", **period)
    chosen = Approval.objects.filter(urgency="", roster__published_at__gt=OuterRef("sent_at"), **period)
    approved = Q(state=State.APPROVED, is_overtaken=False) & ~Exists(later.filter(roster=OuterRef("roster")))
    to_resend = Q(state=State.SENT_BACK) | Q(state__in=(State.WAITING, State.APPROVED), is_overtaken=True)
    return Approval.objects.filter(
        approved | (to_resend & ~Exists(later) & ~Exists(chosen)),
        roster__unit=unit,
        roster__state=Roster.State.DRAFT,
        revision=F("roster__revision"),
    )


def standings_in(unit: Unit, starts: Iterable[dt.date]) -> list[Standing]:
    """One for each draft of these periods that has been sent."""
    drafts = unit.rosters.filter(state=Roster.State.DRAFT, start__in=starts).defer("problem")
    return list(map(standing_of, drafts.filter(Exists(Approval.objects.filter(roster=OuterRef("pk"))))))
