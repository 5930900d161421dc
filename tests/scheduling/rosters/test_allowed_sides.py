"""An allowance for too few is none for too many, and the other way round."""

from dataclasses import replace

import pytest

from scheduling.models.rosters import RosterEvent
from scheduling.planning.selectors.to_solve import problem_to_solve
from scheduling.rosters.grid.findings import worsened
from scheduling.rosters.selectors.rosters import month_of
from scheduling.rosters.selectors.started_shifts import begun_in
from scheduling.rosters.services.drafts import StaleRoster, create_roster, new_version
from scheduling.rosters.services.editing import redo, undo
from scheduling.rosters.services.violations import allow_violations
from solvers.check import check
from solvers.rules import Cover, Stretch, Total, Weekends
from tests.scheduling.rosters.support import on, small_problem
from tests.scheduling.rosters.test_allowances import allow, counts, unit

__all__ = ["unit"]
ONE_BY_DAY = Cover(of=("D",), days=(on(0).isoformat(),), min=1, max=1)
RANGES = {  # The rule, and cells with one too few and one too many, which are counted against the same day.
    "cover": (ONE_BY_DAY, "--- --- ---", "D-- D-- ---"),
    "total": (Total(of=("D",), min=1, max=1), "--- D-- D--", "DD- D-- D--"),
    "stretch": (Stretch(of=("D",), min=2, max=2), "--D-- ----- -----", "-DDD- ----- -----"),
    "weekends": (
        Weekends(min=1, max=1),
        "-------------- -----D-------- -----D--------",
        "-----D------D- -----D-------- -----D--------",
    ),
}
both_ways = pytest.mark.parametrize(
    ("rule", "first", "then"),
    [
        pytest.param(rule, *rows, id=f"{name}, first too {side}")
        for name, (rule, few, many) in RANGES.items()
        for side, rows in (("few", (few, many)), ("many", (many, few)))
    ],
)


def draft(unit, rule, text):
    problem, grid = small_problem(text)
    return create_roster(unit, replace(problem, rules=(rule,)), grid, list(unit.staff.all()), None)


def with_cells(roster, text):
    return new_version(roster, None, small_problem(text)[1])


@both_ways
def test_the_other_side_is_a_new_violation(unit, nurse, rule, first, then):
    roster = draft(unit, rule, first)
    before = month_of(roster).open_violations
    flipped = with_cells(allow(roster, nurse), then)
    assert (counts(with_cells(roster, first)), counts(flipped)) == ((0, 1), (1, 0))
    assert len(worsened(before, month_of(flipped).findings)) == 1
    with pytest.raises(StaleRoster):  # A second editor's page still shows the first.
        allow_violations(flipped, [before[0].key], "Agreed", nurse)


@both_ways
def test_a_run_is_let_off_only_the_side_that_was_allowed(unit, nurse, rule, first, then):
    month = month_of(allow(draft(unit, rule, first), nurse))
    problem = problem_to_solve(month, begun_in(unit, month.problem))
    assert check(problem, month.grid).hard == 0
    broken = check(problem, small_problem(then)[1]).violations
    assert [each.amount for each in broken if each.rule.kind == rule.kind] == [1]


def test_a_run_is_let_off_each_side_where_both_were_allowed(unit, nurse):
    month = month_of(allow(draft(unit, RANGES["stretch"][0], "-D-DDD- ------- -------"), nurse))
    assert len(month.allowed_violations) == 2
    assert check(problem_to_solve(month, begun_in(unit, month.problem)), month.grid).hard == 0


def test_an_allowance_that_was_stored_without_a_side_holds_and_can_be_undone(unit, nurse):
    _rule, few, many = RANGES["cover"]
    roster = allow(draft(unit, ONE_BY_DAY, few), nurse)
    roster.allowed_violations.update(short=None)
    step = roster.events.get(step=RosterEvent.Step.CAN_UNDO)
    step.undo_values[0] = [values[:5] for values in step.undo_values[0]]
    step.save()
    assert counts(roster) == counts(with_cells(roster, many)) == (0, 1)
    undo(roster, nurse)
    assert counts(roster) == (1, 0)
    redo(roster, nurse)
    assert counts(roster) == (0, 1)


def test_redo_keeps_the_side(unit, nurse):
    _rule, few, many = RANGES["cover"]
    roster = allow(draft(unit, ONE_BY_DAY, few), nurse)
    undo(roster, nurse)
    redo(roster, nurse)
    assert (counts(roster), counts(with_cells(roster, many))) == ((0, 1), (1, 0))
