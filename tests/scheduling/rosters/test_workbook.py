"""A roster's workbook, and reading rosters for a problem."""

import datetime as dt
import io
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from scheduling.rosters.excel.workbook import month_workbook, roster_workbook
from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.month import MonthGrid
from scheduling.sheets.errors import SheetError
from scheduling.sheets.roster_reader import read_grid
from solvers.formats.roster_file import grid_from_rows, roster_text
from solvers.problem import Duty, Person, Problem, Rest, Shift
from solvers.rules import Pattern, Request
from tests.scheduling.sheets.support import (
    MARCH,
    NUMBERS,
    as_csv,
    as_xlsx,
    opened,
    people,
    read,
    saved,
    through_libreoffice,
)

ROWS = [
    *people(["=Lee", "O'Neil, Jo", "陳怡君", "Total", "D"], cycle=["D", "d", "1", "N*", "", "AL"]),
    ["Idle", *[""] * 31],
]
PROBLEM = Problem(
    name="CT/MRI",
    start=MARCH[0],
    days=31,
    shifts=(Shift("D", 450, "Day", "07:00"), Shift("N", 600, "Night", "21:00")),
    duties=(Duty("D", "D", "CT"), Duty("N*", "N", "CT"), Duty("d", "D", "MRI"), Duty("1", "D", "MRI")),
    rests=(Rest("AL", "Annual leave"),),
    staff=tuple(Person(row[0]) for row in ROWS),
    rules=(
        Pattern(sequence=(("d",), ("1",)), staff=("=Lee",), label="No d then 1"),
        Request(staff=("=Lee",), days=("2027-03-01", "2027-03-05"), want=("off",), weight=2),
    ),
)
GRID = grid_from_rows(PROBLEM, [row[1:] for row in ROWS])


@pytest.fixture(scope="module")
def content():
    return roster_workbook(PROBLEM, GRID)


@pytest.fixture
def grid_in(tmp_path):
    def read_back(content, problem=PROBLEM):
        (tmp_path / "roster").write_bytes(content)
        return read_grid(problem, tmp_path / "roster")

    return read_back


def test_the_grid_is_frozen_coloured_marked_and_one_page_wide(content):
    sheet = opened(content)["Roster"]
    assert [[value or "" for value in row] for row in sheet.iter_rows(5, 10, 1, 32, values_only=True)] == ROWS
    assert (sheet.freeze_panes, sheet.page_setup.fitToHeight, sheet.page_setup.orientation) == (
        "B5",
        0,
        "landscape",
    )
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert sheet["B5"].fill.fgColor.rgb != sheet["E5"].fill.fgColor.rgb
    assert (sheet["B5"].border.top.style, sheet["C5"].border.top.style) == ("medium", "medium")
    assert sheet["E5"].border.top.style == "thin"


def test_totals_are_formulas_that_carry_their_results(content):
    assert opened(content)["Roster"]["AG5"].data_type == "f"
    assert [cell.value for cell in opened(content, data_only=True)["Roster"][5][32:]] == [21, 16, 5, 170, 4]


def test_the_other_sheets(content):
    book = opened(content)
    assert book.sheetnames[:3] == ["Roster", "Summary", "By person"]
    assert book.sheetnames[-5:] == ["Violations", "By day", "By subunit", "Requests", "Fairness"]
    assert [cell.value for cell in book["Violations"][2][:3]] == ["Hard rule", "No d then 1", "=Lee"]
    assert book["By day"]["C2"].value == "=Lee (D); Total (D); O'Neil, Jo (1); D (1)"
    assert [row[-1] for row in book["Requests"].values] == ["Outcome", "Not met", "Met"]
    assert list(book["Fairness"].values)[1] == ("=Lee", 21, 170, 16, 5, 4, 0, 1)


def test_saved_again_by_libreoffice_it_has_the_same_cells_and_totals(content, tmp_path, grid_in):
    without_results = saved(opened(content))
    again = through_libreoffice(without_results, "xlsx", tmp_path)
    assert (grid_in(again) == GRID).all()
    assert read(again).rows() == ROWS
    ours, theirs = (list(opened(each, data_only=True)["Roster"].values) for each in (content, again))
    assert theirs == ours


def test_agency_rows_and_the_word_for_off_do_not_come_back(grid_in):
    month = MonthGrid(PROBLEM, GRID, "OFF", [Booking(0, "D", "Agency nurse", (), 1)])
    assert (grid_in(month_workbook(month, "CT/MRI")) == GRID).all()


def test_a_roster_file_reads_exactly_with_or_without_its_problem(grid_in):
    content = roster_text(PROBLEM, GRID).encode()
    assert (grid_in(content) == GRID).all()
    assert read(content).rows() == ROWS


PLAIN = replace(
    PROBLEM, duties=(Duty("D", "D"), Duty("N", "N")), staff=(Person("Ann Lee"), Person("Bo")), rules=()
)


def test_case_spaces_and_the_order_of_names_do_not_matter(grid_in):
    rows = [
        ["", *NUMBERS],
        ["BO ", "OFF", "off", "Off ", "n", "Night"],
        ["Lee, Ann", "d", "-", "annual leave"],
    ]
    assert grid_in(as_csv(rows), PLAIN)[:, :5].tolist() == [[2, 0, 1, 0, 0], [0, 0, 0, 3, 3]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["", *MARCH], ["Ann Lee", "D"], ["Bo", "D", "Q"]], "cell C3: “Q” is not a code"),
        ([["", *MARCH], ["Anne Lee", "D"], ["Bo", "D"]], "cell A2: “Anne Lee” is not among.*Is it “Ann Lee”"),
        ([["", *MARCH], ["Bo", "D"]], "no row for: Ann Lee"),
        ([["", *MARCH[:30]], ["Ann Lee", "D"], ["Bo", "D"]], "lacks these days of the problem: 2027-03-31"),
        ([["May 2027"], ["", *NUMBERS], ["Ann Lee", "D"], ["Bo", "D"]], "runs from 2027-05-01"),
    ],
)
def test_a_roster_that_is_not_the_problems_is_refused(rows, message, grid_in):
    with pytest.raises(SheetError, match=message):
        grid_in(as_xlsx(rows), PLAIN)


def run_command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command("read_roster", *map(str, arguments), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


@pytest.mark.parametrize("month", ["2020-11", "2021-03"])
@pytest.mark.parametrize("with_start", [False, True])
def test_the_command_prints_a_real_care_centres_rosters(shared, month, with_start):
    path = shared / "real" / f"care-centre-{month}.xlsx"
    printed, warnings = run_command(path, *(["--start", f"{month}-01"] if with_start else []))
    assert printed.splitlines() == path.with_suffix(".csv").read_text(encoding="utf-8").splitlines()
    assert ("no day 31" in warnings) == (month == "2020-11")


def test_the_command_says_which_option_would_help(tmp_path):
    (path := tmp_path / "roster.csv").write_bytes(as_csv([["", *NUMBERS], *people()]))
    with pytest.raises(CommandError, match="Use --start") as raised:
        run_command(path)
    assert raised.value.returncode == 2
    assert run_command(path, "--start", dt.date(2027, 3, 1))[0].startswith("staff,2027-03-01,")
