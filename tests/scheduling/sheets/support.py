"""One small roster, and the means to lay it out in many ways."""

import csv
import datetime as dt
import io
import shutil
import subprocess

import openpyxl
import pytest

from scheduling.sheets.files.source import open_content
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.rosters import find_roster

MARCH = [dt.date(2027, 3, day) for day in range(1, 32)]  # from a Monday
NUMBERS = list(range(1, 32))
NAMES = ["Ada Sample", "Ben Sample", "Cy Example", "Di Example", "Eve Specimen", "Flo Specimen"]
CYCLE = ["D", "D", "E", "N", "", "", "E", "", "N"]


def people(names=NAMES, days=31, cycle=CYCLE):
    return [
        [name, *(cycle[(day + 2 * row) % len(cycle)] for day in range(days))]
        for row, name in enumerate(names)
    ]


def turned(rows):
    width = max(map(len, rows))
    return [
        list(column) for column in zip(*([*row, *[""] * (width - len(row))] for row in rows), strict=True)
    ]


def weekdays(names, dates=MARCH):
    return [names.split()[day.weekday()] for day in dates]


def as_csv(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows=None, merges=(), sheets=None, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, lines in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append([None if value == "" else value for value in line])
    for cells in merges:
        book.worksheets[0].merge_cells(cells)
    if change:
        change(book)
    return saved(book)


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def read(content, name="", **hints):
    return find_roster(open_content(content, name), Hints(**hints))


def assert_reads(content, rows=None, first_day=MARCH[0], **hints):
    found = read(content, **hints)
    assert found.rows() == (people() if rows is None else rows)
    assert found.start == first_day
    return found


def through_libreoffice(content, extension, folder):
    """The workbook as LibreOffice saves it."""
    if not (soffice := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    (folder / "in.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", extension, "--outdir", "out", "in.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=180)
    return (folder / "out" / f"in.{extension}").read_bytes()
