"""Reading a sheet as it is pointed at, and finding that layout again in a later month."""

import csv
import datetime as dt
import json
import re
from dataclasses import replace
from itertools import groupby

import pytest

from scheduling.imports.forms.pointing import PointingForm
from scheduling.sheets.errors import DoubtfulReadingError, SheetError
from scheduling.sheets.files.source import open_content, open_path
from scheduling.sheets.pointing.marks import show_sheet
from scheduling.sheets.pointing.memory import LayoutMemory, check_fit, memorise, place
from scheduling.sheets.pointing.tracing import trace
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.rosters import find_roster
from tests.scheduling.sheets.support import MARCH, NAMES, NUMBERS, as_csv, people, turned, weekdays

APRIL = [dt.date(2027, 4, day) for day in range(1, 31)]
WEEK = "Mon Tue Wed Thu Fri Sat Sun"
MONTH = [["March 2027"], ["Name", *NUMBERS], *people()]


def source_of(rows):
    return open_content(as_csv(rows))


def layout_of(page, *clicks, **fields):
    """The layout after typing `fields`, and then each click, such as "names A3"."""
    form = PointingForm(fields, page)
    for click in clicks:
        assert form.is_valid(), form.errors
        what, cell = click.split()
        form = PointingForm(form.values_of(form.cleaned_data["layout"]) | {"point": what, "at": cell}, page)
    assert form.is_valid(), form.errors
    return form.cleaned_data["layout"]


def pointed(source, *clicks, start=None, **fields):
    page = source.pages[0]
    return find_roster(source, Hints(page.name, start, layout=layout_of(page, *clicks, **fields)))


def with_its_grid(path):
    with path.with_suffix(".csv").open(encoding="utf-8") as file:
        heading, *rows = csv.reader(file)
    return open_path(path), heading[1:], rows


@pytest.mark.parametrize(
    ("name", "clicks", "fields"),
    [
        ("blank_with_counts", ["date B2", "names A3", "end A7"], {}),
        ("codes_no_legend", ["date B2", "names A3"], {}),
        ("own_calendar", ["date B5", "block B8", "block B11"], {"holds": "calendar", "title": "Ada Lind"}),
        ("own_calendar", ["date B5"], {"holds": "calendar", "title": "Ada Lind"}),
        ("posts_across", ["date A2", "shifts B1"], {}),
        ("spaced_names", ["date A2", "shifts B1"], {"separator": "space"}),
        ("spare_row", ["date B2", "names A3"], {}),
        ("two_rows_each", ["date B2", "names A3"], {}),
        ("two_rows_each", ["date B2", "names A3"], {"each": "2"}),
    ],
)
def test_the_shared_sheets_are_read_by_pointing_from_nothing(shared, name, clicks, fields):
    source, dates, rows = with_its_grid(shared / f"sheets/{name}.xlsx")
    found = pointed(source, *clicks, **fields)
    assert (sorted(found.rows()), list(map(str, found.dates))) == (sorted(rows), dates)


def test_a_remark_of_leave_is_read_as_typed_for_the_import_to_spread(shared):
    source, _dates, rows = with_its_grid(shared / "sheets/leave_as_remark.xlsx")
    found = pointed(source, "date B2", "names A3").rows()
    assert (found[0], found[3][16:21]) == (rows[0], ["AL 5 days", "", "", "", "AL"])


@pytest.mark.parametrize(
    "name",
    [
        *(
            f"sheets/{name}"
            for name in ("blank_with_counts", "posts_across", "spaced_names", "two_rows_each")
        ),
        *("real/care-centre-2020-11", "real/care-centre-2021-03"),
    ],
)
def test_pointing_starts_from_the_automatic_reading(shared, name):
    found = find_roster(with_its_grid(shared / f"{name}.xlsx")[0], Hints())
    assert trace(found)[1]


def test_a_sheet_with_no_dates_is_counted_from_the_first_day():
    source = source_of([[*row, 160] for row in people()])
    with pytest.raises(SheetError, match="first day"):
        pointed(source, "names A1", "start B1", "end AF6")
    found = pointed(source, "names A1", "start B1", "end AF6", start=MARCH[0])
    assert (found.rows(), found.notes) == (people(), ["Left out: column AG."])


def test_headings_that_are_no_dates_are_counted_down_the_sheet():
    source = source_of(turned([["", *(f"d.{day}x" for day in NUMBERS)], *people()]))
    found = pointed(source, runs="down", names="1", dates="A2", headings="counted", start=MARCH[0])
    assert found.rows() == people()


def test_names_in_two_columns_after_the_days_with_totals_among_the_days():
    rows = [[*row[1:8], 40, *row[8:], *reversed(row[0].split())] for row in people()]
    source = source_of([["March 2027"], [*NUMBERS[:7], "Sum", *NUMBERS[7:]], *rows])
    with pytest.raises(SheetError, match=r"H2: “Sum” is not the next day.*skip column H") as raised:
        pointed(source, "date A2", names="AH, AG")
    assert raised.value.cell == (1, 7)
    found = pointed(source, "date A2", "skip-column H5", names="AH, AG")
    assert (found.rows(), found.notes) == (people(), ["Left out: column H “Sum”."])


def test_blocks_side_by_side_and_stacked_with_their_own_names():
    def block(days, rows):
        return [["", *MARCH[days]], *([row[0], *row[1:][days]] for row in rows)]

    beside = zip(block(slice(7), people()), block(slice(7, 14), people()[::-1]), strict=True)
    source = source_of([*(left + right for left, right in beside), *block(slice(14, 21), people())])
    assert pointed(source, names="A, I", dates="B1, J1, B8").rows() == people(days=21)


def test_days_from_right_to_left_with_a_start_and_an_end_for_each():
    heading = [text for day in MARCH[:3] for text in (day, "")]
    source = source_of([["", *heading], ["Ada", "07:00", "15:00", "", "", "N", 10]])
    found = pointed(source, "date B1", "names A2")
    assert (found.rows(), found.notes) == ([["Ada", "07:00-15:00", "", "N"]], ["Left out: G2 “10”."])
    source = source_of([["March 2027"], *(row[::-1] for row in MONTH[1:])])
    assert pointed(source, "date AE2", "names AF3").rows() == people()


@pytest.mark.parametrize(
    ("further", "codes", "left_out"),
    [
        ("first", ["E", "E", ""], ["Left out: C3 “L”, D3 “N”."]),
        ("last", ["", "L", "N"], ["Left out: row 2 “E”."]),
        ("join", ["E", "E+L", "N"], []),
        ("replace", ["E", "L", "N"], ["Left out: C2 “E”."]),
    ],
)
def test_two_rows_for_a_person_whose_name_stands_on_the_second(further, codes, left_out):
    source = source_of([["", *MARCH[:3]], ["", "E", "E", ""], ["Ada Lind", "", "L", "N"]])
    found = pointed(source, names="A", dates="B1", each="2", further=further)
    assert (found.rows(), found.notes) == ([["Ada Lind", *codes]], left_out)


def test_empty_rows_between_people_and_a_row_of_weekdays_need_no_skipping():
    rows = [line for name, *codes in people() for line in (["", *codes], [name], [])]
    found = pointed(source_of([*MONTH[:2], ["", *weekdays(WEEK)], *rows]), names="A", dates="B2", each="2")
    assert (found.rows(), found.notes) == (people(), [])


def test_two_posts_on_a_day_are_a_day_of_two_parts():
    rows = [["", *MARCH[:2]], ["Early", "Lind, Ada; Moen, Bo", "Moen, Bo"], ["Late", "Lind, Ada", "-"]]
    found = pointed(source_of(rows), "date B1", "shifts A2", separator="semicolon")
    assert found.rows() == [["Lind, Ada", "Early+Late", ""], ["Moen, Bo", "Early", "Early"]]


def test_one_click_takes_a_row_back_from_beyond_the_end():
    source = source_of([*MONTH, ["Patients", *[20] * 31], ["Agency", "N"]])
    found = pointed(source, "skip-row A10", names="A", dates="B2", last="8")
    assert [row[0] for row in found.rows()] == [*NAMES, "Agency"]
    assert "Left out: row 9 “Patients”." in found.notes


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"names": "A"}, "Point at the first date"),
        ({"dates": "B2"}, "Point at the names"),
        ({"names": "A", "dates": "B3"}, "B3: “D” is not a date"),
        ({"names": "B", "dates": "B2"}, "cannot start in line with the names"),
        ({"names": "A", "dates": "B2", "skip": "2"}, "row 2 cannot be skipped"),
        ({"names": "A", "dates": "B2", "last": "1"}, "no part of the grid is left"),
        ({"names": "C", "dates": "D2"}, "is also in cell"),
        ({"dates": "B2", "holds": "calendar"}, "whose calendar"),
        ({"names": "A", "dates": "B2", "each": "2"}, "two names"),
    ],
)
def test_bad_pointing_is_refused(fields, message):
    with pytest.raises(SheetError, match=message):
        pointed(source_of(MONTH), **fields)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"names": "3"}, "Give its letter"),
        ({"dates": "B"}, "letter and number"),
        ({"dates": "B99"}, "outside the sheet, which ends at AF8"),
        ({"skip": "3-C"}, "not a range"),
        ({"skip": "B3"}, "whole rows"),
        ({"last": "?"}, "not a row, a column or a cell"),
        ({"point": "names"}, "Choose a cell"),
    ],
)
def test_bad_typing_is_refused(fields, message):
    assert message in PointingForm(fields, source_of(MONTH).pages[0]).errors.as_text()


def test_a_large_sheet_is_cut_but_shows_its_end_and_the_cell_in_question():
    source = source_of([*MONTH[:2], *people([f"Nurse {n}" for n in range(398)])])
    page = source.pages[0]
    sheet = show_sheet(page, layout_of(page, names="A", dates="B2"), None, (299, 4), None)
    assert sheet.is_cut
    assert [row.heading for row in sheet.rows if row.follows_cut] == ["295", "393"]
    assert [row.heading for row in sheet.rows if row.cells[4].in_question] == ["300"]


def month(dates, names, *more):
    """A month with a weekday row, a sum after each Sunday, a group's heading, counts and a key."""

    def line(label, cells, total=""):
        days = zip(dates, cells, strict=True)
        return [label, *(text for day, cell in days for text in [cell, total][: 1 + (day.weekday() == 6)])]

    rows = [line(name, codes, 40) for name, *codes in people(names, len(dates))]
    return [
        [f"{dates[0]:%B %Y}"],
        line(f"{dates[0]:%B}", [day.day for day in dates], "Hours"),
        line("", weekdays(WEEK, dates)),
        *rows[:2],
        ["Students"],
        *rows[2:],
        *more,
        line("On duty", [4] * len(dates)),
        ["D", "Day shift"],
    ]


def next_month(rows, earlier=None, **fields):
    source = source_of(earlier or month(MARCH, NAMES))
    fields = fields or {"names": "A", "dates": "B2", "skip": "6, I, Q, Y, AG", "last": "10"}
    layout = layout_of(source.pages[0], **fields)
    kept = json.dumps(memorise(source.pages[0], layout, find_roster(source, Hints(layout=layout))).as_json())
    assert not re.search("(?i)sample|students", kept)
    memory, source = LayoutMemory(**json.loads(kept)), source_of(rows)
    hints = Hints(names=frozenset(NAMES), codes=frozenset("DEN"))
    if layout := place(memory, source.pages[0]):
        found = find_roster(source, replace(hints, layout=layout))
        check_fit(memory, layout, found, hints)
        return found
    return None


@pytest.mark.parametrize("names", [NAMES[:4], [*NAMES, "Gus Novak", "Hal Berg"]])
def test_a_layout_is_found_again_with_other_days_people_and_titles(names):
    found = next_month([["Ward 5"], [], *month(APRIL, names)])
    assert (found.start, found.rows()) == (APRIL[0], people(names, 30))


def test_stackedweeks_are_found_again():
    def weeks(dates, names):
        rows = []
        for week, days in groupby(dates, key=lambda day: day.isocalendar().week):
            days = list(days)
            gap, cut = [""] * days[0].weekday(), slice(days[0].day, days[-1].day + 1)
            rows.append([f"Week {week}", *gap, *days])
            rows += [[row[0], *gap, *row[cut]] for row in people(names, len(dates))]
        return rows

    found = next_month(weeks(APRIL, NAMES[:5]), weeks(MARCH, NAMES), names="A", dates="B1 B8 B15 B22 B29")
    assert found.rows() == people(NAMES[:5], 30)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (month(APRIL, NAMES, ["Agency needed", 1, 2, 1]), "A11: “Agency needed” would be taken for a new"),
        (month(APRIL, NAMES, ["Night team"]), "A11: “Night team”"),
        (month(APRIL, NAMES, ["", "N", "N", "D"]), "A11: this would be left out"),
        ([*month(APRIL, NAMES), ["Gus Novak", "D", "D", "N"]], "A13: this would be left out"),
        (month(APRIL, [f"RN {n}" for n in range(6)]), "A4: “RN 0”"),
        ([*month(APRIL, NAMES[:3]), *month(APRIL, NAMES[3:])], "a second block"),
        ([[re.sub("^1$", "l", str(text)) for text in row] for row in month(APRIL, NAMES)], "B2: this is not"),
    ],
)
def test_a_layout_that_no_longer_fits_is_doubted(rows, message):
    with pytest.raises(DoubtfulReadingError, match=message):
        next_month(rows)


def test_a_layout_is_not_placed_on_a_sheet_of_another_shape():
    assert next_month(turned(MONTH[1:])) is None
