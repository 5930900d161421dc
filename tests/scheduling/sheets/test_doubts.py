"""A reading is checked before it is trusted."""

import io
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from scheduling.sheets.errors import DoubtfulReadingError
from scheduling.sheets.reading.checks import find_flaw
from scheduling.sheets.reading.found import Hints
from tests.scheduling.sheets.support import MARCH, NAMES, as_csv, assert_reads, people, read, turned

SAMPLES = Path(__file__).parent / "samples"
WEEK = ["Name", *MARCH[:7]]
ROWS = people(days=7)


def printed(path, *options):
    out = io.StringIO()
    call_command("read_roster", str(path), *options, stdout=out, stderr=io.StringIO())
    return out.getvalue().splitlines()


def days_down(headings, *cycle):
    return as_csv([["Date", *headings], *([day, *cycle[n % len(cycle)]] for n, day in enumerate(MARCH[:9]))])


def names_in(found):
    return [person.name.text for person in found.people]


@pytest.mark.parametrize(
    "name",
    [
        "posts_across", "spaced_names", "blank_with_counts", "two_rows_each", "spare_row", "codes_no_legend",
        "leave_as_remark",
    ],
)  # fmt: skip
def test_the_samples_give_their_grids(name):
    assert printed(SAMPLES / f"{name}.xlsx") == (SAMPLES / f"{name}.csv").read_text("utf-8").splitlines()


@pytest.mark.parametrize("label", ["Bank", "Agency 2"])
def test_a_row_for_bank_or_agency_staff_is_asked_about(label):
    with pytest.raises(DoubtfulReadingError, match="bank or agency staff"):
        read(as_csv([WEEK, *ROWS, [label, *ROWS[0][1:]]]))


def test_one_persons_calendar_is_refused():
    with pytest.raises(CommandError, match=r"B5: the days start here, but no names.*a calendar") as raised:
        printed(SAMPLES / "own_calendar.xlsx")
    assert raised.value.returncode == 2


def test_the_command_lists_the_readings_and_takes_one(tmp_path):
    path = tmp_path / "rota.csv"
    path.write_bytes(days_down(["Wisnu", "Giri"], ["Melati", "Mawar"], ["Mawar", "Melati"]))
    with pytest.raises(
        CommandError, match=r"Cell B1: “Wisnu” may be a person, or a post.*--reading 2"
    ) as raised:
        printed(path)
    assert raised.value.returncode == 2
    firsts = {printed(path, "--reading", number)[1].split(",")[0] for number in "12"}
    assert firsts == {"Wisnu", "Melati"}
    with pytest.raises(CommandError, match="--reading 1"):
        printed(path, "--reading", "3")


def test_known_names_settle_a_tie():
    content = days_down(["Wisnu", "Giri"], ["Melati", "Mawar"], ["Mawar", "Melati"])
    for names in (["Wisnu", "Giri"], ["Melati", "Mawar"]):
        assert names_in(read(content, names=frozenset(names))) == names


def test_two_posts_on_one_day_are_a_day_of_two_parts():
    found = read(days_down(["Clinic", "Theatre"], ["Ann", "Ann, Bob"], ["Bob", "Ann"]))
    assert [row[:3] for row in found.rows()] == [
        ["Ann", "Clinic+Theatre", "Theatre"],
        ["Bob", "Theatre", "Clinic"],
    ]
    assert "several parts: C2" in found.notes[0]


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["Kesi Mosi", "Mosi Zuri", "Zuri Kesi"], ["Kesi", "Mosi", "Zuri"]),
        (["Smith, Ann", "Roe, Bob"], ["Smith, Ann", "Roe, Bob"]),
        (["Ann, Gro", "Kesi, Mosi\nZuri"], ["Ann", "Gro", "Kesi", "Mosi", "Zuri"]),
        (["山田 太郎", "佐藤 花子"], ["山田 太郎", "佐藤 花子"]),
        (["王 伟", "李 娜"], ["王 伟", "李 娜"]),
        (["Ann Lee", "n/a", "Bob Roe", "TBC"], ["Ann Lee", "Bob Roe"]),
    ],
)
def test_what_separates_names_is_learnt_from_all_cells(cells, names):
    assert names_in(read(days_down(["On call"], *([cell] for cell in cells)))) == names


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (days_down(["On call"], ["Ann Bob"], ["Eva Finn"]), "B2: “Ann Bob” may be one person, or several"),
        (days_down(["On call"], ["Ann Lee Bob Ek"], ["Eva Roe Dan Ash"]), "but looks like two"),
        (days_down(["Early", "Late"], ["Ann", "Bob"], ["Bob (am)", "Ann"]), "another person than “Bob”"),
        (days_down(["Bluebell", "Larch"], ["AB", "JS"], ["KT", "AB"]), "may be a person, or a post"),
        (days_down(["19:30", "21:00"], ["o", ""], ["o", "o"]), "looks like a time"),
        (as_csv([WEEK, *people(["wk 9", "wk 10"], 7)]), "A2: “wk 9” .* a week's number"),
        (as_csv([WEEK, *ROWS, ["Bank:", *ROWS[0][1:]]]), "B8: these cells look like part of the roster"),
        (as_csv([[*WEEK, "8th?!x"], *people(days=8)]), "I2: “.” has no day|I3: “.” has no day"),
        (as_csv([WEEK, *ROWS, ["Weather", *["sun", "rain", "fog"] * 2]]), "A8: “Weather”"),
        (
            as_csv([[*WEEK, "Name", *MARCH[7:14]], [*ROWS[0], *ROWS[1]], [*ROWS[1], *ROWS[0]]]),
            "I2: “Ben Sample” has no day",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubt_names_its_cause_and_its_cell(content, cause):
    with pytest.raises(DoubtfulReadingError, match=cause):
        read(content)


POSTS = [
    ["Early", "Late", "Night"],
    *([NAMES[(day + post) % 6] for post in range(3)] for day in range(9)),
]


def posts_with_dates_at(column):
    return [[*row[:column], day, *row[column:]] for row, day in zip(POSTS, ["Date", *MARCH], strict=False)]


@pytest.mark.parametrize("arrange", [list, turned])
def test_the_dates_may_come_after_the_posts(arrange):
    assert_reads(as_csv(arrange(posts_with_dates_at(3))), read(as_csv(posts_with_dates_at(0))).rows())


def test_posts_on_both_sides_of_the_dates_are_a_question():
    content = as_csv(posts_with_dates_at(1))
    with pytest.raises(DoubtfulReadingError, match="A2: these cells look like part of the roster"):
        read(content)
    assert_reads(content, read(as_csv(posts_with_dates_at(0))).rows(), reading=1)


def test_someone_who_is_only_on_leave_is_a_person_but_a_holiday_may_be_a_feast():
    cycle = ["Ann", "Bob", "Zwirner"], ["Bob", "Ann", "Zwirner"], ["Bob", "Ann", ""]
    assert read(days_down(["Früh", "Spät", "Urlaub"], *cycle)).rows()[2][:2] == ["Zwirner", "Urlaub"]
    with pytest.raises(DoubtfulReadingError, match="“Zwirner” would be a person, but may be a remark"):
        read(days_down(["Early", "Late", "Holiday"], *cycle))


def test_a_ditto_mark_repeats_the_day_before_and_another_sign_is_a_question():
    found = read(days_down(["On call"], ["Ann"], ['"'], ["Bob"]))
    assert found.rows()[0][:4] == ["Ann", "On call", "On call", ""]
    assert "the day before: B3, B6, B9" in found.notes[0]
    with pytest.raises(DoubtfulReadingError, match="B3: “%” is no name"):
        read(days_down(["On call"], ["Ann"], ["%"], ["Bob"]))


def test_a_row_of_initials_is_not_taken_for_a_person():
    with pytest.raises(DoubtfulReadingError, match=r"“Ward lead.* its row looks like remarks"):
        read(as_csv([WEEK, *ROWS, ["Ward lead today", *["AS", "BS", "CE"] * 2]]))


def test_a_grade_beside_the_hours_under_a_name_is_not_taken_for_a_person():
    grades = ["Staff nurse 0.8", "Band 6", "Ward sister", "HCA", "Bank RN", "Student"]
    pairs = (
        (row, [grade, *(code and 7.5 for code in row[1:])])
        for grade, row in zip(grades, people(), strict=True)
    )
    with pytest.raises(DoubtfulReadingError, match="its row looks like counts"):
        read(as_csv([["Name", *MARCH], *(row for pair in pairs for row in pair)]))


def test_shifts_on_second_rows_with_a_heading_are_a_question():
    rows = (line for name, *codes in ROWS for line in ([name, "Plan", *codes], ["", "Actual"]))
    first, second, *others = rows
    with pytest.raises(DoubtfulReadingError, match="A3: these shifts have no name"):
        read(as_csv([["Name", "", *MARCH[:7]], first, [*second, "N"], *others]))


def test_the_checks_find_a_cell_that_a_reading_lost():
    found = read(as_csv([WEEK, *ROWS]))
    assert find_flaw(found, Hints()) is None
    del found.people[1].codes[MARCH[0]]
    assert find_flaw(found, Hints()).cell == (2, 1)


def test_what_is_left_out_is_accounted_for():
    found = assert_reads(as_csv([WEEK, *ROWS, ["Total", 4], ["", "", "Audit"]]), ROWS)
    assert found.accounted == {(7, 1): "counts", (8, 2): "remarks"}
    assert found.notes == [
        "Not taken for people: Total.",
        "These cells belong to nobody, and are left out: C9.",
    ]
    assert [cell.column for cell in found.date_cells] == list(range(1, 8))


def test_a_name_below_its_row():
    assert_reads(as_csv([WEEK, *ROWS[:2], ["", *ROWS[2][1:]], ROWS[2][:1], *ROWS[3:]]), ROWS)


def test_a_second_shift_on_an_unnamed_row():
    found = read(as_csv([WEEK, ROWS[0], ["", "", "N"], *ROWS[1:]]))
    assert found.rows() == [["Ada Sample", "D", "D+N", *ROWS[0][3:]], *ROWS[1:]]
    assert "part of the row above: A3" in found.notes[0]


def test_full_second_rows_are_a_question():
    content = as_csv([WEEK, *(line for row in ROWS for line in (row, ["", *["N"] * 7]))])
    with pytest.raises(DoubtfulReadingError, match="A3: these shifts have no name") as raised:
        read(content)
    assert [roster.rows()[0][1] for _wording, roster in raised.value.readings] == ["D", "D+N"]


@pytest.mark.parametrize(
    "outside", [["#REF!"], ["#N/A", *[0] * 7], ["Cover", *["#DIV/0!"] * 7], ["", "#REF!"]]
)
def test_an_error_value_outside_the_grid(outside):
    assert_reads(as_csv([["#REF!"], [*WEEK, "#REF!"], *([*row, "#VALUE!"] for row in ROWS), outside]), ROWS)


@pytest.mark.parametrize("under", [["March 2028"], ["2028年"], ["E: Early"], ["N", "Night"], ["○ = off"]])
def test_nothing_under_a_blank_rosters_names_is_a_person(under):
    rows = people(cycle=[""], days=7)
    assert_reads(as_csv([WEEK, *rows, under]), rows)


def test_a_list_of_times_and_a_list_that_writes_each_shift_once():
    timed = [
        ["Date", "Name", "Start", "End"],
        [MARCH[0], "Ann", "07:00", "15:00"],
        [MARCH[0], "Bo", "15:00", "23:00"],
    ]
    assert_reads(as_csv(timed), [["Ann", "07:00-15:00"], ["Bo", "15:00-23:00"]])
    once = [["Date", "Shift", "Name"], [MARCH[0], "D", "Ann"], ["", "", "Bo"], [MARCH[1], "N", "Bo"]]
    assert_reads(as_csv(once), [["Ann", "D", ""], ["Bo", "D", "N"]])
