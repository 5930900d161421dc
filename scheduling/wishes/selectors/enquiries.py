"""Which rosters an enquiry is about, and whether its answer still holds."""

import datetime as dt
import hashlib
import json
from dataclasses import asdict

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import translation

from scheduling.access import Visitor, managed_units
from scheduling.models.enquiries import Enquiry
from scheduling.models.requests import Request
from scheduling.models.rosters import Roster
from scheduling.rosters.grid.findings import rule_mark
from scheduling.rosters.grid.wishes import UnmetWish, wishes_of
from scheduling.rosters.selectors.open_calls import sick_call_behind
from scheduling.rosters.selectors.rosters import managed_rosters, month_of
from scheduling.rosters.selectors.started_shifts import begun_in
from scheduling.timeline.facts import LOOK_AHEAD

REQUEST_FIELDS = ("pk", "status", "first_day", "last_day", "kind", "rest", "part", "must", "weight")


def managed_enquiries(user: Visitor) -> QuerySet[Enquiry]:
    enquiries = Enquiry.objects.filter(unit__in=managed_units(user))
    return enquiries.select_related("unit__hospital", "job")


def wish_key(wish: UnmetWish) -> str:
    """The key that identifies a wish in a form."""
    return f"{rule_mark(wish.rule)}-{wish.position}-{wish.day}"


def unmet_days_of(roster: Roster, key: str) -> list[UnmetWish]:
    """The wish with this key, then the other unmet days of its request. Empty once it is met."""
    unmet = wishes_of(month_of(roster)).unmet
    wish = next((each for each in unmet if wish_key(each) == key), None)
    if wish is None:
        return []
    others = (each for each in unmet if each.rule is wish.rule and each.position == wish.position)
    return [wish, *(each for each in others if each is not wish)]


def rosters_of(enquiry: Enquiry, user: User) -> list[Roster]:
    """The versions in which to look for changes, one for each period, earliest first.

    That is the version that she chose, or else the published one, or else the newest draft. A change that
    has been started to a published version stands in for it, since that is where more changes would go.
    """
    if enquiry.request is None:
        return [_being_changed(each) for each in _live(user).filter(pk=enquiry.roster_id or 0)]
    chosen: list[Roster] = []
    versions = versions_near(enquiry.request, user)
    for roster in sorted(versions, key=lambda each: (each.pk != enquiry.roster_id, each.is_draft, -each.pk)):
        if not any(_overlap(roster, other) for other in chosen):
            chosen.append(roster)
    return sorted(map(_being_changed, chosen), key=lambda each: (each.start, each.pk))


def versions_near(request: Request, user: User) -> list[Roster]:
    """The person's drafts and published rosters on those days and just before, where a night may run in."""
    near = _live(user).filter(
        rows__staff=request.staff_id,
        start__lte=request.last_day,
        end__gte=request.first_day - dt.timedelta(LOOK_AHEAD),
    )
    return [each for each in near if not sick_call_behind(each)]


def other_versions(enquiry: Enquiry, user: User) -> list[Roster]:
    """The versions that hold days of the leave too, and that taking the answer would not change."""
    if enquiry.request is None:
        return []
    chosen, first_day = rosters_of(enquiry, user), enquiry.request.first_day
    versions = (each for each in versions_near(enquiry.request, user) if each.end >= first_day)
    return [each for each in versions if _being_changed(each) not in chosen]


def enquiry_stamp(enquiry: Enquiry, user: User) -> str:
    """A text that changes with the request, the rosters, and all that the check in context reads for them."""
    facts: list[object] = []
    if request := enquiry.request:
        facts += Request.objects.filter(pk=request.pk).values_list(*REQUEST_FIELDS)
        # Days that have no roster depend on who else is away.
        facts += (
            _approved(request.first_day, request.last_day)
            .filter(staff__unit=enquiry.unit_id)
            .values_list(*REQUEST_FIELDS)
        )
    with translation.override(None):
        for roster in rosters_of(enquiry, user):
            month = month_of(roster)
            people = [asdict(each) for each in month.context.people] if month.context else []
            facts += [roster.pk, roster.state, roster.revision, begun_in(roster.unit, month.problem), people]
            facts += approved_during(roster).values_list(*REQUEST_FIELDS)
        return hashlib.sha256(json.dumps(facts, sort_keys=True, default=_as_json).encode()).hexdigest()


def approved_during(roster: Roster) -> QuerySet[Request]:
    return _approved(roster.start, roster.end).filter(staff__in=roster.rows.values("staff"))


def _approved(first: dt.date, last: dt.date) -> QuerySet[Request]:
    return Request.objects.approved().touching(first, last)


def _live(user: User) -> QuerySet[Roster]:
    return managed_rosters(user).exclude(state=Roster.State.SUPERSEDED).defer("problem")


def _being_changed(roster: Roster) -> Roster:
    started = roster.children.filter(state=Roster.State.DRAFT, shared_for=Roster.SharedFor.CHANGE)
    return roster if roster.is_draft else started.first() or roster


def _overlap(one: Roster, other: Roster) -> bool:
    return one.unit_id == other.unit_id and one.start <= other.end and other.start <= one.end


def _as_json(value: object) -> object:
    return sorted(value) if isinstance(value, frozenset) else str(value)
