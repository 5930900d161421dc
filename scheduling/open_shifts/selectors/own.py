"""What one member of staff sees of open shifts."""

import datetime as dt
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

from scheduling.models.actuals import PayTag
from scheduling.models.open_shifts import Claim, OpenShift
from scheduling.models.staff import Staff
from scheduling.open_shifts.selectors.offers import Standing, offered_to, standings, with_claims
from scheduling.open_shifts.selectors.takers import judge, tag_for, with_groups
from scheduling.rosters.selectors.extra_readings import Readings

CLAIMS_KEPT = dt.timedelta(days=14)  # how long after its shift a claim is still listed
OFFERS_A_PAGE = 15  # each is checked against the rules
NOT_AGAIN = (Claim.State.WAITING, Claim.State.WON, Claim.State.DECLINED)


class OwnOffer(NamedTuple):
    standing: Standing
    paid_as: str


class OwnClaim(NamedTuple):
    claim: Claim
    label: str
    tone: str
    why: str = ""
    can_take_back: bool = False
    hours: str = ""  # of their booking, where those are not the offer's


def offers_for(staff: Staff, skip: int = 0) -> tuple[list[OwnOffer], int | None]:
    """A page of the shifts that the person could take, and the `skip` of the next page if there is one."""
    claimed = staff.claims.filter(state__in=NOT_AGAIN).values("shift")
    offered = standings(with_claims(offered_to(staff).exclude(pk__in=claimed)))
    takeable = [each for each in offered if each.can_be_taken]
    person, found = list(with_groups(Staff.objects.filter(pk=staff.pk))), list[OwnOffer]()
    readings = Readings()
    for number, each in enumerate(takeable[skip:], skip):
        if len(found) == OFFERS_A_PAGE:
            return found, number
        if not judge(each.shift, person, readings)[0].reasons:
            found.append(OwnOffer(each, str(PayTag(tag_for(each.shift, staff)).label)))
    return found, None


def claims_of(staff: Staff) -> list[OwnClaim]:
    """Those on shifts to come, and then the recent ones."""
    shifts = OpenShift.objects.filter(claims__staff=staff, lapses_at__gt=timezone.now() - CLAIMS_KEPT)
    recent = sorted(standings(with_claims(shifts)), key=lambda each: each.shift.is_over)
    return [_own(each, claim) for each in recent for claim in each.claims if claim.staff_id == staff.pk]


def has_open_shifts(staff: Staff) -> bool:
    """Whether their page could have anything on it. It is one query."""
    recent = staff.claims.filter(shift__lapses_at__gt=timezone.now() - CLAIMS_KEPT)
    return OpenShift.objects.filter(
        Q(pk__in=offered_to(staff).values("pk")) | Q(pk__in=recent.values("shift"))
    ).exists()


def _own(standing: Standing, claim: Claim) -> OwnClaim:
    label = claim.get_state_display()
    if claim.state == Claim.State.WON:
        booking = next(each for each in standing.bookings if each.claim == claim)
        tone = "good" if booking.holds else "bad"
        return OwnClaim(claim, booking.trouble or label, tone, hours=booking.hours)
    if claim.state == Claim.State.WAITING and standing.is_running:
        return OwnClaim(claim, label, "warn", standing.refusal, can_take_back=True)
    if claim.state == Claim.State.WAITING:
        return OwnClaim(claim, str(Claim.State.LAPSED.label), "plain", standing.refusal)
    has_ended = standing.shift.state != OpenShift.State.OPEN or (
        claim.state == Claim.State.LAPSED and standing.shift.has_lapsed
    )
    return OwnClaim(claim, label, "plain", standing.refusal if has_ended else "")
