"""Months and printed pages, where a roster is longer than a month."""

import pytest

from scheduling.rosters.excel.workbook import roster_workbook
from scheduling.rosters.grid.paper import page_starts
from scheduling.sheets.roster_reader import read_grid
from tests.scheduling.rosters.support import on, small_problem
from tests.scheduling.sheets.support import opened


@pytest.mark.parametrize(
    ("start", "days", "starts"),
    [
        (0, 31, [0]),
        (0, 42, [0, 21]),
        (2, 42, [0, 26]),
        (0, 91, [0, 28, 49, 70]),
        (0, 364, [*range(0, 364, 28)]),
    ],
)
def test_pages_begin_with_a_week_and_have_at_most_four(start, days, starts):
    assert page_starts(small_problem("-" * days, start=on(start))[0]) == starts


def test_excel_names_the_months_and_the_key_on_each_page_and_still_reads_back(tmp_path):
    problem, grid = small_problem("DDNN--L" * 6 + " " + "-EE-DD-" * 6, name="A&E")
    (path := tmp_path / "roster.xlsx").write_bytes(roster_workbook(problem, grid))
    sheet = opened(path.read_bytes())["Roster"]
    months = {cell.column: cell.value for cell in sheet[3][:43] if cell.value}
    assert months == {2: "March 2047", 23: "March 2047", 30: "April 2047"}  # 4 March, 25 March, 1 April
    assert [each.id for each in sheet.col_breaks.brk] == [22, 43]
    assert (sheet.print_title_cols, sheet.print_title_rows, sheet.freeze_panes) == ("$A:$A", "$3:$5", "B6")
    assert "AL Annual leave" in sheet.oddFooter.left.text
    assert "A&&E" in sheet.oddHeader.left.text
    assert (read_grid(problem, path) == grid).all()
