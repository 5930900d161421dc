"""Rules that come with an uploaded problem file."""

from dataclasses import replace

import numpy as np
import pytest

from scheduling.units.services.rules import add_problem_rules
from solvers.check import check
from solvers.rules import Cover, Cycle, Mentor, Pattern, Request, Stretch, Total, Weekends
from tests.factories import make_staff
from tests.scheduling.catalogue.support import day, enter_history, problem_for


@pytest.mark.parametrize(
    ("rule", "kind"),
    [
        (Pattern(sequence=("N", "not N"), weight=0.25), "own_pattern"),
        (Stretch(of="off", max=1), "stretch"),
        (Stretch(of=("D", "E", "N"), min=4, staff="senior"), "stretch"),
        (Total(of="work", per=3, min=1, max=2), "shift_count"),
        (Total(of="work", per=Cycle(10, day(-2)), min=1, max=2), "shift_count"),
        (Total(of="work", per=Cycle(365, day(-2)), max=2), "file"),
        (Weekends(max=0, label="No weekends"), "weekend_count"),
        (Pattern(sequence=("N", "any"), days="Sun"), "file"),
        (Stretch(of="work", max=0), "file"),
        (Stretch(of="work", max=1, staff=("S01", "S02")), "file"),
        (Total(of="work", unit="minutes", max=600, weight=0.05), "file"),
        (Cover(of="not rest", staff="senior", min=1), "file"),
        (Request(want="AL", staff="S02", days="Tue"), "file"),
        (Mentor(of="D", mentors="senior"), "file"),
    ],
)
def test_a_files_rule_scores_as_it_did_and_is_editable_where_it_can_be(ward, rule, kind):
    enter_history(make_staff(ward, groups=["senior"], contract_hours=20), "NN")
    original = replace(problem_for(ward, days=14), rules=(rule,))
    add_problem_rules(ward, original, original.rules)
    assert ward.rules.get().kind == kind
    grid = np.random.default_rng(1).integers(-1, len(original.codes), (5, 14)).clip(0).astype(np.int16)
    ours, theirs = check(problem_for(ward, days=14), grid), check(original, grid)
    assert (ours.hard, ours.penalty) == (theirs.hard, theirs.penalty)
    assert rule.title in theirs.by_rule


def test_file_rules_follow_renamed_people_and_outlive_deleted_ones(ward):
    rule = Request(avoid="N", staff=("S01", "S02"), label="No nights")
    add_problem_rules(ward, problem_for(ward), [rule])
    ward.staff.filter(name="S01").update(name="Renamed")
    ward.staff.filter(name="S02").delete()
    assert [(found.label, found.staff) for found in problem_for(ward).rules] == [("No nights", ("Renamed",))]
