import json
import subprocess
import sys
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from solvers.check import check
from solvers.formats.problem_file import read_problem, write_problem
from solvers.formats.roster_file import read_roster
from tests.solvers.allocation.networks import clinic


@pytest.fixture
def network(tmp_path):
    """Writes two clinics that need 4 and 2, with any change to the first, and returns the file."""

    def write(total=8, **changes):
        write_problem(clinic(2), tmp_path / "large.json")
        write_problem(clinic(1), tmp_path / "small.json")
        common = {"patients_per_group_day": 10, "monthly_patients": 400}
        hospitals = [
            {"name": "CT/MRI", "staff_per_day": 2, "problem": "large.json", **common, **changes},
            {"name": "B", "staff_per_day": 1, "problem": "small.json", **common},
        ]
        path = tmp_path / "network.json"
        path.write_text(json.dumps({"total": total, "working_days": 20, "hospitals": hospitals}))
        return path

    return write


def allocate(*arguments):
    out = StringIO()
    call_command("allocate", *map(str, arguments), "--threads", "1", stdout=out)
    return out.getvalue()


@pytest.mark.parametrize("solver", ["auto", "pso-repair"])
def test_each_hospital_gets_a_problem_file_and_a_roster(network, tmp_path, solver):
    out = tmp_path / "out"
    result = json.loads(allocate(network(), "--method", "even", "--solver", solver, "--out", out, "--json"))
    assert result == {"need": {"CT/MRI": 4, "B": 2}, "staff": {"CT/MRI": 5, "B": 3}, "penalty": 0, "hard": 0}
    for stem, heads in (("CT_MRI", 5), ("B", 3)):
        problem = read_problem(out / f"{stem}.json")
        assert len(problem.staff) == heads
        assert check(problem, read_roster(problem, out / f"{stem}.csv")).hard == 0


def test_the_table_shows_the_least_head_counts_and_a_total_from_the_flexible_share(network):
    lines = [line.split() for line in allocate(network(total=None), "--least").splitlines()]
    assert lines[0] == ["hospital", "need", "staff", "hard", "penalty", "least"]
    assert [line[-1] for line in lines[1:3]] == ["3", "2"]
    assert lines[3][:3] == ["total", "6", "8"]


def test_a_total_below_the_need_exits_1_with_the_shortfall(network):
    with pytest.raises(CommandError, match="a total of 4 is 2 short of the need, 6") as error:
        allocate(network(), "--total", 4)
    assert error.value.returncode == 1


def test_a_roster_that_breaks_hard_rules_exits_1(network):
    with pytest.raises(SystemExit) as exit_:
        allocate(network(total=3, monthly_patients=100), "--time-limit", 0.2)
    assert exit_.value.code == 1


@pytest.mark.parametrize(
    ("changes", "options", "place"),
    [
        ({"staff_per_day": 0}, (), r"hospitals\[0\].staff_per_day"),
        ({"patients_per_group_day": 0}, (), r"hospitals\[0\].patients_per_group_day"),
        ({"problem": "missing.json"}, (), r"hospitals\[0\].problem.*missing.json"),
        ({"name": "B"}, (), r"hospitals\[1\].name"),
        ({}, ("--total", "-1"), "--total"),
        ({}, ("--total", "9999999"), "the limit is"),
        ({}, ("--solver", "magic"), "solver"),
        ({}, ("--time-limit", "0"), "time limit"),
        ({}, ("--set", "tree=false"), "setting tree"),
    ],
)
def test_bad_input_exits_2_and_names_the_place(network, changes, options, place):
    with pytest.raises(CommandError, match=place) as error:
        allocate(network(**changes), *options)
    assert error.value.returncode == 2


def test_the_referee_agrees_on_the_papers_network(shared, tmp_path):
    result = json.loads(
        allocate(shared / "cases" / "network.json", "--total", 60, "--out", tmp_path, "--json")
    )
    assert result["need"] == result["staff"] == {"A": 25, "B": 20, "C": 15}
    for name in "ABC":
        referee = [sys.executable, shared / "tools" / "referee.py", f"{name}.json", f"{name}.csv"]
        verdict = subprocess.run(referee, cwd=tmp_path, capture_output=True, check=True)
        assert json.loads(verdict.stdout)["hard"] == 0


def test_out_never_overwrites_an_input(network, tmp_path):
    with pytest.raises(CommandError, match="would overwrite"):
        allocate(network(name="small"), "--out", tmp_path)
