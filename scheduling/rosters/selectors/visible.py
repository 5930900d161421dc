"""Which of a unit's rosters each role may open."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from scheduling.access import Rights
from scheduling.models.approvals import Approval
from scheduling.models.rosters import Roster


def visible_rosters(unit_id: int, rights: Rights) -> QuerySet[Roster]:
    """A read-only user sees those in force. An approver also sees those before, and the drafts sent."""
    rosters = Roster.objects.filter(unit=unit_id)
    if rights.may_change:
        return rosters
    if rights.may_approve:
        sent = Approval.objects.filter(roster=OuterRef("pk")).exclude(state=Approval.State.WITHDRAWN)
        return rosters.filter(~Q(state=Roster.State.DRAFT) | Exists(sent))
    return rosters.filter(state=Roster.State.PUBLISHED) if rights.may_view else rosters.none()


def is_visible(roster: Roster, rights: Rights) -> bool:
    return rights.may_change or visible_rosters(roster.unit_id, rights).filter(pk=roster.pk).exists()
