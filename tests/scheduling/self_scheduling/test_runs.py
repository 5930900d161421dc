"""Picks in a run, and on the rosters that follow."""

import re
from decimal import Decimal

import pytest
from django.urls import reverse

from scheduling.catalogue.entries.fairness import EvenShare, SpreadRefusals
from scheduling.catalogue.entries.hours import ContractHours
from scheduling.catalogue.entries.weekends import AlternateWeekends, WholeWeekends
from scheduling.catalogue.pick_weights import STEPS, PickWeights
from scheduling.catalogue.shares import REFUSALS, Shares
from scheduling.codes.picks import picks_in
from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.services.changes import start_change
from scheduling.planning.services.reruns import mend, plan_rerun, seek_alternatives
from scheduling.planning.services.runs import RunOptions, create_run
from scheduling.rosters.grid.picks import kept_picks
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.demand import DemandTarget, StaffingLevel
from scheduling.units.selectors.published import stored_problem
from scheduling.units.services.rules import add_rule
from solvers.solve import solve
from tests.factories import make_leave, make_staff
from tests.scheduling.self_scheduling.support import february
from tests.support.staff_side import client_of, draft_roster, march, published_roster, said


def problem_of(ward, days=14):
    return build_problem(ward.unit, march(1), days, ward.demand)


def test_each_further_refusal_costs_a_step_more_whichever_shifts_were_picked(ward):
    add_rule(ward.unit, SpreadRefusals(), 5)
    ward.pick(ward.ann, "DEN-D")

    months = [
        month_of(draft_roster(ward.unit, Ann=row)) for row in ("DEN-D", "EEN-D", "EDN-D", "ED--D", "-----")
    ]

    assert [month.report.penalty for month in months] == [0, 1.2, 2.6, 4.2, 6]
    assert [each.message for each in months[-1].rows[0].notes] == [
        "Refused picks are shared out: Ann has a pick or wish refused on 4 days."
    ]


@pytest.mark.parametrize(("wish", "short"), [(10, 30), (1, 30), (100, 30), (10, 2), (0, 0)])
def test_a_gap_outweighs_eight_refusals_on_any_scale(wish, short):
    weights = PickWeights(Decimal(wish), Decimal(short))
    assert 0 < 8 * (weights.first_refusal_if_owed + STEPS * weights.step) <= (short or 30)


def test_only_mild_rules_shrink_and_only_in_a_period_with_picks(ward):
    rules = {WholeWeekends(): 60, AlternateWeekends(): 200, EvenShare(): 60, ContractHours(): 3}
    keys = [add_rule(ward.unit, entry, weight).key for entry, weight in rules.items()]

    def weights():
        by_key = {rule.key: rule.weight for rule in problem_of(ward).rules}
        return [by_key[key] for key in keys]

    assert weights() == [60, 200, 60, 0.05]
    ward.pick(ward.ann, "D")
    assert weights() == [0.24, 200, 60, 0.05]


def test_refusals_are_shared_out_and_no_pick_is_worth_a_gap(ward):
    """Four want the two places of four days, and the other two are needed each night."""
    day, night = (DemandTarget(ward.shifts[code]) for code in "DN")
    ward.need({day: StaffingLevel(0, 2), night: StaffingLevel(0, 2)})
    for person in (ward.ann, ward.ben, ward.cat, ward.dev):
        ward.pick(person, "DDDD")
    problem = problem_of(ward, days=4)

    picks = kept_picks(problem, solve(problem, solver="exact").grid)

    assert (picks.total, picks.kept, picks.refused_range) == (16, 8, (2, 2))


def test_whoever_lost_more_last_time_wins_a_tie(ward):
    ward.pick(ward.ann, "D------D")
    ward.pick(ward.ben, "D------D")
    published_roster(ward.unit, Ann="D------")

    picks = picks_in(build_problem(ward.unit, march(8), 7, ward.demand))

    assert [pick.rule.weight for pick in picks] == [1.2, 1.3]


def test_a_role_or_a_second_part_keeps_a_pick_and_a_lapsed_one_is_not_refused(ward):
    ward.unit.roles.create(name="In charge", mark="*").shifts.add(ward.shifts["D"])
    ward.unit.combinations.create(first=ward.unit.duties.get(code="D"), second=ward.unit.duties.get(code="E"))
    ward.pick(ward.ann, "DEDD")
    make_leave(ward.ann, march(4))
    problem = problem_of(ward)
    grid = problem.empty_grid()
    grid[0, :4] = [problem.code_index[code] for code in ("D*", "D+E", "E", "AL")]

    picks = kept_picks(problem, grid)

    assert (picks.kept, picks.total) == (2, 3)
    assert [each.text for each in picks.refused[0]] == ["Wed 3 Mar: picked Day, and has Evening"]


def test_a_pick_that_sickness_overtakes_after_the_run_is_not_refused(ward):
    ward.pick(ward.ann, "DDD")
    problem = problem_of(ward)
    grid = problem.empty_grid()
    grid[0, :2] = [problem.code_index[code] for code in ("D", "AL")]

    picks = kept_picks(problem, grid)

    assert (picks.kept, picks.total) == (1, 2)
    assert Shares(problem).done(REFUSALS, grid)[0] == 1


def test_a_draft_says_what_it_keeps_and_that_picks_have_changed_since(ward):
    head, earlier = client_of(ward.head), draft_roster(ward.unit, Ann="-" * 14)
    ward.pick(ward.ann, "DD")
    draft = draft_roster(ward.unit, Ann="D" + "-" * 13)

    page = said(head.get(draft.get_absolute_url()))
    assert re.search(r"Picks kept</span> <strong>1 of 2", page)
    assert "Tue 2 Mar: picked Day, and is off" in page
    assert "Staff can still pick shifts until Sat 20 Feb" in page
    assert "have changed since" not in page

    ward.pick(ward.ben, "N")
    ward.tap(ward.ann, 1, "D", "drop")
    for name in ("roster_detail", "roster_publish"):
        assert "The picks of 2 people have changed" in said(
            head.get(reverse(name, args=[ward.unit.pk, draft.pk]))
        )
    plan = head.get(reverse("unit_home", args=[ward.unit.pk]), {"month": "2027-03"})
    assert "a run takes only the picks made so far" in said(plan)
    both = head.get(reverse("roster_compare", args=[ward.unit.pk]), {"versions": [earlier.pk, draft.pk]})
    assert "made without picks" in said(both)


def test_a_rerun_takes_new_picks_and_mends_and_alternatives_keep_the_drafts(ward):
    ward.pick(ward.ann, "DD")
    draft = draft_roster(ward.unit, demand=ward.demand, Ann="-" * 14)
    draft.run = create_run(ward.unit, problem_of(ward), [], None, options=RunOptions(), demand=ward.demand)
    draft.save()
    ward.pick(ward.ben, "N")
    make_leave(ward.cat, march(9))  # The check then makes the catalogue's rules again.

    assert len(picks_in(plan_rerun(draft).to_solve)) == 3
    for run in (mend(draft, ward.head), seek_alternatives(draft, 1, ward.head)):
        assert len(picks_in(stored_problem(run.problem))) == 2


def test_after_publishing_each_person_sees_which_picks_were_kept(ward, clock):
    ward.pick(ward.ann, "DDEDD")
    make_leave(ward.ann, march(4))
    roster = publish(draft_roster(ward.unit, Ann="D-NLL" + "-" * 9), None)
    ann = client_of(ward.ann.user)

    page = said(ann.get(ward.portal_url))

    assert "keeps 1 of 3 picks" in page
    assert re.search(
        r"Not kept.*Tue 2 Mar.*Instead: Off.*Wed 3 Mar.*Instead: Night.*Kept.*Lapsed.*Thu 4", page
    )
    assert "See which of your picks were kept" in said(ann.get(reverse("portal")))
    assert "your picks" not in said(client_of(ward.ben.user).get(reverse("portal")))
    make_staff(ward.unit, "Eve")
    clock.set(february(25))
    change = month_of(start_change(roster, ward.head).roster)
    assert kept_picks(change.problem, change.grid).kept == 1
