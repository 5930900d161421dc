"""The report's figures, against those worked by hand and those of the other pages."""

import datetime as dt

import pytest

from scheduling.benchmarks import lived_hospital
from scheduling.models.allocation import Loan
from scheduling.models.hours import EarlierContract
from scheduling.models.rosters import AgencyShift
from scheduling.models.staff import Staff
from scheduling.payroll.selectors.counting import count_hours
from scheduling.payroll.selectors.terms import present_terms
from scheduling.reports.selectors.report import DAY, MONTH, report_of
from scheduling.reports.views.breakdowns import away_rows, fill_rows
from scheduling.rosters.selectors.needs import days_of_units
from scheduling.rosters.services.publishing import publish_change
from scheduling.timeline.timesheets import hours_balances, person_totals, timesheets
from scheduling.timeline.totals import Totals
from tests.factories import make_hospital, make_leave, make_staff, make_unit
from tests.scheduling.payroll.support import thresholds
from tests.scheduling.reports.lived_week import day, figures, in_force, lived_week, make_ward, numbers
from tests.support import preset_wards
from tests.support.actuals import extra, floated, went_home_sick
from tests.support.staff_side import clock
from tests.support.timed_ward import make_timed_ward
from tests.support.wards import draft_of

__all__ = ["clock"]
pytestmark = pytest.mark.django_db


def test_a_lived_week_has_the_figures_that_were_worked_by_hand():
    unit = lived_week().unit
    assert figures(unit, 1, 7) == {
        "published": 7,
        "planned": 143.5,
        "worked": 125.5,
        "fill": 87.5,
        "day_fill": 77.6,
        "night_fill": 100,
        "unfilled_shifts": 2,
        "below_minimum": 2,
        "unfilled": 21,
        "bank_shifts": 1,
        "bank": 11.5,
        "agency_shifts": 1,
        "agency": 9,
        "overtime_shifts": 1,
        "overtime": 9,
        "due": 110,
        "leave_hours": 8,
        "sickness_hours": 9.5,
        "study_hours": 6,
        "leave": 7.3,
        "sickness": 8.6,
        "study": 5.5,
        "away": 21.4,
        "net": 11.5,
        "in_hand": 14.5,
        "owed": 3,
        "lead": 28,
    }
    assert figures(unit, 3, 3, "planned", "worked", "unfilled", "sickness_hours") == (20.5, 11, 9.5, 9.5)


def test_days_without_a_roster_are_no_part_of_the_fill_rate_but_their_bank_hours_count():
    week = lived_week()
    extra(week.dee, day(9), "LD", week.unit, tag="bank")
    assert figures(week.unit, -5, 40, "published", "fill", "due", "bank") == (7, 87.5, 110, 23)
    steps = report_of([week.unit], day(0), day(9)).steps
    assert [(step.first, *numbers(step.figures, "fill", "bank", "lead")) for step in steps] == [
        (day(0), None, None, None),
        (day(1), 87.5, 11.5, 28),
        (day(8), None, 11.5, None),
    ]


def test_totals_are_ratios_of_sums_and_leave_out_a_roster_without_demand():
    unit = lived_week().unit
    small, free = make_ward(hospital=unit.hospital), make_timed_ward(hospital=unit.hospital)
    in_force(draft_of(small, day(1), "LD", "N"))
    in_force(draft_of(free, day(1), "LD LD"))
    report = report_of([unit, small, free], day(1), day(7))
    assert [numbers(line.figures, "fill")[0] for line in report.lines] == [87.5, 100, None]
    assert numbers(report.total, "worked", "planned", "fill") == (146, 164, 89)


def test_fill_is_by_the_groups_of_the_demand_with_bank_and_agency_in_theirs():
    unit, people = preset_wards.acute_ward({"Assistant 1": "-", "Assistant 4": "-", "Nurse 1": "E+L"})
    monday, bank = preset_wards.MONDAY, make_unit(unit.hospital, is_bank=True)
    extra(make_staff(bank, groups=["assistant"]), monday, "LD", unit, tag="bank")
    roster = unit.rosters.get()
    AgencyShift.objects.create(roster=roster, day=0, code="N", name="Agency", stands_for=["Assistant"])
    double = timesheets(monday, monday, [people["Nurse 1"].pk])[0].totals.worked / 60
    rows = fill_rows(report_of([unit], monday, monday).total)
    assert {row.name: [cell[:2] for cell in row.cells[:2]] for row in rows} == {
        "Everyone": [(80.5 + double, 92), (57.5, 57.5)],
        "Anyone but Assistant": [(46 + double, 57.5), (34.5, 34.5)],
        "Assistant": [(34.5, 34.5), (23, 23)],
    }


def test_sickness_goes_by_the_setting_of_a_kind_whatever_it_is_called():
    unit = make_ward()
    unit.rest_kinds.create(code="EX", name="Exams", minutes=480, counts_as="study")
    unit.rest_kinds.create(code="SC", name="Sick child", minutes=480)
    in_force(draft_of(unit, day(1), "SL AL SC EX ST", "M+AL½ - - - -"))
    unit.rest_kinds.filter(code="SL").update(name="病假")
    unit.rest_kinds.filter(code="EX").update(code="EXAM")
    assert [row[:2] for row in away_rows(report_of([unit], day(1), day(5)).total)] == [
        *[("Leave", 20), ("Annual leave", 12), ("Sick child", 8), ("Sickness", 8)],
        *[("Study", 14), ("Exams", 8), ("Study days and other work", 6), ("In all", 42)],
    ]


def test_going_home_sick_counts_once_when_the_cell_becomes_sick_leave_too():
    week = lived_week()
    publish_change(week.roster, {(0, 2): "SL"}, None, "Sick")
    assert figures(week.unit, 3, 3, "sickness_hours", "leave_hours", "worked") == (9.5, 0, 11)


def test_a_bank_nurses_sickness_is_no_share_of_contracted_hours():
    week = lived_week()
    kind = week.dee.unit.rest_kinds.create(code="SL", minutes=480, counts_as="sickness")
    times = {"start": "07:00", "end": "09:00", "leave": kind, "leave_minutes": 570}
    extra(week.dee, day(7), "LD", week.unit, tag="bank", **times)
    assert figures(week.unit, 7, 7, "sickness_hours", "bank", "unfilled") == (0, 2, 9.5)


def test_a_float_fills_the_other_unit_and_stays_in_the_persons_net_hours():
    week = lived_week()
    other = make_ward(hospital=week.unit.hospital)
    in_force(draft_of(other, day(1), "- - - - - - -"))
    floated(week.ben, day(2), "N", other)
    assert figures(week.unit, 1, 7, "worked", "unfilled_shifts", "net") == (116.5, 3, 11.5)
    assert figures(other, 1, 7, "worked", "unfilled_shifts", "net") == (9, 13, -80)


def test_balances_are_those_of_the_accounts_across_months_loans_and_contracts():
    unit = make_ward(("Ann", "Ben", "Cat"), accounts_from=day(-2))
    other = make_ward(("Zoe",), hospital=unit.hospital)
    ann, ben, cat = unit.staff.all()
    Staff.objects.filter(pk=ann.pk).update(opening_minutes=300)
    Staff.objects.filter(pk=cat.pk).update(left=day(2))
    EarlierContract.objects.create(staff=ann, last_day=day(1), hours="20.33")
    Loan.objects.create(staff=ben, to_unit=other, first_day=day(1), last_day=day(7))
    make_leave(ann, day(0), day(2))
    in_force(draft_of(unit, day(-6), "LD LD - - LD - AL", "N N - - - N N", "- - LD LD - - -"))
    in_force(draft_of(unit, day(1), "AL AL LD LD - - LD", "- N - - - - -"))
    in_force(draft_of(other, day(1), "LD - - - - - -", "- - N N N N -"))
    ids = [ann.pk, ben.pk, cat.pk]
    for first, last in ((1, 31), (2, 5), (-6, 0)):
        (line,) = report_of([unit], day(first), day(last)).lines
        totals = person_totals(ids, day(first), day(last))
        assert [each.balance for each in line.people] == list(hours_balances(unit, day(last + 1)).values())
        assert [each.net for each in line.people] == [totals[pk].over for pk in ids]
    (before,) = report_of([unit], day(-6), day(-3)).lines
    assert [each.balance for each in before.people] == [each.net for each in before.people]
    assert [each.name for each in report_of([unit], day(3), day(7)).lines[0].people] == ["Ann", "Ben"]


def test_overtime_past_a_threshold_falls_on_its_day_although_the_week_began_a_month_before():
    unit = make_ward()
    thresholds(unit, week_hours=40)
    in_force(draft_of(unit, day(29), "LD LD LD LD LD - -"))
    steps = report_of([unit], day(31), day(33), DAY).steps
    assert [numbers(step.figures, "overtime")[0] for step in steps] == [0, 6, 11.5]
    went_home_sick(unit.staff.first(), day(29), "LD", "07:00", "09:00", 9.5)
    assert figures(unit, 32, 35, "overtime", "overtime_shifts") == (8, 0)


def test_the_night_of_a_clock_change_fills_its_place():
    unit = make_ward(hospital=make_hospital(timezone="Europe/London"))
    in_force(draft_of(unit, day(27), "N", "LD"))
    assert figures(unit, 27, 27, "fill", "worked") == (100, 20.5)


def test_lead_time_is_from_the_first_publishing_by_the_hospitals_calendar(clock):
    clock.set(day(20), 12)
    unit = make_ward(hospital=make_hospital(timezone="Pacific/Auckland"))
    first = in_force(
        draft_of(unit, day(25), "LD - - - - - -"), dt.date(2027, 2, 10)
    )  # 01:00 on the 11th there
    in_force(draft_of(unit, day(32), "LD - - - - - -"), day(33))
    publish_change(first, {(0, 1): "LD"}, None, "One more")
    report = report_of([unit], day(1), day(61), MONTH)
    assert [each.days for each in report.lines[0].periods] == [42, -2]
    assert (report.total.lead, report.total.on_time) == (20, 1)
    assert [step.figures.lead for step in report.steps] == [42, -2]


def test_every_kind_of_unit_has_the_figures_of_payroll_and_of_the_boards(clock):
    clock.set(day(17), 12)
    units = list(lived_hospital.fill(len(lived_hospital.PRESETS)).units.filter(is_bank=False))
    thresholds(units[2], day_hours=8, week_hours=36)
    first, last = day(-10), day(20)
    payroll = count_hours(present_terms(units, first, last), first, last, by_day=False)
    covers, sheets = days_of_units([unit.pk for unit in units], first, last), timesheets(first, last)
    for line in report_of(units, first, last).lines:
        pk, found = line.unit.pk, line.figures
        totals = sum((sheet.totals for sheet in sheets if sheet.unit_id == pk), Totals())
        assert found.fill().worked == totals.worked - totals.other > 0
        assert (found.fill(is_night=True).worked, found.sums["bank"]) == (totals.night, totals.bank)
        assert (found.away(), found.due) == (totals.leave + totals.other, pytest.approx(totals.due))
        assert found.sums["overtime"] == sum(each.total.get("overtime", 0) for each in payroll[pk].lines)
        assert found.sums["unfilled_shifts"] == sum(len(each.gaps) for each in covers[pk].values())
