import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.surveys import Survey
from scheduling.samples import imaging, surveys
from scheduling.surveys.selectors.results import survey_results
from tests.factories import make_administrator, make_hospital, make_staff
from tests.scheduling.surveys.support import SIX_THREE_ONE, answer, link, route
from tests.support.staff_side import client_of, link_in, said


def create(ward, rules, last_day="2027-02-20"):
    data = {"title": "Nights", "last_day": last_day, "rules": rules}
    return client_of(ward.head).post(reverse("survey_create", args=[ward.unit.pk]), data)


def rule_ids(unit):
    return list(unit.rules.values_list("pk", flat=True))


def test_everyone_on_the_staff_gets_a_link_of_their_own(ward):
    make_staff(ward.unit, "Gone", left=dt.date(2027, 1, 31))
    create(ward, rule_ids(ward.unit)[:2])
    people = Survey.objects.get().respondents.all()
    assert sorted(person.staff.name for person in people) == ["Ann", "Ben", "Cat", "Dev"]
    assert len({person.token for person in people}) == 4


def test_one_rule_a_hard_rule_or_a_day_gone_by_is_refused(ward):
    first, second, hard, _ = rule_ids(ward.unit)
    ward.unit.rules.filter(pk=hard).update(weight=None)
    assert "Tick 2 to 10 rules" in said(create(ward, [first]))
    assert "valid choice" in said(create(ward, [first, hard]))
    assert "today or a later day" in said(create(ward, [first, second], "2027-02-09"))
    assert not Survey.objects.exists()


@pytest.mark.django_db
def test_the_papers_seven_are_ticked_to_begin_with():
    unit = imaging.load(make_hospital())
    form = client_of(make_administrator()).get(reverse("survey_create", args=[unit.pk])).context["form"]
    weights = unit.rules.filter(pk__in=form["rules"].value()).values_list("weight", flat=True)
    assert sorted(map(float, weights)) == [0.046, 0.051, 0.055, 0.153, 0.17, 0.257, 0.269]


def test_links_are_emailed_and_only_the_rest_are_reminded(ward, survey, mailbox):
    head = client_of(ward.head)
    head.post(route("survey_email", survey))
    links = {mail["To"]: link_in(mail) for mail in mailbox.collect()}
    assert len(links) == 4
    assert links["ann@example.org"] == link(survey, ward.ann)

    answer(survey, ward.ann, SIX_THREE_ONE)
    answer(survey, ward.ben, SIX_THREE_ONE[:1])
    assert "1 of 4 have answered" in said(head.get(survey.get_absolute_url()))
    head.post(route("survey_email", survey))
    reminders = mailbox.collect()
    assert [mail["To"][:3] for mail in reminders] == ["ben", "cat", "dev"]
    assert reminders[0]["Subject"] == "Reminder: Lone shifts"


def test_there_is_a_qr_code_for_each_person_who_has_yet_to_answer(ward, survey):
    answer(survey, ward.ann, SIX_THREE_ONE)
    slips = client_of(ward.head).get(route("survey_codes", survey)).context["slips"]
    assert [staff.name for staff, _code in slips] == ["Ben", "Cat", "Dev"]
    assert len({code for _staff, code in slips}) == 3


def test_a_newcomer_can_be_added(ward, survey):
    newcomer, head = make_staff(ward.unit, "Eve"), client_of(ward.head)
    assert "Not asked yet: Eve" in said(head.get(survey.get_absolute_url()))
    head.post(route("survey_ask_newcomers", survey))
    assert survey.respondents.filter(staff=newcomer).exists()


def test_the_date_moves_only_while_the_survey_is_open(ward, survey):
    head = client_of(ward.head)
    head.post(route("survey_closing", survey), {"last_day": "2027-02-25"})
    assert Survey.objects.get().last_day == dt.date(2027, 2, 25)
    head.post(route("survey_close", survey))
    head.post(route("survey_closing", survey), {"last_day": "2027-03-25"})
    assert not Survey.objects.get().is_open


@pytest.mark.django_db
def test_the_samples_are_an_open_survey_and_a_closed_one_with_marked_answers():
    unit = imaging.load(make_hospital())
    surveys.load(unit)
    still_open, closed = unit.surveys.all()
    assert (still_open.is_open, closed.is_open) == (True, False)
    assert not closed.respondents.filter(answers__isnull=False, is_sample=False).exists()
    results = survey_results(closed)
    assert (results.counted, results.left_out) == (10, 2)
    assert "Sample answers" in said(client_of(make_administrator()).get(closed.get_absolute_url()))
