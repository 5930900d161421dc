import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from solvers.formats.problem_file import write_problem
from solvers.formats.roster_file import read_roster, write_roster
from solvers.rules import Cover
from tests.solvers.test_workload import HEAVY, UNEVEN, centre


@pytest.fixture
def balance(tmp_path):
    def run(problem, *options, out="even.csv"):
        write_problem(problem, tmp_path / "problem.json")
        write_roster(problem, UNEVEN, tmp_path / "roster.csv")
        printed, files = StringIO(), (tmp_path / "problem.json", tmp_path / "roster.csv")
        call_command("balance", *map(str, files), "--out", str(tmp_path / out), *options, stdout=printed)
        return printed.getvalue()

    return run


def test_it_prints_both_spreads_and_writes_the_even_roster(balance, tmp_path):
    assert json.loads(balance(centre(), "--json")) == {"sd_before": 2, "sd_after": 0}
    assert (read_roster(centre(), tmp_path / "even.csv") == HEAVY).sum(axis=1).tolist() == [2, 2]


def test_it_says_the_same_in_words_and_can_write_a_workbook(balance, tmp_path):
    assert "from 2.000 to 0.000 (100% less)" in balance(centre(), out="even.xlsx")
    assert (tmp_path / "even.xlsx").read_bytes().startswith(b"PK")


def test_a_roster_that_breaks_a_hard_rule_is_balanced_but_exits_1(balance, tmp_path):
    with pytest.raises(SystemExit) as ended:
        balance(centre(rules=(Cover(of="N", min=1),)))
    assert ended.value.code == 1
    assert (tmp_path / "even.csv").exists()


def test_an_unknown_kind_of_file_is_bad_input(balance):
    with pytest.raises(CommandError, match="must end in") as refused:
        balance(centre(), out="even.txt")
    assert refused.value.returncode == 2
