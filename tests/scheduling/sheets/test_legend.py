"""A legend that gives only codes and their times."""

import pytest

from scheduling.sheets.reading.legend import read_legend
from tests.scheduling.sheets.support import MARCH, as_csv, people, read


@pytest.mark.parametrize(
    ("line", "times"),
    [
        ("D 7-15, E 13-21, N 20.45-7.15", {"d": "07:00–15:00", "e": "13:00–21:00", "n": "20:45–07:15"}),
        ("Key: D (7am-3pm); N (19:00 - 07:30)", {"d": "07:00–15:00", "n": "19:00–07:30"}),
        ("N 3-7", {}),
    ],
)
def test_codes_are_timed_from_a_line_that_has_several(line, times):
    found = read(as_csv([["Name", *MARCH], *people(), [], [line]]))
    legend = read_legend([found.page], found)
    assert {code: str(each.hours) for code, each in legend.items() if each.hours} == times
