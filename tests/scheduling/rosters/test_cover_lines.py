"""The foot of the grid, on the page and in Excel."""

import pytest

from scheduling.codes.roles import RoleCode, role_rule
from scheduling.rosters.excel.workbook import month_workbook
from scheduling.rosters.grid.agency import Booking
from scheduling.rosters.grid.month import MonthGrid
from scheduling.rosters.views.grid_html import GridHtml
from solvers.problem import Duty
from solvers.rules import Cover
from tests.scheduling.rosters.support import small_problem
from tests.scheduling.sheets.support import opened, saved, through_libreoffice

SENIOR_BY_DAY = Cover(of="D", staff="senior", min=1, key="demand:only:1")


def month(text, rules, bookings=(), **fields):
    return MonthGrid(*small_problem(text, rules, **fields), bookings=bookings)


def foot(grid):
    """The lines that show, each with its figures and the days that are marked."""
    return {line.full_title: (line.counts, sorted(line.marks)) for line in grid.cover if not line.is_folded}


def test_a_group_that_is_short_is_marked_on_its_own_line_and_not_on_the_shifts():
    grid = month("D- DD -D", [Cover(of="D", min=2, key="demand"), SENIOR_BY_DAY], seniors=[0])
    assert (foot(grid)["Day"], foot(grid)["Day · senior"]) == (([2, 2], []), ([1, 0], [1]))
    html = GridHtml(grid).foot()
    assert (html.count("↓"), html.count(">0↓<")) == (1, 1)


def test_lines_over_several_shifts_stand_for_those_shifts_once_they_count_everyone():
    seniors = Cover(of=("D", "E"), staff="senior", min=1, key="demand:only:1")
    others = Cover(of=("D", "E"), staff=("S02", "S03"), min=2, key="demand:but:1")
    assert list(foot(month("DE DN EE", [seniors], seniors=[0]))) == [
        "Day",
        "D/E · senior",
        "Evening",
        "Night",
    ]
    assert foot(month("DE DN EE", [seniors, others], seniors=[0])) == {
        "D/E · senior": ([1, 1], []),
        "D/E · Anyone but senior": ([2, 1], [1]),
        "Night": ([0, 1], []),
    }


def test_a_role_has_its_line_and_counts_for_its_shift():
    role = role_rule([RoleCode("D", "*", "In charge")], None, ())
    problem, grid = small_problem(
        "DD DD", [role, Cover(of="D*", min=1, key="demand")], duties=(Duty("D", "D"), Duty("D*", "D"))
    )
    grid[0, 0] = problem.code_index["D*"]
    lines = MonthGrid(problem, grid).cover
    assert [(line.full_title, line.counts, list(line.marks)) for line in lines] == [
        ("Day", [2, 2], []),
        ("D* · In charge", [1, 0], [1]),
    ]


def test_two_people_kept_apart_put_no_arrow_beside_the_shifts_figure():
    grid = month("D D D", [Cover(of="D", staff=("S01", "S02"), max=1, key="rule:1")])
    assert foot(grid) == {"Day": ([3], []), "Evening": ([0], []), "Night": ([0], [])}


def test_a_group_without_members_is_named_by_its_rule():
    grid = month("N", [Cover(label="Skill mix: Senior", of="N", staff=(), min=1, key="demand:only:1")])
    assert foot(grid)["Night · Skill mix: Senior"] == ([0], [0])


@pytest.mark.parametrize(("stands_for", "line"), [((), ([0], [0])), (("senior",), ([1], []))])
def test_agency_staff_count_on_a_groups_line_only_when_booked_for_it(stands_for, line):
    lines = foot(month("- D", [SENIOR_BY_DAY], [Booking(0, "D", "Bank", stands_for)], seniors=[0]))
    assert (lines["Day"][0], lines["Day · senior"]) == ([2], line)


def test_excel_counts_the_same_lines_with_formulas(tmp_path):
    grid = month("D-- DDD D--", [SENIOR_BY_DAY], [Booking(1, "D", "Bank", ("senior",))], seniors=[0, 2])
    book = opened(month_workbook(grid, "Ward"))
    (written,) = (row for row in book["Roster"].iter_rows(max_col=4) if row[0].value == "Day · senior")
    assert ["↓" in cell.number_format for cell in written[1:]] == [False, False, True]
    again = opened(through_libreoffice(saved(book), "xlsx", tmp_path), data_only=True)["Roster"]
    figures = {row[0]: list(row[1:4]) for row in again.values}
    assert (figures["Day"], figures["Day · senior"]) == ([3, 2, 1], [2, 1, 0])
