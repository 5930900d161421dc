from tests.scheduling.surveys.support import link, route
from tests.support.staff_side import client_of, link_in, retype_address, said


def test_a_refused_link_shows_beside_the_name_and_is_no_reminder_next_time(ward, survey, mailbox):
    head = client_of(ward.head)
    mailbox.replies["ann@example.org"] = "550 No such user"
    assert "Emailed to" not in said(head.post(route("survey_email", survey), follow=True))
    mailbox.collect()
    page = said(head.get(survey.get_absolute_url()))
    assert "The email to ann@example.org failed: 550 No such user" in page
    assert page.count("Emailed to") == 3

    mailbox.replies.clear()
    head.post(route("survey_email", survey))
    assert [mail["Subject"].split(":")[0] for mail in mailbox.collect()] == [
        "Have your say",
        *["Reminder"] * 3,
    ]
    assert "failed" not in said(head.get(survey.get_absolute_url()))


def test_a_changed_address_ends_the_emailed_link(ward, survey, mailbox, client):
    client_of(ward.head).post(route("survey_email", survey))
    ann, ben, *_ = mailbox.collect()
    assert "The survey link for the old address" in retype_address(ward, ward.ann, "lee@example.org")
    addresses = link_in(ann), link(survey, ward.ann), link_in(ben)
    assert [client.get(address).status_code for address in addresses] == [404, 302, 302]


def test_a_changed_address_drops_the_waiting_email(ward, survey, mailbox):
    client_of(ward.head).post(route("survey_email", survey))
    retype_address(ward, ward.ann, "lee@example.org")
    assert [mail["To"][:3] for mail in mailbox.collect()] == ["ben", "cat", "dev"]


def test_a_changed_address_leaves_a_printed_link_alone(ward, survey, client):
    printed = link(survey, ward.ann)
    retype_address(ward, ward.ann, "lee@example.org")
    assert client.get(printed).status_code == 302
