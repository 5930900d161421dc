"""Any layout gives the right grid or a question, and any kind of file gives the same."""

import random

import pytest

from scheduling.sheets.errors import SheetError
from scheduling.sheets.page import cell_address
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.rosters import find_roster
from tests.scheduling.sheets.layouts import Inventor
from tests.scheduling.sheets.support import as_csv, as_xlsx, read

# The last ones hold what is rare: a blank group, shifts that spell weekdays, posts that pass for people.
SEEDS = [*range(200), 10735, 10900, 11110, 11130, 11190, 30225, 32609, 40559, 60113, 61653, 62713, 63808]
SEEDS += [68266, 68741, 69834]


def test_the_right_grid_or_a_question():
    asked = 0
    for seed in SEEDS:
        sheet = Inventor(random.Random(seed)).invent()
        try:
            found = find_roster(sheet.source(), Hints())
        except SheetError:
            asked += 1
        else:
            assert sheet.is_read_as(found), seed
    assert asked <= 0.1 * len(SEEDS)


@pytest.mark.parametrize("seed", range(6))
def test_every_kind_of_file_reads_the_same(seed):
    sheet = Inventor(random.Random(seed)).invent()
    merges = [f"{cell_address(m.top, m.left)}:{cell_address(m.bottom, m.right)}" for m in sheet.merges]
    assert sheet.is_read_as(read(as_xlsx(sheet.rows, merges)))
    for separator, encoding in ((",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16"), ("|", "utf-8")):
        assert sheet.is_read_as(read(as_csv(sheet.rows, separator, encoding)))
