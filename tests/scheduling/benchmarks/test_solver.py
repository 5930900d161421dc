import shutil
from io import StringIO

import pytest
from django.core.management import call_command

from scheduling.benchmarks import stopping
from solvers.formats.problem_file import problem_text
from solvers.rules import Cover, Request
from tests.scheduling.rosters.support import small_problem

pytestmark = pytest.mark.processes


def rows_of(*arguments):
    out = StringIO()
    call_command("benchmark", *map(str, arguments), stdout=out)
    head, _, *rows = (line.strip("| ").split(" | ") for line in out.getvalue().splitlines() if "|" in line)
    return [dict(zip(head, row, strict=True)) for row in rows]


@pytest.fixture
def data_with(shared, tmp_path):
    """Makes a data folder with the real referee, in which the case ward-30 has one person and these rules."""

    def make(*rules):
        shutil.copytree(shared / "tools", tmp_path / "tools")
        for folder in ("cases", "benchmarks/curtois"):
            (tmp_path / folder).mkdir(parents=True)
        (tmp_path / "benchmarks/curtois/best-known.csv").write_text("instance,best_known\n")
        problem, _grid = small_problem("---", rules)
        (tmp_path / "cases/ward-30.json").write_text(problem_text(problem))
        return tmp_path

    return make


def ward_30(data):
    (row,) = rows_of("solver", "--data", data, "--only", "ward-30", "--no-peer")
    return row


def test_the_solver_suite_reports_the_penalty_and_its_gap_to_the_best_known(data_with):
    """She must work all three days, against her wish: 3 x 38 is twice the 57 of the real ward-30."""
    row = ward_30(data_with(Cover(of=("D",), min=1), Request(avoid=("D",), weight=38)))
    assert [row[column] for column in ("Case", "Best known", "Ours", "Gap")] == [
        "ward-30",
        "57",
        "114",
        "100.0%",
    ]
    assert float(row["Valid at s"]) <= float(row["Took s"])


def test_the_solver_suite_says_so_when_no_roster_is_found(data_with):
    row = ward_30(data_with(Cover(of=("D",), min=2)))
    assert (row["Ours"], row["Gap"], row["Valid at s"]) == ("none", "inf%", "never")


def test_the_solver_suite_stops_when_the_referee_disagrees(data_with):
    data = data_with(Cover(of=("D",), min=1))
    (data / "tools/referee.py").write_text("""print('{"hard": 0, "penalty": 1}')""")
    with pytest.raises(RuntimeError, match="ward-30: the referee counts"):
        ward_30(data)


def test_the_stopping_suite_has_a_figure_for_each_way_to_stop(shared, monkeypatch):
    """Limits that have passed before the search begins, so every answer is late."""
    monkeypatch.setattr(stopping, "LIMITS", (1e-6,))
    monkeypatch.setattr(stopping, "STOPS", (0,))
    (row,) = rows_of("stopping", shared / "cases/ward-300.json")
    assert row.pop("Case") == "ward-300"
    assert list(row) == ["Limit 1e-06 s", "Stop at 0 s"]
    assert all(float(late) > 0 for late in row.values())


def test_the_stopping_suite_generates_cases_and_says_which_are_refused(monkeypatch):
    monkeypatch.setattr(stopping, "CASES", ())
    monkeypatch.setattr(stopping, "LIMITS", (1e-6,))
    monkeypatch.setattr(stopping, "STOPS", ())
    assert ["refused" in row["Limit 1e-06 s"] for row in rows_of("stopping")] == [True, False, False]
