"""`solve` and `score`, as real processes."""

import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from solvers.formats.problem_file import write_problem
from solvers.rules import Cover, Request
from tests.solvers.problems import dates, ward

MANAGE = Path(__file__).parents[3] / "manage.py"
COVER = Cover(label="cover", of="D", min=1, max=1)


@pytest.fixture
def manage(tmp_path):
    write_problem(
        ward([COVER, Request(label="wish", days=dates(0), avoid="D", weight=0.5)], 2, 3), tmp_path / "p.json"
    )
    write_problem(
        ward([COVER, Request(label="leave", days=dates(1), want="L")], 2, 3), tmp_path / "none.json"
    )
    (tmp_path / "short.csv").write_text("staff,2024-01-01,2024-01-02,2024-01-03\nA,,,D\nB,,D,\n")

    def run(*words):
        return subprocess.run([sys.executable, MANAGE, *words], cwd=tmp_path, capture_output=True, text=True)

    return run


def test_a_solved_roster_scores_as_solve_said(manage):
    solved = manage("solve", "p.json", "--out", "r.csv", "--json")
    scored = manage("score", "p.json", "r.csv", "--json")
    summary = json.loads(solved.stdout)
    assert (solved.returncode, scored.returncode, summary["status"], summary["bound"]) == (
        0,
        0,
        "optimal",
        0.5,
    )
    assert json.loads(scored.stdout) == {"hard": 0, "penalty": 0.5, "by_rule": {"wish": 1}}


def test_an_impossible_problem_exits_1_with_its_causes_and_the_nearest_roster(manage, tmp_path):
    solved = manage("solve", "none.json", "--out", "r.xlsx", "--json")
    summary = json.loads(solved.stdout)
    assert (solved.returncode, summary["status"], summary["hard"]) == (1, "impossible", 1)
    assert summary["causes"][0]["days"] == ["2024-01-02"]
    assert "L" in [cell.value for row in openpyxl.load_workbook(tmp_path / "r.xlsx").active for cell in row]


def test_score_lists_what_a_roster_breaks_and_near_mends_it(manage):
    scored = manage("score", "p.json", "short.csv")
    assert scored.returncode == 1
    assert "Cover: Day on Mon 1 Jan needs 1, has 0." in scored.stdout
    assert json.loads(manage("solve", "p.json", "--near", "short.csv", "--json").stdout)["changes"] == 1


@pytest.mark.parametrize(
    ("words", "place"),
    [
        (["solve", "nowhere.json"], "nowhere.json"),
        (["solve", "p.json", "--out", "r.pdf"], "--out"),
        (["solve", "p.json", "--set", "tree"], "--set"),
        (["solve", "p.json", "--near", "short.csv", "--from", "2030-01-01"], "--from"),
    ],
)
def test_bad_input_exits_2_with_one_message(manage, words, place):
    done = manage(*words)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert place in done.stderr
