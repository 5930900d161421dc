"""Counts over the unit's weeks, over fixed cycles, and as averages. A shift is 8 hours unless said."""

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.days_off import HolidayInLieu, WeeklyDaysOff
from scheduling.catalogue.entries.hours import MostHours, ShiftCount
from scheduling.catalogue.entries.weekends import WeekendCount
from scheduling.models.allocation import Loan
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.rules import described_rules, entry_of
from scheduling.units.services.rules import add_rule
from tests.factories import make_ward
from tests.scheduling.catalogue.support import amount, day, problem_for, publish_rows, ref, report_for
from tests.scheduling.catalogue.test_unavailable_days import must_be_off
from tests.support.wards import FIRST, draft_of

HOUR, SUNDAY = 60, 6
FIVE, SIX, FREE, LEAVE = "DDDDD--", "DDDDDD-", "-------", "LLLLLLL"
FORTNIGHTS = {"per": "cycle", "cycle_days": 14, "cycle_start": day(-7).isoformat()}
SHIFTS = {"of": ("work",), "most": None}


def over(weeks):
    return {"per": "average", "weeks": weeks}


@pytest.mark.parametrize(("row", "hours_over"), [("---DDD-D--DD--", 0), ("DD-D-D-", 12)])
def test_weeks_from_sunday(nurse, row, hours_over):
    nurse.week_start = SUNDAY
    nurse.shifts.filter(code="D").update(minutes=12 * HOUR)
    assert amount(nurse, MostHours("week", hours=36), row, start=day(-1)) == hours_over * HOUR


@pytest.mark.parametrize(
    ("entry", "row", "expected"),
    [
        (WeeklyDaysOff(1, 1), "-|DDDDDD-DDDDDD", 0),
        (WeeklyDaysOff(None, 1), "-|-DDDDDu", 1),
        (WeeklyDaysOff(None, 1), "D|uDDDD--", 0),
        (WeeklyDaysOff(1, None), "-|DDDDDDDDDDDD", 1),  # Its last Saturday may be needed for a stretch.
        (WeeklyDaysOff(1, None), "-|DDDDDDDDDDD", 0),
    ],
)
def test_days_off_follow_the_units_week(nurse, entry, row, expected):
    nurse.week_start = SUNDAY
    assert amount(nurse, entry, must_be_off(nurse, row)) == expected


@pytest.mark.parametrize(
    ("entry", "row", "expected"),
    [
        (MostHours(hours=80, **FORTNIGHTS), f"{SIX}|DDDD---{SIX}", 0),
        (MostHours(hours=80, **FORTNIGHTS), f"{SIX}|{FIVE}{FIVE}", 8 * HOUR),
        (ShiftCount(most=3, **FORTNIGHTS), "NN-----|-----NNNNN", 1),
        (ShiftCount(least=8, **SHIFTS, **FORTNIGHTS), f"{FIVE}|DL-----", 1),
        (WeeklyDaysOff(4, 4, **FORTNIGHTS), f"{SIX}|DDDD---", 0),
        (WeeklyDaysOff(4, 4, **FORTNIGHTS), f"{SIX}|{FIVE}", 1),
        (WeeklyDaysOff(None, 4, **FORTNIGHTS), f"{FIVE}|DDuu---", 1),
        # Two days of the cycle are left for the next roster, and it can be sure of only one day off.
        (WeeklyDaysOff(4, None, **FORTNIGHTS), f"{SIX}|DDDD-", 1),
        (WeeklyDaysOff(4, None, **FORTNIGHTS), f"{SIX}|DDD--", 0),
    ],
)
def test_fixed_cycles(nurse, entry, row, expected):
    assert amount(nurse, entry, must_be_off(nurse, row)) == expected


@pytest.mark.parametrize(
    ("entry", "row", "expected"),
    [
        (MostHours(hours=40, **over(2)), f"DDDD---|{SIX}", 0),
        (MostHours(hours=40, **over(2)), f"{FIVE}|{SIX}", 8 * HOUR),
        (MostHours(hours=40, **over(2)), f"{FREE}|{SIX}{SIX}{FREE}", 16 * HOUR),
        (MostHours(hours=40, **over(2)), f"{SIX}{FREE}|{SIX}", 0),
        (MostHours(hours=40, **over(2)), f"{SIX}|DDDDD", 8 * HOUR),  # a week that the roster cuts
        (MostHours(hours=24, **over(2)), "DDDDDDD|-D-----", 8 * HOUR),  # The past alone is forgiven.
        (MostHours(hours=40, **over(26)), f"{SIX}DDDD---", 0),  # Only two weeks are known.
        (MostHours(hours=40, **over(26)), f"{SIX}{FIVE}", 8 * HOUR),
        (MostHours(hours=40, **over(3)), f"{LEAVE}{FIVE}|{SIX}", 8 * HOUR),  # Leave makes up for nothing.
        (MostHours(hours=40, **over(3)), f"{FIVE}|{LEAVE}{FIVE}", 0),
        (ShiftCount(most=1, **over(4)), f"NNN----{FREE}{FREE}|NN-----", 1),
        (ShiftCount(least=5, **SHIFTS, **over(2)), f"{SIX}|DDD----", 1),
        (ShiftCount(least=5, **SHIFTS, **over(2)), f"{LEAVE}|DDDD---", 1),
        (ShiftCount(least=5, **SHIFTS, **over(2)), f"--|{FIVE}", 0),
        (WeeklyDaysOff(2, 2, **over(2)), f"{SIX}|DDDD---", 0),
        (WeeklyDaysOff(2, 2, **over(2)), f"{SIX}|{FIVE}", 1),
        (WeeklyDaysOff(2, 2, **over(2)), f"LLLLL--|{FIVE}", 0),
        (WeeklyDaysOff(None, 2, **over(2)), "DDDDuu-|uDD----", 1),
        (WeekendCount(most=2, **over(4)), f"{SIX}{SIX}{FREE}|{SIX}", 1),
        (WeekendCount(most=2, **over(4)), f"{SIX}{SIX}{FREE}{FREE}|{SIX}", 0),
        (WeekendCount(most=2, **over(4)), f"{SIX}{SIX}", 1),  # One of the two that are known is allowed.
        (WeekendCount(2, None, **over(4)), f"{SIX}{FREE}{FREE}|{FREE}", 1),
        (WeekendCount(2, None, **over(4)), f"{SIX}{FREE}{LEAVE}|{FREE}", 0),
    ],
)
def test_averages(nurse, entry, row, expected):
    assert amount(nurse, entry, must_be_off(nurse, row)) == expected


def test_a_weekend_that_two_rosters_share_is_one_of_an_average(nurse):
    assert amount(nurse, WeekendCount(most=1, **over(2)), "D|D------", start=day(6)) == 0


@pytest.mark.parametrize(
    ("row", "outside"),
    [
        ("-----DD" * 2, 0),  # one in each of two cycles
        ("-----D-|" + "------D" * 2, 1),
        ("-------|" + "-------" + "-----DD" * 2, 2),  # none in the first cycle, and two in the second
        ("-------" * 2, 0),  # neither cycle is wholly known
        ("-------|" + "-----LL", 0),
    ],
)
def test_weekends_can_be_counted_in_fixed_cycles(nurse, row, outside):
    entry = WeekendCount(1, 1, per="cycle", cycle_weeks=2, cycle_start=day(-21).isoformat())
    assert amount(nurse, entry, row) == outside


def test_an_average_of_shifts_follows_the_contract(nurse):
    nurse.staff.update(contract_hours=20)
    assert amount(nurse, ShiftCount(most=3, **over(2)), "NN-----|NN-----") == 1


def test_a_joiner_has_the_whole_limit_for_her_first_week(nurse):
    nurse.staff.update(joined=day(3))
    assert amount(nurse, MostHours(hours=32, **over(26)), "XXXDDDD") == 0


def test_an_average_over_26_weeks_reads_the_published_rosters_and_says_so(nurse):
    publish_rows(nurse, "DDDDDDD" + SIX * 24, start=day(-25 * 7))
    add_rule(nurse, MostHours(hours=48, **over(26)))
    assert [each.message for each in report_for(nurse, SIX).violations] == [
        "At most 48 hours a week on average over 26 weeks, counting earlier rosters: "
        "S01 has 48 hours of work from Mon 1 Mar to Sun 7 Mar; the most is 40 hours."
    ]


def test_an_average_that_is_out_of_reach_makes_no_rules(nurse):
    publish_rows(nurse, FIVE * 26, start=day(-26 * 7))
    add_rule(nurse, MostHours(hours=48, **over(26)))
    assert problem_for(nurse, days=31).rules == ()


def test_a_drafts_average_follows_the_roster_before_with_its_double_shifts(nurse):
    nurse.demand_settings.all().delete()
    add_rule(nurse, MostHours(hours=24, **over(2)))
    draft = draft_of(nurse, day(7, FIRST), "D D D - - - -")
    assert month_of(draft).open_violations == []
    publish(draft_of(nurse, FIRST, "D+E D+E - - - - -"), None, reason="For the test")
    later = draft_of(nurse, day(7, FIRST), "D D D - - - -")
    for roster in (draft, later):
        assert [each.violation.amount for each in month_of(roster).open_violations] == [8 * HOUR]


def test_an_average_counts_a_loan_once_the_other_unit_has_published_it(nurse):
    other = make_ward(staff=0, hospital=nurse.hospital)
    for unit in (nurse, other):
        unit.demand_settings.all().delete()
    Loan.objects.create(staff=nurse.staff.get(), to_unit=other, first_day=FIRST, last_day=day(6, FIRST))
    add_rule(nurse, MostHours(hours=40, **over(2)))
    draft = draft_of(nurse, FIRST, "OUT " * 7 + "D D D D D - -")
    assert month_of(draft).open_violations == []
    publish(draft_of(other, FIRST, "D D D D D D -"), None)
    assert [each.violation.amount for each in month_of(draft).open_violations] == [8 * HOUR]


def test_each_week_of_an_average_is_a_finding_of_its_own(nurse):
    nurse.demand_settings.all().delete()
    add_rule(nurse, MostHours(hours=8, **over(3)))
    publish(draft_of(nurse, day(-14, FIRST), "D - - - - - - D - - - - - -"), None)
    findings = month_of(draft_of(nurse, FIRST, "D D - - - - - D - - - - - -")).open_violations
    assert len({finding.key for finding in findings}) == 2


def test_a_long_look_back_brings_no_old_holiday_back(nurse):
    for offset in (-35, -2):
        nurse.hospital.holidays.create(date=day(offset))
    add_rule(nurse, MostHours(**over(26)))
    assert amount(nurse, HolidayInLieu(ref(nurse, "PO"), days=4), f"{FIVE * 4}DDDDDDp|{FIVE}") == 0


def test_settings_of_the_first_release_give_the_same_entry(nurse):
    stored = {
        "weekly_days_off": ({"least": 1, "most": 1}, "Exactly 1 day off a week"),
        "most_hours": ({"per": "window", "window": 7, "hours": 60}, "At most 60 hours in any 7 days"),
        "weekend_count": ({"least": None, "most": 2, "pro_rata": True}, "At most 2 weekends in a roster"),
    }
    for kind, (settings, _label) in stored.items():
        nurse.rules.create(kind=kind, settings=settings)
    assert [rule.label for rule in described_rules(nurse)] == [label for _settings, label in stored.values()]


def post(head, ward, kind, **fields):
    return head.post(reverse("rule_create", args=[ward.pk, kind]), {"strength": "hard", **fields})


@pytest.mark.parametrize(
    ("kind", "fields", "saved"),
    [
        ("most_hours", {"hours": 80, **FORTNIGHTS}, MostHours(hours=80, **FORTNIGHTS)),
        ("most_hours", {"hours": 48, **over(17), "cycle_days": "x"}, MostHours(hours=48, **over(17))),
        ("weekly_days_off", {"least": 1}, WeeklyDaysOff(1)),
    ],
)
def test_the_form_reads_only_the_fields_of_the_chosen_period(head, ward, kind, fields, saved):
    assert 'rule-form" novalidate' in head.get(reverse("rule_create", args=[ward.pk, kind])).text
    post(head, ward, kind, **fields)
    assert entry_of(ward.rules.get()) == saved


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("most_hours", {"hours": 80, "per": "cycle", "cycle_days": 14}, "This field is required."),
        ("most_hours", {"hours": 48, **over(27)}, "less than or equal to 26"),
        ("most_hours", {"hours": 48, "per": "year"}, "Select a valid choice."),
        ("weekly_days_off", {"least": 8, "per": "week"}, "A week has only 7 days."),
        ("weekly_days_off", {"least": 15, **FORTNIGHTS}, "A cycle has only 14 days."),
        ("weekend_count", {"least": 5, **over(4)}, "4 weeks have only 4 weekends."),
    ],
)
def test_a_bad_period_is_refused_with_a_reason(head, ward, kind, fields, message):
    assert message in post(head, ward, kind, **fields).text
    assert not ward.rules.exists()
