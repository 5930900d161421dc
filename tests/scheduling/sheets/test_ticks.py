"""Days with a column for each shift, in which people are ticked."""

import pytest

from scheduling.sheets.pointing.layout import PointedLayout
from tests.scheduling.sheets.support import MARCH, as_csv, people, read, turned

DAYS = 14


def sheet(rows, headings, cells_of):
    return [
        ["", *(text for day in MARCH[:DAYS] for text in (day, ""))],
        ["Name", *headings * DAYS],
        *([name, *(text for code in codes for text in cells_of(code))] for name, *codes in rows),
    ]


@pytest.mark.parametrize("tick", ["x", "X", "1", "✓"])
@pytest.mark.parametrize("way", ["across", "down", "pointed"])
def test_a_tick_stands_for_the_shift_of_its_column(tick, way):
    rows = people(days=DAYS, cycle=["AM", "PM", "", "AM+PM", "AM", "PM", "AL"])
    cells = sheet(
        rows,
        ["AM", "PM"],
        lambda code: [code, ""] if code == "AL" else [tick * (half in code) for half in ("AM", "PM")],
    )
    layout = PointedLayout(labels=(0,), dates=((0, 1),)) if way == "pointed" else None
    found = read(as_csv(turned(cells) if way == "down" else cells), layout=layout)
    assert (found.rows(), found.notes) == (rows, [])


def test_an_x_among_other_codes_stays_a_code():
    rows = people(days=DAYS, cycle=["D", "D", "N", "X", "X"])
    assert read(as_csv(sheet(rows, ["Plan", "Worked"], lambda code: [code, ""]))).rows() == rows
