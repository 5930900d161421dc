"""The habits of many wards, drawn at random and combined."""

import datetime as dt
import random
from calendar import monthrange

import pytest

from tests.scheduling.sheets.support import as_csv, read, turned, weekdays

NAMES = [
    lambda n: f"T{n + 1:02}",
    lambda n: f"P{n + 1}",
    lambda n: f"Nurse {n + 1}",
    lambda n: f"{'SN'[n % 2]}{n + 1}",
    lambda n: chr(ord("A") + n),
    lambda n: f"{['Ana', 'May', 'Jo', 'Li'][n % 4]} {['Day', 'Ward', 'Sum', 'Knight', 'March'][n % 5]}",
    lambda n: "陳林王張李"[n % 5] + ["怡君", "雅婷", "淑芬", "美玲"][n % 4],
    lambda n: ["Ann", "Bo", "Cyd", "Dot", "Eve"][n % 5] + ["", "a", "ie", "lyn"][n // 5],
]
CODES = [
    "D E N", "R1 P1 C1 R2 P2 C2 R3 P3 C3", "D1 D2 D3 N1", "Early Late Night", "D N AL OFF", "白 小夜 大夜 休",
    "M T N L", "F S N U", "7-15 15-23 23-7", "D D+ N N+ A K", "1 2 3", "LD N 7.5",
]  # fmt: skip
WEEKDAYS = ["Mon Tue Wed Thu Fri Sat Sun", "M T W T F S S", "Mo Di Mi Do Fr Sa So", "一 二 三 四 五 六 日"]
SPELLINGS = [
    "{0.day}",
    "{0.day}",
    "{0:%Y-%m-%d}",
    "{0:%d/%m/%Y}",
    "{0.month}/{0.day}",
    "{0:%a} {0.day}",
    "{0:%d %b}",
]


def invented(rng):
    """A sheet, the first day of its period, and the rows that it holds."""

    def sometimes(*items):
        return list(items) if rng.random() < 0.5 else []

    start = dt.date(rng.choice([2024, 2027]), rng.randint(1, 12), 1)
    spelling, name_of, codes = rng.choice(SPELLINGS), rng.choice(NAMES), rng.choice(CODES).split()
    before = rng.choice([0, 0, 3, 5]) if spelling == "{0.day}" else 0
    dates = [start + dt.timedelta(day) for day in range(-before, monthrange(start.year, start.month)[1])]
    names = [name_of(n) for n in range(rng.randint(4, 20))]
    rows = [[name, *(rng.choice(codes) if rng.random() < 0.65 else "" for _day in dates)] for name in names]
    left, right, totals = sometimes("No."), sometimes("Grade"), sometimes("Total", "Hours")

    def line(label, cells=(), number="", grade="", sums=()):
        return [*[number] * len(left), label, *[grade] * len(right), *cells, *sums]

    def counts(label, least):
        return line(label, [least + rng.randint(0, 4) for _day in dates])

    sheet = [*sometimes(["General Hospital"]), [f"Duty roster {start:%B %Y}"], *sometimes([])]
    headings = [[*left, rng.choice(["", "Name", "Staff"]), *right, *map(spelling.format, dates), *totals]]
    headings += sometimes(line("", weekdays(rng.choice(WEEKDAYS), dates)))
    sheet += rng.sample(headings, len(headings))
    sheet += sometimes(counts(rng.choice(["Patients", "Census", "Beds in use"]), 20), *sometimes([]))
    split = rng.choice([None, 2, 3])
    titled = split and rng.random() < 0.5
    for n, (name, *cells) in enumerate(rows):
        sheet += [[]] if n == split else []
        sheet += [line("Assistants" if n else "Nurses")] if titled and n in (0, split) else []
        sheet.append(line(name, cells, n + 1, rng.choice(["RN", "HCA"]), [20, 160][: len(totals)]))
    sheet += (
        sometimes([]) + sometimes(counts("Total", 5)) + sometimes(*(counts(f"{c} count", 1) for c in codes))
    )
    sheet += sometimes([], ["Legend"], *([code, f"Shift called {code}"] for code in codes))
    expected = [[name, *cells[before:]] for name, *cells in rows]
    return turned(sheet) if rng.random() < 0.35 else sheet, start, expected


@pytest.mark.slow
@pytest.mark.parametrize("batch", range(5))
def test_every_person_and_cell_is_found(batch):
    for seed in range(batch * 40, (batch + 1) * 40):
        sheet, start, expected = invented(random.Random(seed))
        found = read(as_csv(sheet), start=start if seed % 2 else None)
        assert (found.start, found.rows()) == (start, expected), seed
