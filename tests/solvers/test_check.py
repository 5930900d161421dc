import csv

import numpy as np
import pytest

from solvers.check import Violation, check
from solvers.formats.problem_file import problem_to_dict, read_problem
from solvers.formats.roster_file import read_roster, rows_from_grid
from solvers.rules import Cover, Cycle, Pattern, Request, Stretch, Total
from tests.solvers.problems import MONDAY, dates, grid_of, load_referee, random_grid, random_problem, ward


def assert_agrees(referee, theirs, problem, grid):
    report, expected = check(problem, grid), referee.score(theirs, rows_from_grid(problem, grid))
    assert (report.hard, report.by_rule) == (expected["hard"], expected["by_rule"])
    assert report.penalty == pytest.approx(expected["penalty"], abs=1e-4)


def test_it_agrees_with_the_referee_on_random_rosters_of_every_case(shared):
    referee, rng = load_referee(shared), np.random.default_rng(0)
    paths = [path for path in shared.rglob("*.json") if not path.name.startswith(("ahp", "network"))]
    paths += [shared / f"benchmarks/curtois/Instance{number}.txt" for number in range(1, 21)]
    for path in paths:
        problem = read_problem(path)
        assert_agrees(referee, referee.read_problem(path), problem, random_grid(problem, rng))
    assert len(paths) > 40


def test_it_agrees_with_the_referee_on_random_problems(shared):
    referee, rng = load_referee(shared), np.random.default_rng(0)
    for problem in (random_problem(seed, extended=False) for seed in range(300)):
        assert_agrees(referee, referee.Problem(problem_to_dict(problem)), problem, random_grid(problem, rng))


def test_published_rosters_score_their_known_costs(shared):
    with (shared / "benchmarks/curtois/best-known.csv").open() as file:
        costs = {f"Instance{line['instance']}": int(line["best_known"]) for line in csv.DictReader(file)}
    costs |= {"n030": 1670, "n035": 1360, "n070": 2380, "n120": 2020}
    rosters = list(shared.glob("benchmarks/*/*.best.csv"))
    for path in rosters:
        name = path.name.removesuffix(".best.csv")
        problem = read_problem(path.with_name(name + (".txt" if name in costs else ".json")))
        report = check(problem, read_roster(problem, path))
        assert (report.hard, report.penalty) == (0, costs.get(name) or costs[name[:4]])
    assert len(rosters) == 9


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        (Cover(label="nights", of="N", days="Wed", min=2), "Nights: Night on Wed 3 Jan needs 2, has 0."),
        (
            Pattern(label="quick return", sequence=["N", "D"]),
            "Quick return: A has N, D on Tue 2 Jan to Wed 3 Jan.",
        ),
        (Request(label="wish", days=dates(0), want="off"), "Wish: A has N on Mon 1 Jan, instead of off."),
        (
            Stretch(of="N", max=1),
            "Run: A has 2 days of Night in a row (Mon 1 Jan to Tue 2 Jan); the most is 1.",
        ),
        (
            Total(label="hours", of="work", unit="minutes", min=1800),
            "Hours: A has 28 hours of work from Mon 1 Jan to Thu 4 Jan; the least is 30 hours.",
        ),
        (
            Total(of="N", days=dates(0, 1), max=1),
            "Total: A has 2 days of Night from Mon 1 Jan to Tue 2 Jan; the most is 1.",
        ),
        (
            Total(of="work", days=dates(0, 2), max=1),
            "Total: A has 2 days of work on Mon 1 Jan and Wed 3 Jan; the most is 1.",
        ),
        (
            Total(of="work", per=Cycle(14, MONDAY), max=2),
            "Total: A has 3 days of work in the 14 days from Mon 1 Jan; the most is 2.",
        ),
    ],
)
def test_a_violation_names_its_rule_person_and_days(rule, sentence):
    problem = ward([rule], days=4)
    assert [violation.message for violation in check(problem, grid_of(problem, "NND-")).violations] == [
        sentence
    ]


def test_a_violations_detail_is_its_message_without_a_title_that_may_hold_a_colon():
    problem = ward([Request(label="study day: exam", days=dates(0), want="off")], days=1)
    (violation,) = check(problem, grid_of(problem, "D")).violations
    assert violation.detail == f"{problem.staff[0].name} has D on Mon 1 Jan, instead of off."
    assert violation.message == f"Study day: exam: {violation.detail}"


def test_a_violation_made_with_only_a_message_gives_that_as_its_detail():
    violation = Violation(Request(want="off"), 0, (0,), 1, False, (), ((0, 1),), lambda: "Ana is not off.")
    assert violation.detail == "Ana is not off."


@pytest.mark.parametrize("seed", range(60))
def test_a_long_report_adds_up_to_the_violations_that_it_lists_later(seed, monkeypatch):
    problem = random_problem(seed, rules=14, most_people=5, most_days=24)
    grid = random_grid(problem, np.random.default_rng(seed))
    listed = check(problem, grid).violations
    monkeypatch.setattr("solvers.check.report.LISTED_AT_ONCE", 0)
    report = check(problem, grid)
    hard = [each for each in listed if each.hard]
    assert report.hard == sum(each.amount for each in hard)
    assert report.thousandths == sum(each.amount * each.rule.price for each in listed)
    assert report.first_violations(3, hard_only=True) == (hard[:3], len(hard[3:]))
    in_order = sorted(listed, key=lambda each: not each.hard)
    assert report.first_violations(9) == (in_order[:9], len(in_order[9:]))
    assert report.violations == listed
