import datetime as dt

import pytest
from django.test import Client

from scheduling.models.surveys import Answer
from tests.scheduling.surveys.support import CIRCULAR, SIX_THREE_ONE, answer, link, route
from tests.support.staff_side import client_of, said


def tap_through(client, address, strengths):
    """Answer whatever is asked next, as (0, 1), (0, 2), (1, 2) would have it."""
    by_pair = dict(zip([(0, 1), (0, 2), (1, 2)], strengths, strict=True))
    page = client.get(address, follow=True)
    while "question" in page.context and page.redirect_chain[-1][0] != address:
        strength = by_pair[page.context["question"].pair]
        page = client.post(page.redirect_chain[-1][0], {"strength": strength}, follow=True)
    return page


def test_each_tap_is_saved_and_another_device_resumes(ward, survey, client):
    address = link(survey, ward.ann)
    client.post(f"{address}1/", {"strength": -5})
    assert Answer.objects.get().ratio == 1 / 5
    assert Client().get(address).url == f"{address}2/"


def test_an_answer_can_be_revised(ward, survey, client):
    address = link(survey, ward.ann)
    assert "Thank you" in said(tap_through(client, address, SIX_THREE_ONE))
    client.post(f"{address}1/", {"strength": 4})
    assert client.get(f"{address}1/").context["question"].strength == 4
    assert Answer.objects.count() == 3


def test_clashing_answers_are_pointed_out_and_still_saved(ward, survey, client):
    assert "clash" not in said(tap_through(client, link(survey, ward.ann), SIX_THREE_ONE))
    page = said(tap_through(client, link(survey, ward.ben), CIRCULAR))
    assert "Your answers are saved" in page
    assert "Your other answers suggest" in page


def test_the_head_nurse_holds_the_link_but_cannot_read_the_answers(ward, survey, client):
    address = link(survey, ward.ann)
    tap_through(client, address, CIRCULAR)
    head = client_of(ward.head)
    review = said(head.get(address))
    assert review.count("Answered on another device") == 3
    assert "clash" not in review
    assert 'aria-pressed="true"' not in said(head.get(f"{address}1/"))


def test_another_device_is_led_through_the_answers_and_revises_them_unseen(ward, survey, client):
    address = link(survey, ward.ann)
    tap_through(client, address, SIX_THREE_ONE)
    other = Client()
    assert f'{address}1/">Go through them again' in other.get(address).text
    assert other.post(f"{address}1/", {"strength": -9}).url == f"{address}2/"
    kept = other.get(f"{address}2/").text
    assert f'{address}3/">Keep my answer' in kept
    assert 'aria-pressed="true"' not in kept
    assert other.post(f"{address}3/", {"strength": -9}).url == address
    assert (Answer.objects.count(), Answer.objects.filter(strength=-9).count()) == (3, 2)


def test_one_new_answer_does_not_bring_out_what_the_others_imply(ward, survey, client):
    address = link(survey, ward.ann)
    tap_through(client, address, CIRCULAR)
    page = said(Client().post(f"{address}3/", {"strength": 1}, follow=True))
    assert "A few answers clash" in page
    assert "suggest" not in page


@pytest.mark.parametrize("strength", ["0", "-1", "10", "1.5", "much", ""])
def test_an_answer_off_the_scale_is_not_saved(ward, survey, client, strength):
    page = client.post(f"{link(survey, ward.ann)}1/", {"strength": strength, "other": 1})
    assert "Tap one of the answers" in said(page)
    assert not Answer.objects.exists()


@pytest.mark.parametrize("number", [0, 4])
def test_there_is_no_question_past_either_end(ward, survey, client, number):
    assert client.get(f"{link(survey, ward.ann)}{number}/").status_code == 404


def test_the_link_expires_at_the_hospitals_own_midnight(ward, survey, client, clock):
    question = f"{link(survey, ward.ann)}1/"
    clock.set(dt.date(2027, 2, 20), hour=22, minute=50)
    assert client.post(question, {"strength": 3}).status_code == 302
    clock.set(dt.date(2027, 2, 20), hour=23)
    assert client.post(question, {"strength": 9}).status_code == 410
    assert Answer.objects.get().strength == 3


def test_the_link_opens_nothing_else(ward, survey, client):
    tap_through(client, link(survey, ward.ann), SIX_THREE_ONE)
    assert "login" in client.get(survey.get_absolute_url()).url
    assert "login" in client.get("/me/").url


def test_a_renewed_link_ends_the_old_one_and_keeps_the_answers(ward, survey, client):
    old = link(survey, ward.ann)
    answer(survey, ward.ann, SIX_THREE_ONE)
    client_of(ward.head).post(route("survey_renew_link", survey, survey.respondents.get(staff=ward.ann).pk))
    assert client.get(old).status_code == 404
    assert "Thank you" in said(client.get(link(survey, ward.ann)))


def test_a_leavers_link_stops_at_once(ward, survey, client):
    ward.ann.left = dt.date(2027, 2, 9)
    ward.ann.save()
    assert client.get(link(survey, ward.ann)).status_code == 404


def test_wrong_links_are_throttled(survey, client):
    codes = [client.get(f"/t/survey/mistyped-{number}/").status_code for number in range(25)]
    assert (codes[0], codes[-1]) == (404, 429)


def test_a_real_answer_replaces_all_the_sample_ones(ward, survey, client):
    answer(survey, ward.ann, SIX_THREE_ONE)
    survey.respondents.update(is_sample=True)
    client.post(f"{link(survey, ward.ann)}1/", {"strength": 7})
    assert Answer.objects.get().strength == 7
