"""The lists on an approver's page."""

from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.access import Visitor, approved_units
from scheduling.models.approvals import Approval
from scheduling.rosters.selectors.approvals import waiting_for
from scheduling.rosters.selectors.versions import ChangedCell, agency_differences, differences

URGENT_SHOWN = 20
ANSWERS_SHOWN = 15


class UrgentChange(NamedTuple):
    approval: Approval
    changes: list[ChangedCell]
    agency_changes: list[ChangedCell]


def drafts_waiting(user: Visitor) -> QuerySet[Approval]:
    """The longest wait first."""
    return _listed(waiting_for(user).filter(state=Approval.State.WAITING)).order_by("pk")


def urgent_changes(user: Visitor) -> tuple[list[UrgentChange], int]:
    """The oldest that the user has yet to see, with what each changed, and how many more there are."""
    unseen = waiting_for(user).filter(state=Approval.State.URGENT).order_by("pk")
    found = []
    for each in unseen.select_related("roster__unit__hospital", "roster__replaces", "sent_by")[:URGENT_SHOWN]:
        old, new = each.roster.replaces, each.roster
        found.append(
            UrgentChange(
                each, differences(old, new) if old else [], agency_differences(old, new) if old else []
            )
        )
    return found, unseen.count() - len(found)


def latest_answers(user: Visitor) -> QuerySet[Approval]:
    answered = Approval.objects.filter(roster__unit__in=approved_units(user)).exclude(decided_at=None)
    return _listed(answered).order_by("-decided_at", "-pk")[:ANSWERS_SHOWN]


def _listed(approvals: QuerySet[Approval]) -> QuerySet[Approval]:
    related = approvals.select_related("roster__unit__hospital", "sent_by", "decided_by")
    return related.defer("violations", "roster__problem")
