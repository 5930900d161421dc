"""Which day each column is."""

import datetime as dt

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from scheduling.sheets.errors import AmbiguityError, SheetError
from tests.scheduling.sheets.support import (
    MARCH,
    NUMBERS,
    as_csv,
    as_xlsx,
    assert_reads,
    people,
    read,
    weekdays,
)

ENGLISH = "Mon Tue Wed Thu Fri Sat Sun"


def numbered(title, numbers=NUMBERS):
    return [[title], ["", *numbers], *people(days=len(numbers))]


@pytest.mark.parametrize(
    "pattern",
    [
        "{0:%Y-%m-%d}",
        "{0:%d/%m/%Y}",
        "{0.month}/{0.day}/{0.year}",
        "{0:%d.%m.%y}",
        "{0:%m-%d-%y}",
        "{0:%y/%m/%d}",
        "{0:%Y%m%d}",
        "{0:%d %b %Y}",
        "{0:%B} {0.day}, 2027",
        "{0:%d-%b-%y}",
        "{0:%a %d/%m/%Y}",
        "{0:%A, %d %B %Y}",
        "{0:%Y-%m-%d} 00:00:00",
        "{0:%Y-%m-%d}T00:00:00Z",
        "{0.month}/{0.day}/2027 12:00:00 AM",
        "2027年3月{0.day}日",
        "2027년 3월 {0.day}일",
        "116/03/{0:%d}",
        "{0.day}/3/2570",
        "{0.day}. März 2027",
        "{0.day} de marzo de 2027",
        "{0.day} marca 2027 r.",
        "{0.day} марта 2027",
        "2027. 03. {0:%d}.",
    ],
)
def test_dates_in_any_usual_spelling(pattern):
    assert_reads(as_csv([["", *map(pattern.format, MARCH)], *people()]))


@pytest.mark.parametrize(
    "pattern",
    [
        "{0.day}",
        "{0:%d}",
        "{0.day}.",
        "{0.day}.0",
        "{0:%a} {0.day}",
        "{0.day}\n{0:%a}",
        "{0.day}日",
        "{0.day}th",
        "Day {0.day}",
        "{0:%d/%m}",
        "{0.month}/{0.day}",
        "{0:%d.%m.}",
        "{0.day}-{0:%b}",
        "{0:%a} {0.day} {0:%b}",
        "3月{0.day}日",
    ],
)
def test_days_without_a_year_take_it_from_the_title(pattern):
    assert_reads(as_csv([["Ward 5, March 2027"], ["Name", *map(pattern.format, MARCH)], *people()]))


@pytest.mark.parametrize(
    "title",
    [
        "MARCH 2027",
        "Mar-27",
        "Rota 03/2027",
        "2027-03",
        "Dienstplan März 2027",
        "Planning mars 2027",
        "Cuadrante de marzo de 2027",
        "Turni marzo 2027",
        "Escala Março/2027",
        "Rooster maart 2027",
        "Grafik - miesiąc marzec, rok 2027",
        "Rozpis březen 2027",
        "2027. március",
        "Mart 2027 nöbet listesi",
        "График на март 2027 г.",
        "Μάρτιος 2027",
        "2027年3月 勤務表",
        "令和9年3月",
        "116年3月份班表",
        "2027年三月排班",
        "2027년 3월 근무표",
        "Lịch trực tháng 3 năm 2027",
        "มีนาคม 2570",
        "مارس 2027",
        "Maaliskuu 2027",
        "Roster 1 March 2027 to 31 March 2027",
        "01.03.2027 - 31.03.2027",
        "March 2027 (printed 20 February 2027)",
        "Ward 12 March 2027",
        "２０２７年３月",
    ],
)
def test_titles_in_many_languages(title):
    assert_reads(as_csv(numbered(title)))


@pytest.mark.parametrize(
    "names",
    [
        ENGLISH,
        "M T W T F S S",
        "M Tu W Th F Sa Su",
        "Mo Di Mi Do Fr Sa So",
        "L M M J V S D",
        "L M X J V S D",
        "pn wt śr cz pt sb nd",
        "Пн Вт Ср Чт Пт Сб Вс",
        "一 二 三 四 五 六 日",
        "(月) (火) (水) (木) (金) (土) (日)",
        "월 화 수 목 금 토 일",
        "seg ter qua qui sex sáb dom",
        "ma di wo do vr za zo",
        "T2 T3 T4 T5 T6 T7 CN",
    ],
)
@pytest.mark.parametrize("above", [True, False])
def test_a_weekday_row_is_nobody(names, above):
    headings = [["Name", *NUMBERS], ["Wkd", *weekdays(names)]]
    assert_reads(as_csv([["March 2027"], *(headings[::-1] if above else headings), *people()]))


def test_month_and_year_in_cells_of_their_own():
    assert_reads(
        as_xlsx([["Month:", "March"], ["Year:", 2027], ["Printed", MARCH[0].replace(month=2)], *numbered("")])
    )
    assert_reads(as_xlsx([[2027, "年", 3, "月"], *numbered("")]))
    assert_reads(as_xlsx([["Month", 3, "Year", 2027], *numbered("")]))
    assert_reads(as_xlsx(numbered(MARCH[0])))


def test_the_sheet_or_the_file_may_name_the_month():
    assert_reads(as_xlsx(sheets={"Mar 2027": numbered("Ward 5")}))
    assert_reads(as_xlsx(sheets={"March": numbered("Rota 2027")}))
    assert "file's name" in assert_reads(as_csv(numbered("Ward 5")), name="rota_2027-03.csv").notes[0]


def test_serial_numbers_and_the_1904_date_system():
    assert_reads(as_csv([["", *range(46447, 46478)], *people()]))
    assert_reads(
        as_xlsx([["", *MARCH], *people()], change=lambda book: setattr(book, "epoch", CALENDAR_MAC_1904))
    )


def test_days_of_the_months_around_are_left_out_with_a_warning():
    rows = [[name, "N", "N", "", *codes, "D", "D"] for name, *codes in people()]
    content = as_csv([["", "February", "", "", "March 2027"], ["", 26, 27, 28, *NUMBERS, 1, 2], *rows])
    assert "2027-02-26 to 2027-02-28" in assert_reads(content).notes[0]
    assert len(assert_reads(content, start=MARCH[0]).notes) == 2


def test_a_31st_in_a_short_month_is_left_out():
    found = assert_reads(as_csv(numbered("April 2027")), people(days=30), dt.date(2027, 4, 1))
    assert found.notes == ["2027-04 has no day 31, so that day is left out."]


def test_a_period_from_the_21st_asks_unless_something_settles_it():
    numbers, start = [*range(21, 32), *range(1, 21)], MARCH[20]
    with pytest.raises(AmbiguityError, match="could start in any of"):
        read(as_csv(numbered("August 2027", numbers)))
    assert read(as_csv(numbered("", numbers)), start=start).days == 31
    assert read(as_csv(numbered("March - April 2027", numbers))).start == start
    assert read(as_csv(numbered("21/03/2027 - 20/04/2027", numbers))).start == start


def test_dates_without_a_year_cross_new_year():
    dates = [dt.date(2026, 12, 21) + dt.timedelta(day) for day in range(28)]
    rows = [["Dec 2026 - Jan 2027"], ["", *(f"{day:%d %b}" for day in dates)], *people(days=28)]
    assert read(as_csv(rows)).dates == dates
    assert read(as_csv(rows[1:]), start=dates[0]).dates == dates


@pytest.mark.parametrize(
    ("title", "cause"), [("Ward 5", "month"), ("March", "year"), ("Listopad 2027", "any of")]
)
def test_an_unknown_month_is_asked_for(title, cause):
    with pytest.raises(AmbiguityError, match=cause) as raised:
        read(as_csv(numbered(title)))
    assert raised.value.topic == "start"


def test_a_stale_title_gives_way_to_the_start_but_weekdays_do_not():
    assert "2027-01" in read(as_csv(numbered("January 2027")), start=MARCH[0]).notes[0]
    rows = [["January 2027"], ["", *NUMBERS], ["", *weekdays(ENGLISH)], *people()]
    for hints in ({}, {"start": dt.date(2027, 1, 1)}):
        with pytest.raises(AmbiguityError, match="weekdays do not fit"):
            read(as_csv(rows), **hints)


def test_a_week_headed_only_by_weekdays():
    rows = [["Week commencing 1 March 2027"], ["Staff", *ENGLISH.split()], *people(days=7)]
    assert_reads(as_csv(rows), people(days=7))
    assert read(as_csv(rows[1:]), start=MARCH[7]).start == MARCH[7]


@pytest.mark.parametrize("days", [28, 42])
def test_a_rota_whose_numbers_count_its_own_days(days):
    assert_reads(as_csv(numbered("", range(1, days + 1))), people(days=days), MARCH[7], start=MARCH[7])


@pytest.mark.parametrize("corner", [MARCH[0], "Mar-27"])
@pytest.mark.parametrize("days", [NUMBERS, MARCH])
def test_the_month_in_the_corner_is_no_day(corner, days):
    assert_reads(as_xlsx([[corner, *days], *people()]))


def test_a_clinic_without_weekend_columns():
    workdays = [day for day in MARCH if day.weekday() < 5]
    found = read(as_xlsx([["", *workdays], *people(days=len(workdays))]))
    assert found.rows()[0][1:9] == ["D", "D", "E", "N", "", "", "", ""]
    assert "2027-03-06" in found.notes[0]


@pytest.mark.parametrize("wrong", [14, 16, "#REF!", "", 51, "1S"])
def test_a_mistyped_day_is_an_error_and_not_a_lost_column(wrong):
    with pytest.raises(SheetError, match=r"cell [OPQ]2"):
        read(as_xlsx(numbered("March 2027", [*NUMBERS[:14], wrong, *NUMBERS[15:]])))


@pytest.mark.parametrize("column", [0, 30])
def test_a_mistyped_first_or_last_date_is_an_error(column):
    dates = [*MARCH]
    dates[column] = dates[column].replace(year=2026)
    with pytest.raises(SheetError, match="breaks the order"):
        read(as_xlsx([["Name", *dates], *people()]))


def test_formulas_without_results_are_named():
    with pytest.raises(SheetError, match="cell C1: this formula has no stored result"):
        read(as_xlsx([["Name", MARCH[0], *["=B1+1"] * 30], *people()]))
