"""From a period that has no roster, through its causes and remedies, to a draft that can be published."""

import datetime as dt
import html

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.fairness import EvenShare
from scheduling.catalogue.entries.hours import ShiftCount
from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.catalogue.entries.weekends import WholeWeekends
from scheduling.catalogue.vocabulary import WORK
from scheduling.models.remedies import RemedySearch
from scheduling.models.runs import Run
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.planning.services.reruns import rerun
from scheduling.remedies.selectors import remedies_of
from scheduling.remedies.services import search_job, searches
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.drafts import discard
from scheduling.rosters.services.editing import Change, edit_cells, set_pins
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel, demand_table
from scheduling.units.selectors.demand_spans import Hours
from scheduling.units.selectors.rules import entry_of
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import add_rule
from tests.factories import (
    make_administrator,
    make_demand,
    make_hospital,
    make_leave,
    make_request,
    make_shift,
    make_staff,
    make_unit,
    make_ward,
)
from tests.support.wards import FIRST, draft_of


def on(day):
    return FIRST + dt.timedelta(day)


class Nurse:
    """Uses the pages."""

    def __init__(self, client, run_jobs):
        self.client, self.run_jobs, self.user = client, run_jobs, make_administrator()
        client.force_login(self.user)

    def post(self, route, unit, start=FIRST, days=7, **more):
        period = {"first_day": start, "last_day": start + dt.timedelta(days - 1)}
        return self.client.post(reverse(route, args=[unit.pk]), period | more)

    def checks(self, unit, **period):
        return html.unescape(self.post("run_checks", unit, **period).text)

    def run(self, unit, **period):
        self.post("unit_home", unit, **period)
        self.run_jobs()
        return Run.objects.first()

    def search(self, unit=None, draft=None, **period):
        if draft:
            self.client.post(reverse("remedies_for_draft", args=[draft.unit_id, draft.pk]))
        else:
            self.post("remedies_for_period", unit, **period)
        self.run_jobs()
        search = RemedySearch.objects.first()
        assert search.job.state == "finished", search.job.error
        return search

    def click(self, search, words=""):
        number = next(at for at, text in enumerate(offered(search)) if words in text)
        url = reverse("remedy_apply", args=[search.unit_id, search.pk, number])
        return html.unescape(self.client.post(url, follow=True).text)

    def apply(self, search, words=""):
        """The draft that the remedy leads to, which must break no rule without an allowance."""
        self.click(search, words)
        self.run_jobs()
        draft = Run.objects.first().rosters.get()
        assert not month_of(draft).open_violations
        return draft

    def read(self, page):
        return html.unescape(self.client.get(page.get_absolute_url(), follow=True).text)


def offered(search):
    return [" ".join(change.text for change in remedy.changes) for remedy in remedies_of(search)]


@pytest.fixture
def nurse(db, client, run_jobs, monkeypatch):
    monkeypatch.setattr("scheduling.remedies.services.relaxing.PATIENCE", 0.05)
    monkeypatch.setattr(search_job, "LEAST_SECONDS", 10)
    return Nurse(client, run_jobs)


def need_seniors(unit, count):
    group = unit.groups.get_or_create(name="Senior")[0]
    need = DemandTarget(unit.shifts.get(code="N"), group)
    set_demand(unit.demand_settings.get(), {need: dict.fromkeys(range(7), StaffingLevel(count))})
    return need


def four_shifts_each():
    """Five people, who can work 20 of the week's 21 shifts."""
    unit = make_ward(5)
    return unit, add_rule(unit, ShiftCount(per="week", most=4, of=(WORK,)))


def pin(draft, by, *cells):
    rows = list(draft.rows.all())
    edit_cells(draft, [Change(row, day, rows[row].codes[day], code) for row, day, code in cells], by)
    set_pins(draft, [(row, day) for row, day, _code in cells], True, by)


@pytest.mark.parametrize("of_a_group", [True, False])
def test_demand_by_time_of_day_links_to_its_table_and_its_group(nurse, of_a_group):
    unit = make_ward(3)
    setting, group = unit.demand_settings.get(), unit.groups.create(name="Senior")
    setting.lines.all().delete()
    need = DemandTarget(Hours(dt.time(9), dt.time(12)), group if of_a_group else None)
    set_demand(setting, {need: dict.fromkeys(range(7), StaffingLevel(4))})
    page = nurse.checks(unit)
    assert f'{reverse("demand_table", args=[unit.pk, setting.pk])}">Change the demand' in page
    assert ("Choose who is in “Senior”" in page) == of_a_group


def test_an_empty_group_is_named_once_with_a_link(nurse):
    unit = make_ward()
    need = need_seniors(unit, 1)
    page = nurse.checks(unit, days=31)
    assert page.count("<li>") == 1
    assert "“Skill mix: Senior” needs 1 person for Night every day" in page
    assert f'{reverse("group_edit", args=[unit.pk, need.group.pk])}">Choose who is in “Senior”' in page
    assert reverse("remedies_for_period", args=[unit.pk]) in page


def test_nights_that_an_agency_takes_are_not_shared_out(nurse):
    unit = make_ward(7)
    night = DemandTarget(unit.duties.get(code="N"))
    set_demand(unit.demand_settings.get(), {night: dict.fromkeys(range(7), StaffingLevel(2, None, 2))})
    need_seniors(unit, 1)
    add_rule(unit, EvenShare("nights"), 10)
    draft = nurse.apply(nurse.search(unit), "agency")
    assert [row.codes.count("N") for row in draft.rows.all()] == [1] * 7
    assert (draft.run.penalty, month_of(draft).report.penalty) == (0, 0)


def test_a_remedy_names_every_day_that_it_changes(nurse):
    unit = make_ward()
    dates = [on(day) for day in range(0, 14, 2)]
    senior = DemandTarget(unit.shifts.get(code="N"), unit.groups.create(name="Senior"))
    set_demand(unit.demand_settings.get(), {senior: dict.fromkeys(dates, StaffingLevel(1))})
    page = nurse.read(nurse.search(unit, days=14))
    assert page.count("Tue 12 Mar, Thu 14 Mar and Sat 16 Mar") == 2  # for the agency, and in the demand


def test_contradictory_figures_are_given_and_either_can_be_changed(nurse):
    unit = make_ward()
    for name in "ABC":
        make_staff(unit, name, groups=["Senior"])
    need = need_seniors(unit, 2)
    assert "at least 2 from Senior for Night, but allows at most 1 for Night" in nurse.checks(unit, days=14)
    search = nurse.search(unit, days=14)
    assert offered(search) == [
        "In the demand for “Night, only Senior”, lower the minimum from 2 to 1 on every day of the week.",
        "In the demand for “Night”, raise the maximum from 1 to 2 on every day of the week.",
    ]
    nurse.apply(search, "lower")
    assert demand_table(unit.demand_settings.get())[need] == dict.fromkeys(range(7), StaffingLevel(1))


@pytest.mark.parametrize("number", range(5))
def test_each_remedy_for_too_few_shifts_gives_a_roster_and_changes_nothing_else(nurse, number):
    unit, rule = four_shifts_each()
    assert "needs 21 shifts, but 5 people can work at most 20 (5 × 4)" in nurse.checks(unit)
    search = nurse.search(unit)
    starts = [
        "Give 1 shift to bank or agency staff.",
        "Allow 1 violation of a hard rule.",
        "In the demand for",
        "Change “At most 4 shifts a week” to “At most 5 shifts a week”.",
        "Make “At most 4 shifts a week” “Very important”",
    ]
    assert [text[: len(start)] for text, start in zip(offered(search), starts, strict=True)] == starts
    draft = nurse.apply(search, starts[number])
    rule.refresh_from_db()
    changed = [
        draft.agency_shifts.count() == 1,
        draft.allowed_violations.count() == 1,
        unit.demand_settings.get().lines.filter(date__isnull=False, minimum=0).count() == 1,
        entry_of(rule).most == 5,
        not rule.hard,
    ]
    assert changed == [each == number for each in range(5)]
    assert offered(search)[number] in nurse.read(draft)


def test_a_remedy_applies_once_and_only_to_the_unit_that_it_was_checked_on(nurse):
    unit, rule = four_shifts_each()
    search = nurse.search(unit)
    leave = make_leave(unit.staff.first(), on(2))
    assert "has changed since these remedies were checked" in nurse.click(search, "At most 5")
    rule.refresh_from_db()
    assert (entry_of(rule).most, Run.objects.count()) == (4, 0)
    leave.delete()
    make_request(unit.staff.first(), on(2))  # A wish decides nothing.
    for _tap in range(2):
        page = nurse.click(search, "At most 5")
        assert f'{reverse("rule_edit", args=[unit.pk, rule.pk])}">Change it back under Rules' in page
    assert "has been applied already" in nurse.click(search, "agency")
    assert Run.objects.count() == 1


def test_the_clock_change_is_named_and_more_staff_are_not_advised(nurse):
    unit = make_unit(make_hospital(timezone="Europe/London"))
    make_shift(unit, "LD", "Long day", 8, 780)
    make_demand(unit, LD=1)
    for name in "ABC":
        make_staff(unit, name)
    add_rule(unit, RestBetweenShifts(11))
    add_rule(unit, WholeWeekends())
    run = nurse.run(unit, start=dt.date(2047, 3, 25))
    (cause,) = run.causes
    assert "on the night when the clocks go forward" in cause["message"]
    assert "add staff" not in cause["remedy"]
    draft = nurse.apply(nurse.search(draft=run.rosters.get()), "Allow 1 violation")
    assert "clocks go forward" in month_of(draft).allowed_violations[0].message


def test_clashing_pins_are_named_at_once_and_either_can_be_unpinned(nurse):
    unit = make_ward()
    add_rule(unit, RestBetweenShifts(11))
    draft = nurse.run(unit, time_limit=4).rosters.get()
    pin(draft, nurse.user, (0, 1, "N"), (0, 2, "D"), (1, 4, "E"))
    run = rerun(draft, nurse.user)
    nurse.run_jobs()
    page = nurse.read(run)
    assert "“pinned” for S01 (Night on Tue 5 Mar and Day on Wed 6 Mar)" in page
    assert "Advanced" not in page
    search = nurse.search(draft=run.rosters.get())
    assert sorted(offered(search)[:2]) == ["Unpin S01's Day on Wed 6 Mar.", "Unpin S01's Night on Tue 5 Mar."]
    rows = list(nurse.apply(search, "Unpin S01's Day").rows.all())
    assert (rows[0].pins, rows[0].codes[1], rows[1].pins) == ([1], "N", [4])


def test_a_pin_is_named_against_the_roster_before_and_a_set_mends_two_causes(nurse):
    unit = make_ward(4)
    add_rule(unit, RestBetweenShifts(11))
    publish(draft_of(unit, on(-1), "N", "D", "E"), None)
    draft = nurse.run(unit).rosters.get()
    pin(draft, nurse.user, (0, 0, "D"))
    for person in unit.staff.all()[2:]:
        make_leave(person, on(4))
    search = nurse.search(draft=draft)
    assert "On the day before the period, S01 has Night." in nurse.read(search)
    assert offered(search)[0] == "Unpin S01's Day on Mon 4 Mar. Give 1 shift to bank or agency staff."
    assert [each.day for each in nurse.apply(search).agency_shifts.all()] == [4]


def test_a_search_that_runs_out_of_time_says_so(nurse, monkeypatch):
    monkeypatch.setattr(searches, "SECONDS_A_MONTH", 1e-9)
    page = nurse.read(nurse.search(four_shifts_each()[0]))
    assert "No remedy was found" in page
    assert "ended before it had tried everything" in page


def test_a_roster_that_exists_is_offered_while_its_draft_does(nurse):
    draft = nurse.run(make_ward()).rosters.get()
    search = nurse.search(draft=draft)
    assert "Nothing needs to change" in nurse.read(search)
    discard(draft)
    assert "published or discarded since" in nurse.click(search)
    anonymise(draft.unit.staff.first(), None, nurse.user)
    assert not RemedySearch.objects.exists()
