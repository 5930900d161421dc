"""What the Publish page says of waiting requests and of allowed violations."""

from django.urls import reverse

from scheduling.models.requests import Request
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.violations import allow_violations
from tests.factories import make_leave, make_staff, make_ward
from tests.scheduling.rosters.support import NO_DAY_AFTER_NIGHT, make_roster, on
from tests.support.staff_side import client_of, said

WAITING = Request.Status.PENDING


def publish_page(ward, roster):
    return said(client_of(ward.head).get(reverse("roster_publish", args=[ward.unit.pk, roster.pk])))


def test_only_the_waiting_requests_of_the_rosters_people_and_days_are_named(ward):
    borrowed = make_staff(make_ward(staff=0, name="North"), "Eve")
    roster = make_roster("DD -- --", unit=ward.unit, staff=[ward.ann, ward.ben, borrowed])
    make_leave(ward.ben, on(0), status=Request.Status.DECLINED)
    make_leave(ward.ben, on(2), status=WAITING)
    make_leave(ward.cat, on(0), status=WAITING)
    assert "still waiting" not in publish_page(ward, roster)
    make_leave(ward.ann, on(1), on(5), status=WAITING)
    make_leave(borrowed, on(0), status=WAITING)
    page = publish_page(ward, roster)
    assert "2 requests for these days are still waiting" in page
    assert "Tue 5 Mar to Sat 9 Mar 2047" in page
    assert page.count("(in the inbox of") == page.count("(in the inbox of North)") == 1


def test_an_allowed_violation_is_shown_with_its_reason(ward):
    roster = make_roster("ND", [NO_DAY_AFTER_NIGHT], unit=ward.unit, staff=[ward.ann])
    assert "was allowed" not in publish_page(ward, roster)
    allow_violations(roster, [month_of(roster).open_violations[0].key], "She asked for it", ward.head)
    page = publish_page(ward, roster)
    assert "1 violation of a hard rule was allowed" in page
    assert "Allowed: She asked for it" in page
