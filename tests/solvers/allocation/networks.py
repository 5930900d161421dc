"""Small networks, and a stand-in for solving that reads scores from a table."""

import datetime as dt
from dataclasses import replace

from scheduling.samples.branches import BRANCHES, branch_problem
from solvers.allocation.curves import PenaltyCurves, UnsolvedError
from solvers.allocation.network import Network, NetworkHospital
from solvers.problem import Duty, Person, Problem, Shift
from solvers.rules import Cover, Stretch


def paper_network():
    hospitals = (
        NetworkHospital(name, *figures[:3], branch_problem(name, dt.date(2019, 6, 1), 30))
        for name, figures in BRANCHES.items()
    )
    return Network("Three branches", 22, tuple(hospitals))


def clinic(a_day=2, **changes):
    """One shift for a week, with at most three days on in a row."""
    problem = Problem(
        start=dt.date(2027, 3, 1),
        days=7,
        shifts=(Shift("D", 480),),
        duties=(Duty("D", "D"),),
        staff=tuple(Person(name) for name in ("Ann", "Bo", "Cy", "Di")),
        rules=(Cover(of="D", min=a_day, max=a_day), Stretch(of="work", max=3)),
    )
    return replace(problem, **changes)


def answer(network, question, score):
    """The answer, and what was solved to reach it. `score(place, heads)` stands for the solver."""
    places = {hospital.fingerprint: place for place, hospital in enumerate(network.hospitals)}
    solved = {}
    while True:
        try:
            return question(PenaltyCurves(network, solved)), solved
        except UnsolvedError as unsolved:
            tasks = unsolved.tasks
        assert not solved.keys() & tasks
        solved |= {task: score(places[task.fingerprint], task.heads) for task in tasks}
