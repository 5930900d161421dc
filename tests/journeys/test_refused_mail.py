"""The page that queued an email shows its refusal without being reloaded."""

import datetime as dt

from django.urls import reverse
from playwright.sync_api import expect

from scheduling.catalogue.entries.patterns import LoneShift
from scheduling.surveys.selectors.items import offered_rules
from scheduling.surveys.services import open_survey
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.rules import add_rule
from tests.factories import make_staff
from tests.support.browser import assert_accessible
from tests.support.staff_side import Ward, mailbox

__all__ = ["mailbox"]


def test_new_invitations_show_how_their_emails_went(page, log_in, mailbox):
    ward = Ward()
    for name in ("Eve", "Fay"):
        make_staff(ward.unit, name, email=f"{name.lower()}@example.org")
    mailbox.replies["eve@example.org"] = "550 No such user"
    log_in(ward.head)
    page.goto(reverse("account_list", args=[ward.unit.pk]))
    page.get_by_role("button", name="Invite all 2").click()
    expect(page.get_by_text("is waiting to be sent")).to_have_count(2)
    mailbox.collect()
    expect(page.get_by_text("The email to eve@example.org failed: 550 No such user")).to_be_visible()
    expect(page.get_by_text("Emailed to")).to_have_text(["Emailed to fay@example.org"])
    assert_accessible(page)


def test_a_survey_shows_how_its_emails_went(page, log_in, mailbox):
    ward = Ward()
    for shift in ward.unit.shifts.all():
        add_rule(ward.unit, LoneShift(ref_of(shift)), 1)
    last_day = ward.unit.hospital.today() + dt.timedelta(7)
    survey = open_survey(ward.unit, "Lone shifts", offered_rules(ward.unit), last_day, ward.head)
    mailbox.replies["ann@example.org"] = "550 No such user"
    log_in(ward.head)
    page.goto(survey.get_absolute_url())
    page.get_by_role("button", name="Email the links").click()
    expect(page.get_by_text("is waiting to be sent")).to_have_count(4)
    mailbox.collect()
    expect(page.get_by_text("The email to ann@example.org failed: 550 No such user")).to_be_visible()
    expect(page.get_by_text("Emailed to")).to_have_count(3)
    expect(page.locator("#mail-poll[hx-get]")).to_have_count(0)
    assert_accessible(page)
