"""What counting proves before any search, and that it never proves too much."""

import dataclasses

import numpy as np
import pytest
from ortools.sat.python import cp_model

from solvers.engine.cpsat_model import RosterModel, constraints, new_solver
from solvers.problem import Person
from solvers.rules import Cover, Mentor, Pattern, Request, Stretch, Total, Weekends
from solvers.shortages import count_shortages
from solvers.solve import solve
from solvers.tables.terms import Terms
from tests.solvers.problems import dates, random_problem, ward

REST = Pattern(label="Rest", sequence=("N", "D"))


def pin(day, code, staff="A"):
    return Request(label="pinned", staff=staff, days=dates(day), want=code)


def leave(staff, *days):
    return Request(label="Leave", staff=staff, days=dates(*days), want="L")


def with_seniors(problem, count):
    staff = [
        dataclasses.replace(each, groups=("Senior",) * (row < count))
        for row, each in enumerate(problem.staff)
    ]
    return dataclasses.replace(problem, staff=tuple(staff))


def said(problem):
    return [cause.message for cause in count_shortages(problem)]


def test_a_group_that_is_empty_or_too_small_is_said_once():
    mix = Cover(label="Skill mix: Senior", of="N", min=2, staff=())
    assert said(ward([mix], people=5, days=31)) == [
        "“Skill mix: Senior” needs 2 people for Night every day, "
        "but nobody on this roster can count towards it."
    ]
    (message,) = said(with_seniors(ward([dataclasses.replace(mix, staff="Senior")], people=5, days=31), 1))
    assert message.endswith("but only A can count towards it.")


def test_all_the_minimums_that_count_nobody_are_one_cause():
    rules = [Cover(label=f"Assistants on {code}", key=code, of=code, min=1, staff=()) for code in "DN"]
    (cause,) = count_shortages(ward(rules, people=5))
    assert "can count towards “Assistants on D” or “Assistants on N”" in cause.message
    assert cause.keys == ("D", "N")


def test_days_with_too_few_free_are_one_cause_that_shows_the_worst():
    problem = ward([Cover(of="D", min=3), leave("A", 1, 2, 3), leave("B", 2)], people=3)
    (cause,) = count_shortages(problem)
    assert cause.message == (
        "Day on Wed 3 Jan needs 3, has 1 free. Away: A and B (Leave). "
        "There are too few on Tue 2 Jan and Thu 4 Jan as well."
    )
    assert cause.days == dates(1, 2, 3)
    assert len(count_shortages(problem, each_day=True)) == 3


@pytest.mark.parametrize(
    ("rules", "figures"),
    [
        (
            [Cover(of="N", min=3, staff="Senior"), Cover(of="N", max=2)],
            "at least 3 from Senior for Night, but allows at most 2 for Night",
        ),
        (
            [Cover(of="N", min=2), Cover(of="D", min=2), Cover(of="work", max=3)],
            "at least 2 for Night and 2 for Day (4 in all), but allows at most 3 for work",
        ),
        (
            [Cover(of="N", max=1), Cover(of="D", max=1), Cover(of="work", min=3)],
            "at least 3 for work, but allows at most 1 for Night and 1 for Day (2 in all)",
        ),
    ],
)
def test_figures_that_contradict_each_other_are_given(rules, figures):
    (cause,) = count_shortages(with_seniors(ward(rules, people=8), 4))
    assert cause.message == f"The demand contradicts itself every day: it asks for {figures}."
    assert cause.remedy == "To mend it, lower the minimum or raise the maximum."


WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
SIXTY_SIX = [
    Cover(of="D", min=7, days=WEEKDAYS),
    Cover(of="D", min=5, days=("Sat", "Sun")),
    Cover(of="N", min=3),
]


@pytest.mark.parametrize(
    ("rules", "arithmetic"),
    [
        (
            [*SIXTY_SIX, Total(label="Five", of="work", per="week", max=5)],
            "Mon 1 Jan to Sun 7 Jan needs 66 shifts, but 12 people can work at most 60 (12 × 5) "
            "under “Five”. That is 6 shifts too few. There are too few on Mon 8 Jan to Sun 14 Jan as well.",
        ),
        (
            [
                *SIXTY_SIX,
                Total(label="Six", of="work", per=7, max=6),
                leave(("A", "B"), 4, 5, 6),
                leave("C", 0, 5, 6),
            ],
            None,  # 9 x 6 + 3 x 4 is just enough
        ),
        (
            [Cover(of="D", min=8), Total(label="Five", of="work", per=7, max=5), leave("A", *range(7))],
            "needs 56 shifts, but 12 people can work at most 55 (11 × 5 + 1 × 0) "
            "under “Five”, allowing for Leave.",
        ),
        (
            [
                Cover(of="D", min=4),
                Cover(of="N", min=4),
                Total(label="40 h", of="work", per="week", unit="minutes", max=2400),
            ],
            "needs 504 hours, but 12 people can work at most 480 (12 × 40) "
            "under “40 h”. That is 24 hours too few.",
        ),
        (
            [Cover(of="D", min=9), Stretch(label="Two in a row", of="work", max=2)],
            "needs 63 shifts, but 12 people can work at most 60 (12 × 5) under “Two in a row”.",
        ),
        (
            [Cover(of="D", min=3), Cover(of="N", min=3), Total(label="Three nights", of="N", max=3)],
            "The period needs 42 shifts of Night, but 12 people can work at most 36 (12 × 3) "
            "under “Three nights”.",
        ),
        (
            [Cover(of="D", min=7), Weekends(label="One weekend", max=1)],
            "need 14 weekends worked, but 12 people can work at most 12 (12 × 1) under “One weekend”.",
        ),
        (
            [Cover(of="work", min=3, staff="Senior"), Total(label="Five", of="work", per="week", max=5)],
            "needs 21 shifts from Senior, but 4 people can work at most 20 (4 × 5) under “Five”.",
        ),
    ],
)
def test_what_people_may_work_is_counted_against_what_is_needed(rules, arithmetic):
    messages = said(with_seniors(ward(rules, people=12, days=14), 4))
    assert [arithmetic in message for message in messages] == ([True] if arithmetic else []), messages


@pytest.mark.parametrize(
    ("rules", "person", "named"),
    [
        (
            [REST, pin(2, "N"), pin(3, "D")],
            {},
            "“pinned” for A (Night on Wed 3 Jan and Day on Thu 4 Jan); “Rest”",
        ),
        ([pin(2, "N"), leave("A", 2)], {}, "“pinned” for A (Night on Wed 3 Jan); “Leave” for A on Wed 3 Jan"),
        ([REST, pin(0, "D")], {"history": ("N",)}, "On the day before the period, A has Night."),
        ([REST, pin(6, "N")], {"future": ("D",)}, "On the day after the period, A has Day."),
        (
            [REST, Pattern(label="Two off", sequence=("N", "rest", "work")), pin(1, "N"), pin(3, "D")],
            {},
            "(Night on Tue 2 Jan and Day on Thu 4 Jan)",
        ),
        (
            [Total(label="One", of="work", max=1), pin(0, "D"), pin(4, "D")],
            {},
            "Mon 1 Jan and Fri 5 Jan); “One”",
        ),
        ([Weekends(label="None", max=0), pin(5, "D")], {}, "(Day on Sat 6 Jan); “None”"),
        (
            [Cover(of="N", max=1), pin(0, "N"), pin(0, "N", "B")],
            {},
            "“cover” with at most 1 for Night on Mon 1 Jan",
        ),
        ([Mentor(of="N", staff="A", mentors="B"), pin(0, "N"), leave("B", 0)], {}, "“Leave” for B"),
    ],
)
def test_pins_that_break_a_rule_are_named_without_a_search(rules, person, named):
    (message,) = said(dataclasses.replace(ward(rules), staff=(Person("A", **person), Person("B"))))
    assert named in message


def test_more_staff_are_advised_only_where_they_would_help():
    needs = [Cover(of="N", days=dates(2), min=1), Cover(of="D", days=dates(3), min=1)]
    (cause,) = solve(ward([*needs, REST])).causes
    assert "add staff" in cause.remedy
    no_end = [Pattern(sequence=("N", "any"), days=dates(2)), needs[0]]
    (cause,) = solve(ward(no_end, people=3)).causes
    assert "add staff" not in cause.remedy


def has_a_roster(problem):
    terms = Terms(problem, hard_only=True)
    allowed = np.ones((len(problem.staff), problem.days, len(problem.codes)), bool)
    allowed[:, :, list(problem.fixed_rests.values())] = ~terms.ungranted()
    model = RosterModel(terms, allowed)
    for constraint in constraints(terms):
        model.add(constraint)
    solver = new_solver(60, workers=1)
    solver.parameters.linearization_level = 2
    return solver.solve(model.cp) != cp_model.INFEASIBLE


def tight_problem(seed):
    """A random problem, with demand and limits that are near what its people can work."""
    rng = np.random.default_rng(seed)
    problem = random_problem(seed, hard=0.3, most_people=5, most_days=15, rules=seed % 5)
    people = len(problem.staff)

    def some(*choices):
        return choices[rng.integers(len(choices))]

    def cell():
        return {"staff": f"P{rng.integers(people)}", "days": str(some(*problem.dates))}

    def days():
        return some(None, None, ("Sat", "Sun"), ("Mon", "Wed", "Sat"))

    def limit():
        of, per, most = some("work", "D", "N"), some("week", "roster", 3, 7), int(rng.integers(1, 7))
        return some(
            Total(of=of, per=per, max=most, days=days()),
            Total(of=of, per=per, max=most * 540, unit="minutes"),
            Stretch(of=of, min=some(0, 2), max=some(2, 3)),
            Weekends(max=some(0, 1)),
            Cover(of=of, max=some(1, 2), staff=some(None, "senior")),
        )

    rules = [
        *(
            Cover(of=of, min=some(1, 1, people // 2), staff=some(None, None, "senior"), days=days())
            for of in some(["D"], ["N"], ["work"], ["D1", "N"])
        ),
        *(limit() for _ in range(2)),
        *(Request(want=some("L", "N", "D1", "off"), **cell()) for _ in range(seed % 4)),
    ]
    rules = [
        dataclasses.replace(rule, key=str(number)) for number, rule in enumerate((*problem.rules, *rules))
    ]
    return dataclasses.replace(problem, rules=tuple(rules))


def test_counting_never_claims_a_shortage_where_a_roster_exists():
    """Nor does a cause rely on a rule that it does not name: its own rules alone leave no roster."""
    proved = 0
    for seed in range(300):
        problem = tight_problem(seed)
        for cause in count_shortages(problem):
            proved += 1
            kept = (r for r in problem.rules if r.key in cause.keys or not r.hard or problem.granted_rest(r))
            assert not has_a_roster(dataclasses.replace(problem, rules=tuple(kept))), (seed, cause)
    assert proved > 100
