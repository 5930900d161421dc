"""Giving and losing the roles, and what each of them sees."""

import datetime as dt
from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from scheduling.accounts.selectors.links import reset_address
from scheduling.accounts.services.links import issue_reset
from scheduling.errors import RefusalError
from scheduling.models.notices import OutgoingMail
from scheduling.personal_data.selectors import personal_data
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.rosters.selectors.approvals import who_could_approve
from scheduling.rosters.services.drafts import new_version
from scheduling.rosters.services.publishing import publish
from scheduling.sign_off.services import approve, send_for_approval
from tests.factories import make_administrator, make_reader, make_staff, make_unit, make_user
from tests.scheduling.sign_off.test_pages import browser_of, main_form
from tests.support.wards import FIRST, draft_of


def trail(unit):
    return list(unit.audit_entries.order_by("pk").values_list("action", "login"))


def save(client, url, **changes):
    values = main_form(client.get(url)).values | changes
    answer = client.post(url, {name: value for name, value in values.items() if value is not None})
    assert answer.status_code == 302, answer.context["form"].errors
    return client.get(url)


def test_a_head_nurse_switches_approval_on_and_only_an_administrator_does_the_rest(
    unit, head, approver, settings
):
    settings.EMAIL_ENABLED = True
    url, administrator = reverse("unit_settings", args=[unit.pk]), make_administrator()
    save(browser_of(head), url, needs_approval=None, approvers=head.pk)
    unit.refresh_from_db()
    assert (unit.needs_approval, list(unit.approvers.all()), trail(unit)) == (True, [approver], [])

    save(browser_of(administrator), url, needs_approval=None, approvers=None, readers=approver.pk)
    assert OutgoingMail.objects.get().address == approver.email
    page = save(browser_of(head), url, needs_approval="on")
    assert "Urgent changes never wait" in page.text
    assert trail(unit) == [
        ("approval_not_required", None),
        ("approvers_removed", approver.pk),
        ("readers_added", approver.pk),
        ("approval_required", None),
    ]
    assert "Abel" in browser_of(head).get(reverse("unit_audit", args=[unit.pk])).text


def test_one_login_has_a_different_role_in_each_unit(db):
    headed, approved, read, home = (make_unit(name=name) for name in "ABCD")
    user = make_user()
    staff = make_staff(home, "Ann")
    roles = {"units": headed.pk, "approves": approved.pk, "reads": read.pk, "staff": staff.pk}
    save(browser_of(make_administrator()), reverse("user_edit", args=[user.pk]), **roles)
    client = browser_of(user)
    menus = client.get("/", follow=True).context["menus"]
    assert menus.unit == headed
    assert {link.title: link.url for link in menus.units if link.group} == {
        "A": reverse("unit_home", args=[headed.pk]),
        "B": reverse("roster_list", args=[approved.pk]),
        "C": reverse("roster_list", args=[read.pk]),
    }
    for other in (approved, read, home):
        assert client.get(reverse("staff_list", args=[other.pk])).status_code == 404
    assert client.get(reverse("portal")).status_code == 200
    exported = personal_data(None, user)["login"]
    assert [exported[key] for key in ("head_nurse_of", "approver_of", "read_only_user_of")] == [
        ["A"],
        ["B"],
        ["C"],
    ]


@pytest.mark.parametrize("how", ["switched off", "anonymised", "last day"])
def test_a_leaver_approves_nothing(unit, approver, how):
    administrator, client = make_administrator(), browser_of(approver)
    unit.readers.add(approver)
    if how == "switched off":
        save(browser_of(administrator), reverse("user_edit", args=[approver.pk]), is_active=None)
    elif how == "anonymised":
        anonymise(None, approver, administrator)
    else:
        make_staff(make_unit(), "Abel", user=approver, left=dt.date(2000, 1, 1))
    assert client.get(reverse("approval_list"))["Location"].startswith("/login/")
    assert who_could_approve(unit, []) == [administrator]
    if how != "last day":
        assert trail(unit) == [("approvers_removed", approver.pk), ("readers_removed", approver.pk)]


def test_a_head_nurse_cannot_take_over_the_login_of_an_approver_on_her_staff(unit, head, approver):
    make_staff(unit, "Abel", user=approver, email="hana@example.org")
    assert reset_address(approver) == "abel@example.org"
    with pytest.raises(RefusalError, match="Only an administrator"):
        issue_reset(approver, by=head)
    assert "Reset password" not in browser_of(head).get(reverse("account_list", args=[unit.pk])).text


def test_a_reader_sees_the_shifts_in_force_and_no_reason_or_draft(unit, head, approver):
    roster = draft_of(unit, FIRST, "N D - - - - -")
    approve(send_for_approval(roster, head, reason="Her mother is ill"), approver)
    publish(roster, head, "Her mother is ill")
    draft, client = new_version(roster, head), browser_of(make_reader(unit))
    listed = client.get("/", follow=True)
    assert listed.context["periods"] == [[roster]]
    page = client.get(roster.get_absolute_url())
    assert "mother" in browser_of(approver).get(roster.get_absolute_url()).text
    assert "mother" not in page.text + listed.text
    assert ">N</td>" in page.text
    book = load_workbook(BytesIO(client.get(reverse("roster_excel", args=[unit.pk, roster.pk])).content))
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == ["Roster", "By day"]

    sent = send_for_approval(draft, head)
    for name in ("roster_detail", "roster_excel"):
        assert client.get(reverse(name, args=[unit.pk, draft.pk])).status_code == 404
    approve(sent, approver)
    publish(draft, head)
    assert client.get(roster.get_absolute_url())["Location"] == draft.get_absolute_url()


def test_an_approver_sees_nothing_of_a_draft_that_was_not_sent(unit, draft, head, approver):
    sent, unsent = new_version(draft, head), new_version(draft, head, note="Only a thought")
    send_for_approval(sent, head)
    client = browser_of(approver)
    history = client.get(reverse("roster_history", args=[unit.pk, sent.pk]))
    assert {each[0].roster_id for each in history.context["entries"]} == {draft.pk, sent.pk}
    assert f'href="{draft.get_absolute_url()}"' not in history.text
    compared = client.get(
        reverse("roster_compare", args=[unit.pk]), {"versions": [sent.pk, unsent.pk]}, follow=True
    )
    assert compared.context["periods"] == [[sent]]
