import datetime as dt
import io
import random
import re
from itertools import combinations_with_replacement, count

import pytest
from django.urls import reverse
from django.utils.html import strip_tags
from openpyxl import load_workbook

from scheduling.catalogue.entries.hours import ContractHours
from scheduling.catalogue.entries.staffing import RisingSurplus
from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.grid.summary import Summary
from scheduling.rosters.grid.unfilled import fewest_shifts
from scheduling.rosters.selectors.rosters import month_of
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.demand_spans import Hours
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import add_rule
from solvers.problem import Duty, Person
from solvers.rules import Cover, Pattern, Request, Stretch, Total
from tests.factories import make_administrator, make_ward
from tests.scheduling.rosters.support import MONDAY, make_roster, on, post_cells, small_problem, url
from tests.support.timed_ward import make_timed_ward, published
from tests.support.wards import draft_of

THREE = Cover(of="D", min=3)
A_SENIOR = Cover(of="D", min=1, staff="senior")


def unfilled(text, *rules, bookings=(), **fields):
    summary = Summary(MonthGrid(*small_problem(text, rules, **fields), bookings=bookings))
    return summary.below_minimum, summary.below_ideal


def figures_in(response):
    found = re.search(r'class="roster-figures">(.*?)</ul>', response.text, re.S)[1]
    return [" ".join(strip_tags(each).split()) for each in found.split("</li>")[:-1]]


def people_in(response):
    rows = re.findall(
        r"<tr>(.*?)</tr>", response.text.partition('id="by-person"')[2].partition("</table>")[0]
    )
    return [[strip_tags(cell) for cell in re.findall(r"<t[hd].*?</t[hd]>", row)] for row in rows]


@pytest.mark.parametrize(
    ("text", "rules", "expected"),
    [
        ("- D D -", [THREE, A_SENIOR], (1, 0)),
        ("- D D D", [THREE, A_SENIOR], (1, 0)),
        ("- D - -", [THREE, A_SENIOR, Cover(of="D", min=4, weight=1)], (2, 1)),
        ("- D D -", [THREE, Cover(of="D", min=1, staff="senior", weight=1)], (1, 0)),
        ("- - - -", [A_SENIOR, Cover(of="D", min=2, staff=("S02", "S03", "S04"))], (3, 0)),
        ("- - - -", [Cover(of=("D", "E"), min=2), Cover(of=("E", "N"), min=1)], (2, 0)),
        ("- - - -", [Cover(of="D", min=1), Cover(of="N", min=1), Cover(of="work", min=1)], (2, 0)),
        ("- D D -", [THREE, Cover(of="D", min=1, staff=())], (1, 0)),
        ("- D D -", [THREE, A_SENIOR, Request(staff="S01", avoid="D")], (1, 0)),
        ("D D D D", [Cover(of="off", min=1), Cover(of="D", max=1)], (0, 0)),
    ],
)
def test_somebody_who_is_missing_from_several_rows_counts_once(text, rules, expected):
    assert unfilled(text, *rules, seniors=[0]) == expected


def test_a_duty_fills_no_gap_of_those_who_may_not_work_it():
    duties = (Duty("D", "D"), Duty("C", "D"))
    rules = [Cover(of="C", min=1), Cover(of=("D", "C"), min=1, staff="S02")]
    assert unfilled("- -", *rules, duties=duties) == (1, 0)
    assert unfilled("- -", *rules, Request(staff="S02", avoid="C"), duties=duties) == (2, 0)


@pytest.mark.parametrize(("stands_for", "expected"), [((), (1, 0)), (("senior",), (0, 0))])
def test_agency_staff_fill_the_gaps_that_they_count_towards(stands_for, expected):
    bookings = [Booking(0, "D", "Bank", stands_for)]
    assert unfilled("- D D", THREE, A_SENIOR, seniors=[0], bookings=bookings) == expected


def test_the_fewest_shifts_are_those_that_trying_every_choice_finds():
    rng = random.Random(0)
    for _case in range(150):
        short = tuple(rng.randint(1, 2) for _gap in range(5))
        kinds = frozenset(frozenset((gap, *rng.sample(range(5), 2))) for gap in range(5))
        choices = (each for size in count() for each in combinations_with_replacement(kinds, size))
        enough = (
            each
            for each in choices
            if all(sum(gap in kind for kind in each) >= short[gap] for gap in range(5))
        )
        assert fewest_shifts(short, kinds) == len(next(enough))
    assert fewest_shifts((100,) * 3, frozenset(map(frozenset, [(0, 1), (1, 2), (0, 2)]))) == 150


def test_each_day_asked_for_is_a_wish_and_a_standing_wish_is_one():
    rules = [
        Request(staff="S01", days=(on(0), on(1), on(2)), want="rest", weight=1, key="request:1"),
        Request(staff="S02", avoid="N", weight=1, key="limit:1"),
        Request(staff="S02", days=on(1), want="D", weight=1, key="request:2"),
        Request(staff="S01", days="Sun", avoid="N", weight=1, key="limit:2"),  # The period has no Sunday.
        Request(staff="S01", days=on(1), want="rest", key="request:3"),
        Request(staff="S01", avoid="D", weight=1, key="rule:1"),
    ]
    summary = Summary(MonthGrid(*small_problem("-D- N-N", rules)))
    assert [(each.wishes_met, each.wishes) for each in summary.people] == [(2, 3), (0, 2)]
    assert [(wish.name, wish.when, wish.text) for wish in summary.wishes.unmet] == [
        ("S01", "Tue 5 Mar", "would like to be off, and has Day"),
        ("S02", "Mon 4 Mar and Wed 6 Mar", "would rather not have Night"),
        ("S02", "Tue 5 Mar", "would like Day, and is off"),
    ]


def test_the_figures_follow_an_edit_and_reach_publishing_comparing_and_excel(client, nurse):
    rules = [Cover(of="D", min=1), Request(staff="S02", days=on(1), want="rest", weight=1)]
    roster = make_roster("D- E-", rules)  # Two days of a 40-hour week are 11.4 hours.
    other = make_roster("D- E-", rules, roster.unit)
    before = figures_in(client.get(roster.get_absolute_url()))
    assert before == [
        "Unfilled shifts 1 below the minimum",
        "Hours against contract 2 of 2 within a shift, all \N{MINUS SIGN}3.4 h",
        "Wishes met 1 of 1",
        "Fatigue flags, from guides 0",
    ]

    answer = post_cells(client, "roster_edit", roster, [[1, 1, "off", "D"]], revision=0)
    assert figures_in(answer) == [
        "Unfilled shifts 0",
        "Hours against contract 2 of 2 within a shift, \N{MINUS SIGN}3.4 to +4.6 h",
        "Wishes met 0 of 1",
        "Fatigue flags, from guides 1 for 1 person",
    ]
    assert people_in(answer)[1] == ["S02", "16 of 11.4", "+4.6", "0 of 1", "1"]
    assert "S02</strong>: 8 h between the shifts of Mon 4 Mar and Tue 5 Mar" in answer.text
    assert "Japanese Nursing Association" in answer.text
    assert figures_in(client.get(url("roster_publish", roster))) == figures_in(answer)

    both = client.get(reverse("roster_compare", args=(roster.unit_id,)), {"versions": [roster.pk, other.pk]})
    assert [[each.value for each in row] for row in both.context["figures"]][2:] == [
        ["0 of 1", "1 of 1"],
        ["1", "0"],
    ]
    book = load_workbook(io.BytesIO(client.get(url("roster_excel", roster)).getvalue()))
    assert [row[1] for row in book["Summary"].values][1:6] == [0, 0, 2, 0, 1]
    assert list(book["By person"].values)[2] == ("S02", 16, 11.43, 4.57, 1, 0, 1)
    assert book["Fatigue flags"]["C2"].value == "Under 11 hours between shifts"


def test_an_account_decides_who_is_on_contract_and_the_roster_before_counts_for_fatigue(client, nurse):
    unit = make_timed_ward(accounts_from=MONDAY)  # Its longest shift is 11.5 hours.
    published(unit, on(0), "E E E E E E E", "- - - - - - -")
    roster = draft_of(unit, on(7), "E - - E E - -", "E E E AL E - -")
    page = client.get(roster.get_absolute_url())
    assert people_in(page) == [
        ["Ann", "24 of 40", "\N{MINUS SIGN}16", "0", "1"],
        ["Ben", "40 of 40", "0", "\N{MINUS SIGN}40 !", "0"],
    ]
    assert "8 days and 64 h, Mon 4 Mar to Mon 11 Mar, counting another roster" in page.text

    answer = post_cells(client, "roster_edit", roster, [[0, 0, "E", "off"]], revision=0)
    assert figures_in(answer)[1::2] == [
        "Hours against contract 1 of 2 within a shift, \N{MINUS SIGN}40 to \N{MINUS SIGN}8 h",
        "Fatigue flags, from guides 0",
    ]


@pytest.mark.parametrize(
    ("weight", "detail", "penalty"),
    [(2, "Early on Mon 4 Mar has 4 more than needed.", 20), (None, "Early on Mon 4 Mar allows 1, has 5.", 0)],
)
def test_a_surplus_is_shown_once_with_the_cost_of_all_its_steps(db, weight, detail, penalty):
    unit = make_timed_ward(names="ABCDEF")
    early = DemandTarget(unit.shifts.get(code="E"))
    set_demand(unit.demand_settings.create(name="Usual"), {early: {0: StaffingLevel(1)}})
    add_rule(unit, RisingSurplus(), weight)
    month = month_of(draft_of(unit, MONDAY, *"EEEEE"))
    assert [(each.violation.detail, each.violation.penalty) for each in month.findings] == [(detail, penalty)]
    assert list(month.report.penalty_by_rule.values()) == [penalty] * bool(penalty)


@pytest.mark.parametrize(
    ("text", "rule", "detail"),
    [
        (
            "N-DN",
            Stretch(of=("off", "AL", "D", "C", "E"), min=5),
            "S01 has 2 days without Night (Tue 5 Mar to",
        ),
        ("N--N", Total(of="N", days=(on(0), on(1)), max=0), "S01 has N on Mon 4 Mar."),
        (
            "D--E",
            Pattern(sequence=("work", "any", "any", "work")),
            "S01 has D on Mon 4 Mar and E on Thu 7 Mar.",
        ),
        (
            "- - - -",
            Cover(of=("D", "C"), min=1, staff=("S01", "S02")),
            "Day on Mon 4 Mar needs 1 (not counting aide)",
        ),
    ],
)
def test_a_violation_names_only_what_matters(text, rule, detail):
    staff = tuple(Person(f"S{row + 1:02}", ("aide",) * (row > 1)) for row in range(len(text.split())))
    duties = (Duty("D", "D"), Duty("C", "D"), Duty("E", "E"), Duty("N", "N"))
    (finding,) = MonthGrid(*small_problem(text, [rule], staff=staff, duties=duties)).findings
    assert finding.violation.detail.startswith(detail)


def test_hours_far_from_contract_point_to_the_rule_that_the_unit_lacks(db, client):
    unit = make_ward(3)
    client.force_login(make_administrator())
    link = reverse("rule_create", args=[unit.pk, ContractHours.kind])
    assert link in client.get(draft_of(unit, MONDAY, "D - - - - - -").get_absolute_url()).text
    add_rule(unit, ContractHours(), 3)
    assert link not in client.get(draft_of(unit, MONDAY, "D - - - - - -").get_absolute_url()).text


def test_a_shift_keeps_its_name_at_the_foot_when_a_time_of_day_counts_the_same(db):
    unit = make_ward(3)
    set_demand(
        unit.demand_settings.get(), {DemandTarget(Hours(dt.time(9), dt.time(12))): {0: StaffingLevel(1)}}
    )
    assert [line.title for line in month_of(draft_of(unit, MONDAY, *"DEN")).cover] == [
        "Day",
        "Evening",
        "Night",
    ]
