"""Where the grid stands, and which rows are people."""

import pytest

from scheduling.sheets.errors import AmbiguityError, SheetError
from tests.scheduling.sheets.support import (
    MARCH,
    NAMES,
    NUMBERS,
    as_csv,
    as_xlsx,
    assert_reads,
    people,
    read,
    turned,
    weekdays,
)

TOP = [["Ward 5, March 2027"], ["Name", *NUMBERS]]
CENSUS = [18 + day % 5 for day in NUMBERS]
SHIFTS = {"D": "Day", "E": "Evening", "N": "Night"}
both_ways = pytest.mark.parametrize("turn", [list, turned], ids=["across", "down"])


@both_ways
def test_a_ward_sheet_with_everything_on_it(turn):
    rows = [[n + 1, f"E{1001 + n}", name, "RN", *codes, 20, 160] for n, (name, *codes) in enumerate(people())]
    side = ["", "", "", ""]
    sheet = [
        ["", "", "General Hospital"],
        ["", "", "Duty roster, March 2027"],
        [],
        ["No.", "ID", "Name", "Grade", *NUMBERS, "Shifts", "Hours"],
        [*side, *weekdays("M T W T F S S")],
        ["", "", "Patients", "", *CENSUS],
        [],
        ["", "", "Team A"],
        *rows[:3],
        [],
        ["", "", "Team B"],
        *rows[3:],
        [],
        *(["", "", code, "", *[2] * 31] for code in SHIFTS),
        ["", "", "Total", "", *[6] * 31],
        [],
        ["", "", "Legend"],
        *(["", "", code, "", name] for code, name in SHIFTS.items()),
        ["", "", "Approved by: A. Manager"],
    ]
    assert_reads(as_xlsx(turn(sheet)))


@both_ways
def test_the_same_without_a_word_that_we_know(turn):
    rows = [[n + 1, name, "XY", *codes, 20] for n, (name, *codes) in enumerate(people())]
    sheet = [
        ["#", "Jina", "Cheo", *MARCH, "Jumla"],
        ["", "Wagonjwa", "", *CENSUS],
        *rows,
        ["", "Idadi", "", *[4] * 31],
    ]
    assert_reads(as_xlsx(turn(sheet)))


@both_ways
@pytest.mark.parametrize(
    "names",
    [
        ["陳怡君", "林雅婷", "王淑芬", "張美玲"],
        ["김민지", "이서연", "박지우", "최수아"],
        ["A", "B", "C", "D", "E"],
        ["AB", "CD", "EF", "GH"],
        ["Иванова А.", "Петрова Б.", "Сидорова В."],
        ["O'Neil, Jo", "=Lee", "Doris Day", "May Sum", "Jo Ward"],
        ["Ann"],
        ["Ann", "Bo"],
        ["Nurse 1", "Nurse 2", "Nurse 10"],
        ["Sun", "Mo", "Di", "Wei"],
        ["1001", "1002", "1007"],
    ],
)
def test_names_of_every_kind(names, turn):
    assert_reads(as_csv(turn([["", *MARCH], *people(names)])), people(names))


@pytest.mark.parametrize(
    "cycle",
    [
        ["1", "1", "2", "3", "", ""],
        ["12", "12", "", "7.5", ""],
        ["7-19", "19-7", "", "OFF", "off"],
        ["Long day", "Night", "Day off", "Annual leave"],
        ["白", "小夜", "大夜", "休"],
        ["1", "2", "3", "0"],
        ["1", "2", "U", "X"],
        ["07:00-15:00", "15:00-23:00", ""],
        ["○", "●", "△", "/"],
        ["M", "T", "N", "L", "S", "D", "V"],
        ["Early", "Late", ""],
    ],
)
def test_codes_of_every_kind_stay_as_typed(cycle):
    rows = people(cycle=cycle)
    assert_reads(as_csv([*TOP, ["Residents", *CENSUS], *rows, ["Total", *[3] * 31]]), rows)


@pytest.mark.parametrize("at", [0, 3, 6])
@pytest.mark.parametrize(
    "codes", [[""] * 31, ["ML"] * 31, ["8", "8", "8", "8", "8", "", ""] * 4 + ["8"] * 3, ["S"] + [""] * 30]
)
def test_someone_who_shares_no_code_is_still_a_person(codes, at):
    rows = people()
    rows.insert(at, ["Gil Sample", *codes])
    assert_reads(as_csv([*TOP, *rows, [], ["Total", *CENSUS]]), rows)


@pytest.mark.parametrize(
    "headings", [("Nurses", "Assistants"), ("RN", "HCA"), ("Upper floor", "Lower floor"), ("甲組", "乙組")]
)
@pytest.mark.parametrize("gap", [[], [[]]])
def test_group_headings_are_nobody(headings, gap):
    rows = people()
    found = assert_reads(as_csv([*TOP, [headings[0]], *rows[:3], *gap, [headings[1]], *rows[3:]]))
    assert [entry.text for entry in found.left_out] == list(headings)


@pytest.mark.parametrize(
    "footer",
    [
        [["D = Day, E = Evening, N = Night"]],
        [["Key:", "D", "Day", "E", "Evening", "N", "Night"]],
        [["D", "Day 07-15"], ["E", "Evening 15-23"], ["AL", "Annual leave"]],
        [["", "D", "Day"], ["", "N", "Night"]],
        [["Day shift", "D"], ["Night shift", "N"]],
        [["Please tell the office about any swap."]],
        [["Notes", "", "audit"]],
        [["On duty", *["3/4"] * 31]],
        [["Sum", *["=SUM(B3:B8)"] * 31]],
        [["Name", *NUMBERS]],
        [["Ward manager:", "", "", "Jo"]],
        [["", "D", "=", "Day"], ["", "E", "=", "Evening"]],
        [["Oversight", *CENSUS]],
    ],
)
@pytest.mark.parametrize("gap", [[], [[]]])
def test_what_stands_under_the_grid_is_nobody(footer, gap):
    assert_reads(as_xlsx([*TOP, *people(), *gap, *footer]))


def test_a_census_that_counts_up_is_not_a_row_of_days():
    assert_reads(as_csv([*TOP, *people()[:3], ["Beds", *(20 + day % 8 for day in NUMBERS)], *people()[3:]]))


def test_a_row_left_out_can_be_declared_a_person():
    rows = [*people(), ["Gil", *["8"] * 31]]
    assert [entry.text for entry in read(as_csv([*TOP, *rows])).left_out] == ["Gil"]
    assert_reads(as_csv([*TOP, *rows]), rows, names=frozenset({"Gil"}))


def test_merged_headings_and_merged_leave():
    rows = people()
    sheet = [
        ["March 2027"],
        ["Name", *NUMBERS],
        ["", *weekdays("Mo Tu We Th Fr Sa Su")],
        ["Upper Floor"],
        *rows,
    ]
    rows[1][3] = "Leave"
    content = as_xlsx(sheet, ["A1:AF1", "A2:A3", "A4:AF4", "D6:H6"])
    rows[1][3:8] = ["Leave"] * 5
    assert_reads(content, rows)


def test_given_and_family_names_in_two_columns():
    rows = [[*name.split(), *codes] for name, *codes in people()]
    assert_reads(as_xlsx([["First name", "Surname", *MARCH], *rows]))


def test_totals_between_the_weeks_and_names_on_the_right():
    def with_totals(row, total):
        return [*row[:8], total, *row[8:15], total, *row[15:]]

    assert_reads(as_csv([TOP[0], with_totals(TOP[1], "Hrs"), *(with_totals(row, 40) for row in people())]))
    assert_reads(as_csv([row[::-1] for row in [["Name", *MARCH], *people()]]))


def test_two_columns_for_each_day_or_two_rows_for_each_person():
    days = [cell for day in MARCH for cell in (day, "")]
    wide = [[name, *(cell for code in codes for cell in (code, code and 8))] for name, *codes in people()]
    assert_reads(as_xlsx([["Name", *days], ["", *["Shift", "h"] * 31], *wide]))
    tall = [line for row in people() for line in (row, ["", *(code and 8 for code in row[1:])])]
    assert_reads(as_xlsx([*TOP, *tall], [f"A{row}:A{row + 1}" for row in range(3, 15, 2)]))


def test_the_days_repeated_over_each_group():
    assert_reads(as_csv([*TOP, *people()[:3], [], ["Assistants", *NUMBERS], *people()[3:]]))


@pytest.mark.parametrize("days", [MARCH, NUMBERS])
@pytest.mark.parametrize("width", [7, 16])
def test_weeks_or_half_months_one_under_the_other(days, width):
    sheet = [TOP[0]]
    for first in range(0, 31, width):
        sheet += [[f"Part {first}", *days[first : first + width]]]
        sheet += [*([name, *codes[first : first + width]] for name, *codes in people()), []]
    assert_reads(as_xlsx(sheet))


def test_months_one_under_the_other_need_the_start():
    content = as_csv(
        [["February 2027"], ["", *NUMBERS[:28]], *people(days=28, cycle="DN"), [], *TOP, *people()]
    )
    with pytest.raises(AmbiguityError, match="Cell B2 starts a roster, and so does"):
        read(content)
    assert_reads(content, start=MARCH[0])


def test_several_sheets():
    other = [["January 2027"], TOP[1], *people(cycle="DN")]
    hours = [*TOP, *people(cycle=["8", "", "12"])]
    staff = [["No", "Name", "Grade"], *([n, f"Person {n}", "RN"] for n in range(1, 25))]
    assert_reads(
        as_xlsx(sheets={"Read me": [["Hello"]], "Staff": staff, "Hours": hours, "Ward": [*TOP, *people()]})
    )
    months = as_xlsx(sheets={"One": other, "Two": [*TOP, *people()]})
    with pytest.raises(AmbiguityError, match="One, Two"):
        read(months)
    assert_reads(months, sheet="two")
    assert "“Two”" in assert_reads(months, start=MARCH[0]).notes[0]
    with pytest.raises(SheetError, match=r"no sheet “Three”. The file has: One, Two"):
        read(months, sheet="Three")


@pytest.mark.parametrize(
    "headings", [["Date", "Name", "Shift"], ["日期", "姓名", "班別"], ["Tarehe", "Jina", "Zamu"]]
)
def test_one_row_for_each_shift_worked(headings):
    shifts = [
        [day, name, code] for name, *codes in people() for day, code in zip(MARCH, codes, strict=True) if code
    ]
    assert_reads(as_xlsx([["Export"], [], headings, *shifts]))


def _on(day, code):
    return [name for name, *codes in people() if codes[day.day - 1] == code]


@pytest.mark.parametrize(
    ("headings", "rows_for"),
    [
        (["Date", "Shift", "Staff"], lambda day, code: [[day, code, ", ".join(_on(day, code))]]),
        (["Date", "Shift", "Nurse 1", "Nurse 2"], lambda day, code: [[day, code, *_on(day, code)]]),
        (["Day", "Duty", "Name"], lambda day, code: [[day.day, code, name] for name in _on(day, code)]),
        (
            ["Start", "Shift", "Name"],
            lambda day, code: [[f"{day} 07:00", code, name] for name in _on(day, code)],
        ),
        (
            ["Date", "Shift", "Name"],
            lambda day, code: [[day if code == "D" else "", code, name] for name in _on(day, code)],
        ),
    ],
)
def test_lists_in_the_order_of_the_days(headings, rows_for):
    rows = [row for day in MARCH for code in SHIFTS for row in rows_for(day, code)]
    assert sorted(read(as_xlsx([TOP[0], headings, *rows])).rows()) == people()


def test_roles_and_addresses_beside_the_names_are_not_the_names():
    roles = [
        "Ward manager",
        "Deputy manager",
        "Staff nurse",
        "Senior nurse",
        "Care assistant",
        "Student nurse",
    ]
    rows = [
        [role, f"person{n}@example.org", *row]
        for n, (role, row) in enumerate(zip(roles, people(), strict=True))
    ]
    assert_reads(
        as_csv(
            [
                ["", "", "", *MARCH],
                *rows,
                [],
                ["", "", "Day check", *["OK"] * 31],
                ["", "", "Night check", *["OK"] * 31],
            ]
        )
    )


def test_a_list_whose_dates_read_both_ways_asks():
    content = as_csv([["Name", "Date", "Shift"], ["Ann", "01/03/2027", "D"], ["Ann", "02/03/2027", "N"]])
    with pytest.raises(AmbiguityError, match="Cell B2: “01/03/2027” can be 2027-03-01 or 2027-01-03"):
        read(content)
    assert_reads(content, [["Ann", "D", "N"]], order="day-first")
    assert_reads(content, [["Ann", "D", "N"]], start=MARCH[0])


@both_ways
@pytest.mark.parametrize("separator", [", ", "\n", " / "])
@pytest.mark.parametrize(
    "labels", [SHIFTS, {code: code for code in SHIFTS}, {"D": "Früh", "E": "Spät", "N": "Nacht"}]
)
def test_one_row_for_each_shift_with_names_in_the_cells(labels, separator, turn):
    rows = [
        [label, *(separator.join(row[0] for row in people() if row[day] == code) for day in NUMBERS)]
        for code, label in labels.items()
    ]
    expected = [[name, *(labels.get(code, "") for code in codes)] for name, *codes in people()]
    assert sorted(read(as_xlsx(turn([["", *MARCH], *rows]))).rows()) == expected


def test_faults_name_the_sheet_and_the_cell():
    rows = people()
    with pytest.raises(SheetError, match="Sheet “Sheet1”, cell A9: “ada sample” is also in cell A3"):
        read(as_xlsx([*TOP, *rows, [NAMES[0].lower(), *rows[1][1:]]]))
    with pytest.raises(SheetError, match="cell A9: these shifts have no name"):
        read(as_xlsx([*TOP, *rows, ["", *rows[1][1:]]]))
    rows[2][4] = "#REF!"
    with pytest.raises(SheetError, match="cell E5: it shows the error #REF!"):
        read(as_xlsx(turned([*TOP, *rows])))


def test_in_a_roster_file_every_row_is_a_person():
    rows = [["Total", "D"], ["Notes", ""], ["d", "1"], ["D", "d"], ["Nurses", ""]]
    assert_reads(as_csv([["staff", MARCH[0]], *rows]), rows)
