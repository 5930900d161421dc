"""Fair shares within a roster, the ledger, and what it carries into the next roster."""

import pytest
from django.urls import reverse

from scheduling.catalogue import shares
from scheduling.catalogue.entries.fairness import EvenShare, NightTurns, SpreadRefusals
from scheduling.catalogue.entries.people import NeverWork
from scheduling.models.rosters import RosterTally
from scheduling.timeline.fairness import ledger_before, person_balance, year_ledger
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.rules import add_rule
from solvers.solve import solve
from tests.factories import make_demand, make_leave, make_request, make_staff
from tests.scheduling.catalogue.support import bounds, day, problem_for, publish_rows, report_for


def ranges(unit, rule, **period):
    problem = problem_for(unit, demand=unit.demand_settings.first(), **period)
    return [bounds(problem, rule, person.name) for person in problem.staff]


def balances(unit, measure):
    standings = year_ledger(unit, 2027).standings(measure)
    return [round(standings[person.pk].balance, 2) for person in unit.staff.all()]


def test_shares_follow_contract_and_presence(ward):
    ward.staff.filter(name="S02").update(contract_hours=20)
    ward.staff.filter(name="S03").update(joined=day(21))
    make_leave(ward.staff.get(name="S04"), day(0), day(20))
    assert ranges(ward, add_rule(ward, EvenShare(), 1), days=28) == [(14, 14), (7, 7), (3, 4), (3, 4)]


def test_those_who_do_no_nights_have_no_share_of_them(ward):
    rule = add_rule(ward, EvenShare(), 1)
    ward.staff.get(name="S01").limits.create(shift=ward.shifts.get(code="N"))
    add_rule(ward, NeverWork(), person=ward.staff.get(name="S02"))
    problem = problem_for(ward, days=28, demand=ward.demand_settings.get())
    assert [(found.staff, found.min) for found in problem.rules if found.key == rule.key] == [
        (("S03", "S04"), 14)
    ]


@pytest.mark.parametrize(
    ("carry", "expected"), [(True, [(5, 5), (7, 7), (8, 8), (8, 8)]), (False, [(7, 7)] * 4)]
)
def test_whoever_did_more_nights_gets_fewer_next_time(ward, carry, expected):
    publish_rows(ward, "NNN-", "---N")
    assert ranges(ward, add_rule(ward, EvenShare(carry=carry), 1), start=day(7), days=28) == expected


def test_one_roster_makes_up_only_so_much(ward):
    publish_rows(ward, "N" * 28)
    found = ranges(ward, add_rule(ward, EvenShare(), 1), start=day(28), days=28)
    assert found == [(1, 2), (8, 9), (8, 9), (8, 9)]


def test_the_ledger_counts_every_measure(ward):
    ward.hospital.holidays.create(date=day(0))
    ward.duties.filter(code="N").update(workload=2, weekend_workload=6)
    for person in ward.staff.all()[:2]:
        make_request(person, day(0))
    publish_rows(ward, "N----NN")
    assert {measure: balances(ward, measure)[0] for measure in shares.MEASURES} == {
        shares.NIGHTS: 2.25,
        shares.WEEKENDS: 0.75,
        shares.WEEKEND_DAYS: 1.5,
        shares.HOLIDAYS: 0.75,
        shares.SHIFTS: 2.25,
        shares.WORKLOAD: 10.5,
        shares.REFUSALS: 0.5,
        shares.STANDBY: 0,
    }


def test_a_cut_weekend_is_counted_once(ward):
    publish_rows(ward, "-----D")
    publish_rows(ward, "D", "D", start=day(6))
    assert balances(ward, shares.WEEKENDS) == [0.5, 0.5, -0.5, -0.5]


def test_only_the_version_in_force_counts(ward):
    publish_rows(ward, "NNNN")
    publish_rows(ward, "NN--", "--NN")
    assert balances(ward, shares.NIGHTS) == [1, 1, -1, -1]


def test_later_edits_leave_published_figures_alone(ward):
    publish_rows(ward, "NNNN")
    before = person_balance(ward.staff.first(), 2027)
    ward.shifts.update(is_night=False)
    ward.staff.filter(name="S01").update(contract_hours=8)
    ward.hospital.holidays.create(date=day(0))
    assert person_balance(ward.staff.first(), 2027) == before
    assert before[shares.NIGHTS] == (4, 1)


def test_the_ledger_is_one_query_however_many_rosters(ward, django_assert_num_queries):
    for week in range(4):
        publish_rows(ward, "NN-----", "--NNN--", start=day(7 * week))
    with django_assert_num_queries(1):
        book = ledger_before(ward, day(28))
        running = book.running_balances(shares.NIGHTS)
    assert running[ward.staff.first().pk] == [0.75, 1.5, 2.25, 3]


def test_a_roster_with_no_saved_tally_is_counted_afresh(ward):
    make_request(ward.staff.first(), day(0))
    publish_rows(ward, "NN---DD", "--NNN--")
    saved = {measure: balances(ward, measure) for measure in shares.MEASURES}
    RosterTally.objects.get().delete()
    assert {measure: balances(ward, measure) for measure in shares.MEASURES} == saved


def test_blocks_of_nights_go_to_seniors_first_and_then_round(ward):
    senior = make_staff(ward, groups=["senior"])
    rule = add_rule(ward, NightTurns(3, ref_of(senior.groups.get())), 1)
    assert [least for least, _most in ranges(ward, rule, days=9)] == [3, 0, 0, 0, 3]
    publish_rows(ward, "NNN------", "------NNN", "", "", "---NNN---")
    assert ranges(ward, rule, start=day(10), days=9) == [(0, 3), (0, 0), (3, 3), (3, 3), (0, 3)]


def test_a_turn_that_the_last_roster_cut_is_only_finished(ward):
    publish_rows(ward, "--------N")
    assert ranges(ward, add_rule(ward, NightTurns(3), 1), start=day(9), days=9)[0] == (0, 2)


def test_ten_clashing_wishes_are_refused_evenly(nurse):
    other = make_staff(nurse)
    for person in nurse.staff.all():
        for offset in range(5):
            make_request(person, day(offset), weight=9 if person == other else 10)
    add_rule(nurse, SpreadRefusals(), 5)
    problem = problem_for(nurse, days=5, demand=make_demand(nurse, "One", D=1))
    result = solve(problem, "exact", time_limit=20, threads=1)
    refused = [violation.person for violation in result.report.violations if violation.rule.title == "Wishes"]
    assert sorted(refused.count(person) for person in set(refused)) == [2, 3]


def test_whoever_was_refused_last_time_comes_first(ward):
    for person in ward.staff.all()[:2]:
        make_request(person, day(0))
        make_request(person, day(7))
    add_rule(ward, SpreadRefusals(), 5)
    publish_rows(ward, "D")
    assert [report_for(ward, *rows, start=day(7)).penalty for rows in (["D"], ["-", "D"])] == [15, 10]


def test_the_page_shows_each_persons_balance(head, ward):
    address = reverse("fairness", args=[ward.pk])
    assert "Nothing to compare yet" in head.get(address).text
    publish_rows(ward, "NNNN")
    publish_rows(ward, "----", "NNNN", start=day(4))
    for query in ("", "?year=2027&measure=nights", "?year=x&measure=y"):
        line = head.get(address + query).context["page"].lines[0]
        assert (line.person.name, line.standing) == ("S01", (4, 2))
        assert [column.balance for column in line.columns] == [3, 2]
