"""The head nurse's side of a window."""

import pytest
from django.urls import reverse

from scheduling.audit.wording import in_words
from scheduling.models.picks import Pick
from scheduling.personal_data.selectors import personal_data
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.self_scheduling.selectors.overview import Overview
from scheduling.self_scheduling.selectors.sheet import PickSheet
from scheduling.units.selectors.deletion import dependants
from tests.factories import make_staff
from tests.scheduling.self_scheduling.support import february
from tests.support.staff_side import client_of, march, published_roster, said


def open_window(ward, **changes):
    fields = {"start": march(15), "end": march(28), "opens_on": february(12), "closes_on": february(26)}
    url = reverse("pick_window_create", args=[ward.unit.pk])
    return said(client_of(ward.head).post(url, fields | {"demand": ward.demand.pk} | changes, follow=True))


def test_opening_a_window_tells_the_staff_once_and_names_those_who_cannot_be_told(ward):
    make_staff(ward.unit, "Eve")

    assert "Tell Eve yourself" in open_window(ward)
    assert "There is a window for 15 Mar to 28 Mar 2027 already" in open_window(ward)
    notice = ward.ann.notices.get()
    assert notice.subject == "Pick your shifts for 15 Mar to 28 Mar 2027"
    assert notice.body == "You can pick from Fri 12 Feb until the end of Fri 26 Feb."


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"end": march(14)}, "cannot come before the first"),
        ({"end": "2027-12-01"}, "at most 182 days"),
        ({"closes_on": march(15)}, "must end before the period begins"),
        ({"closes_on": february(11)}, "before the day on which picking opens"),
        ({"opens_on": february(1), "closes_on": february(9)}, "That day has passed"),
        ({"start": ""}, "This field is required"),
    ],
)
def test_wrong_dates_are_refused(ward, changes, error):
    assert error in open_window(ward, **changes)
    assert ward.unit.pick_windows.count() == 1


def test_she_closes_enters_picks_reopens_and_deletes(ward):
    head, eve = client_of(ward.head), make_staff(ward.unit, "Eve")
    head.post(ward.url("pick_window_close"))
    assert "closed already" in said(head.post(ward.url("pick_window_close"), follow=True))
    ward.tap(ward.ann, 1, "D")
    head.post(ward.url("pick_window_person", eve.pk), {"tap": f"pick:{march(1)}:{ward.shifts['N'].pk}"})
    head.post(ward.url("pick_window_reopen"), {"closes_on": february(24)})
    ward.tap(ward.ann, 2, "D")
    head.post(
        ward.url("pick_window_edit"),
        {"opens_on": february(10), "closes_on": february(25), "demand": ward.demand.pk},
    )
    assert (ward.picks(ward.ann), ward.picks(eve)) == ("-D", "N")
    assert "Its 2 picks are deleted too" in said(head.get(ward.url("pick_window_delete")))

    head.post(ward.url("pick_window_delete"))

    assert not Pick.objects.exists()
    assert [notice.path for notice in ward.ann.notices.all()] == [reverse("portal")] * 4
    assert [in_words(entry) for entry in ward.unit.audit_entries.order_by("pk")] == [
        "Closed self-scheduling for 1 Mar to 14 Mar 2027.",
        "Entered a pick of N.",
        "Reopened self-scheduling for 1 Mar to 14 Mar 2027, until Wed 24 Feb.",
        "Changed self-scheduling for 1 Mar to 14 Mar 2027, now from Wed 10 Feb to Thu 25 Feb.",
        "Deleted self-scheduling for 1 Mar to 14 Mar 2027, with its picks.",
    ]


def test_she_sees_who_has_picked_and_the_picks_against_need(ward):
    ward.pick(ward.ann, "DE")
    ward.pick(ward.ben, "D")

    overview = Overview(PickSheet(ward.window))

    assert [(each.minutes / 60, each.to_pick / 60) for each in overview.people[:3]] == [
        (16, 80),
        (8, 80),
        (0, 80),
    ]
    title, (monday, tuesday, *_others) = overview.weeks[0].lines[0]
    assert (title, monday.names, monday.over, tuesday.short) == ("Day", ["Ann", "Ben"], 1, 1)
    assert (overview.short_count, overview.over_count) == (40, 1)


def test_publishing_ends_the_window_for_everyone(ward):
    published_roster(ward.unit, Ann="D" + "-" * 13)

    assert "can no longer be picked" in said(ward.tap(ward.ann, 1, "D"))
    reopened = client_of(ward.head).post(
        ward.url("pick_window_reopen"), {"closes_on": february(24)}, follow=True
    )
    assert "no longer changes" in said(reopened)


def test_the_pages_open_after_the_demand_or_the_staff_have_gone(ward):
    ward.demand.delete()
    assert "Each tap is saved" in said(client_of(ward.ann.user).get(ward.portal_url))
    ward.unit.staff.update(left=february(28))
    assert "no staff or no shifts" in said(client_of(ward.head).get(ward.url("pick_window")))


def test_picks_are_exported_named_before_a_deletion_and_removed_by_anonymising(ward):
    ward.pick(ward.ann, "DD")

    assert [each["date"] for each in personal_data(ward.ann, None)["staff"]["picks"]] == [march(1), march(2)]
    assert "2 picks" in dependants(ward.shifts["D"])
    anonymise(ward.ann, ward.ann.user, ward.head)
    assert not Pick.objects.exists()
