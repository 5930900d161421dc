import pytest

from solvers.formats.problem_file import read_problem
from solvers.formats.roster_file import read_roster
from solvers.repair import repair
from solvers.rules import Cover, Pattern, Request, Total
from tests.solvers.problems import dates, grid_of, ward

DAYS = Cover(label="cover", of="D", min=1, max=1)
SICK = Request(staff="A", days=dates(3), want="L")


@pytest.mark.parametrize("solver", ["auto", "exact"])
def test_fewest_changes_come_first_and_then_the_penalty(solver):
    dislikes = [
        Request(staff=name, days=dates(3), avoid="D", weight=w) for name, w in (("B", 900), ("C", 800))
    ]
    tempting = Request(staff="A", days=dates(4), want="off", weight=1000)
    problem = ward([DAYS, SICK, *dislikes, tempting], people=3, days=5)
    result = repair(problem, grid_of(problem, "DDDDD", "-----", "-----"), solver=solver)
    assert (result.grid == grid_of(problem, "DDDLD", "-----", "---D-")).all()
    assert (result.status, result.changes, result.report.penalty) == ("optimal", 2, 1800)


def test_what_the_past_broke_is_reported_and_blocks_nothing():
    rules = [
        DAYS,
        SICK,
        Pattern(label="quick", sequence=["N", "D"]),
        Total(label="cap", staff="A", of="work", max=1),
    ]
    problem = ward(rules, people=2, days=5)
    given = grid_of(problem, "ND-D-", "L---D")
    result = repair(problem, given, first_day=3)
    assert result.found
    assert (result.grid == grid_of(problem, "ND-L-", "L--DD")).all()
    assert result.report.by_rule == {"fixed rest not granted": 1, "cover": 2, "quick": 1, "cap": 1}


def test_a_sound_roster_is_left_alone():
    problem = ward([DAYS, Request(avoid="D", weight=1)], people=2, days=3)
    assert repair(problem, grid_of(problem, "DDD", "---")).changes == 0


def test_the_imaging_sick_call_takes_nine_changes(shared):
    problem = read_problem(shared / "cases/imaging-sick.json")
    given = read_roster(problem, shared / "cases/imaging-01.roster.csv")
    result = repair(problem, given, first_day=11, time_limit=60)
    assert (result.changes, result.report.hard, result.report.penalty) == (9, 0, 0)
    assert (result.grid[:, :11] == given[:, :11]).all()
