"""Formats, separators, encodings, limits and damage."""

import io
import random
import zipfile

import pytest

from scheduling.sheets.errors import SheetError
from scheduling.sheets.files import limits
from scheduling.sheets.files.source import open_content
from scheduling.sheets.lists.demand import read_demand
from scheduling.sheets.lists.patients import read_counts
from scheduling.sheets.lists.requests import read_requests
from scheduling.sheets.lists.staff import read_staff
from scheduling.sheets.reading.found import Hints
from scheduling.sheets.reading.legend import read_legend
from scheduling.sheets.reading.rosters import find_roster
from tests.scheduling.sheets.support import (
    MARCH,
    NUMBERS,
    as_csv,
    as_xlsx,
    assert_reads,
    people,
    through_libreoffice,
    turned,
    weekdays,
)

SHEET = [["Name", *MARCH], *people()]


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods(rows):
    return zipped({"content.xml": f'<d><table:table table:name="S">{rows}</table:table></d>'})


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_separators_and_unicode(separator, encoding):
    rows = people(["O'Neil, Jo", "陳怡君", "Zoë; Smith"])
    assert_reads(as_csv([["Ward 5, upstairs"], SHEET[0], *rows], separator, encoding), rows)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Zoë Müller,François Côté,Peña"),
        ("cp1250", "Łucja Żak,Małgorzata Bąk,Świątek"),
        ("cp1250", "Jiří Dvořák,Šťastná,Němec"),
        ("cp1254", "Ayşe Yılmaz,Gül Doğan,İpek"),
        ("cp1251", "Иванова,Петрова,Юлия"),
        ("cp1253", "Μαρία Παπαδοπούλου,Ελένη Νικολάου,Σοφία"),
        ("cp950", "陳怡君,林雅婷,王淑芬"),
        ("gbk", "张伟,王芳,李秀英"),
        ("cp932", "佐藤花子,鈴木さくら,高橋"),
        ("cp949", "김민지,이서연,박지우"),
        ("mac-roman", "Zoë Müller,André,Peña"),
        ("cp1255", "שרה כהן,רחל לוי,מרים"),
        ("cp1256", "فاطمة علي,مريم حسن,نور"),
        ("cp874", "สมศรี,มาลี ใจดี,วิไล"),
    ],
)
def test_older_encodings_are_inferred_and_said(encoding, names):
    rows = people(names.split(","))
    found = assert_reads(as_csv([SHEET[0], *rows], ";", encoding), rows)
    assert "not UTF-8" in found.notes[0]


def test_stray_spaces_and_a_separator_line():
    lines = as_csv(SHEET, ";").decode().replace(";", " ;\u00a0")
    assert_reads(f"sep=;\n{lines}".encode())


@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_other_workbook_formats(extension, tmp_path):
    rows = people()
    rows[0][1:4] = ["Leave"] * 3
    content = as_xlsx(sheets={"Ward": [SHEET[0], *rows], "Old": SHEET}, merges=["B2:D2"], change=_hide_last)
    converted = through_libreoffice(content, extension, tmp_path)
    assert_reads(converted, rows)
    _only_clear_errors(_damaged(converted, random.Random(seed)) for seed in range(15))


def _hide_last(book):
    book.worksheets[-1].sheet_state = "hidden"


def test_a_wrong_stored_size_loses_no_rows():
    parts = parts_of(as_xlsx(SHEET))
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(b"A1:AF7", b"A1:B2")
    assert_reads(zipped(parts))


def _far_cell(address):
    return as_xlsx(SHEET, change=lambda book: book.active.__setitem__(address, "x"))


CELL = '<table:table-cell table:number-columns-repeated="{}"><text:p>D</text:p></table:table-cell>'
ROW = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"x" * (limits.MAX_FILE_BYTES + 1), "limit of 10 MB"),
        (lambda: zipped({"xl/workbook.xml": bytes(limits.MAX_UNZIPPED_BYTES + 1)}), "Unzipped"),
        (lambda: _far_cell("A1048576"), "50,000 rows"),
        (lambda: _far_cell("XFD1"), "2,100 columns"),
        (lambda: _far_cell("BZZ40000"), "more cells"),
        (lambda: b"a,b\n" * 50_001, "50,000 rows"),
        (lambda: b"a," * 3_000_000, "2,100 columns"),
        (lambda: ods(ROW.format(10**9, CELL.format(1))), "50,000 rows"),
        (lambda: ods(ROW.format(1, CELL.format(10**9))), "2,100 columns"),
        (lambda: zipped({"xl/styles.xml": "<a>" + "<xf/>" * 400_000 + "</a>"}), "formatting"),
        (lambda: zipped({"content.xml": "<a>" * 1000}), "formatting"),
        (lambda: zipped({"content.xml": '<!DOCTYPE d [<!ENTITY a "b">]><d>&a;</d>'}), "damaged"),
        (lambda: as_xlsx(SHEET)[:2000], "damaged"),
        (lambda: zipped({"word/document.xml": "<a/>"}), "not a spreadsheet"),
        (lambda: b"%PDF-1.7", "not a spreadsheet"),
        (lambda: b"<html><table>", "web page"),
        (lambda: b"", "empty"),
        (lambda: as_csv(SHEET).replace(b"Ben", b'"Ben'), "Row 3 has a quotation mark"),
    ],
)
def test_what_is_too_large_or_no_spreadsheet_is_refused(make, cause):
    with pytest.raises(SheetError, match=cause):
        open_content(make())


def _only_clear_errors(contents):
    for content in contents:
        for reader in (_roster_and_legend, read_staff, read_requests, read_demand, read_counts):
            for hints in (Hints(), Hints(start=MARCH[0], names=frozenset({"Ada Sample"}))):
                try:
                    reader(open_content(content, "file 2027.csv"), hints)
                except SheetError as error:
                    assert 10 < len(str(error)) < 600  # noqa: PT017


def _roster_and_legend(source, hints):
    return read_legend(source.pages, find_roster(source, hints))


def _damaged(content, rng):
    damaged = bytearray(content)
    for _ in range(rng.randint(1, 6)):
        at = rng.randrange(len(damaged))
        damaged[at : at + rng.choice([1, 1, 1, 8])] = rng.choice([rng.randbytes(1), b'"', b"9", b"\n", b"-"])
    return bytes(damaged)


SAMPLES = [
    [
        ["March 2027"],
        ["Name", 27, 28, *NUMBERS[:9]],
        ["", *weekdays("Sa Su Mo Tu We Th Fr")[:11]],
        *people(days=11),
    ],
    [["Name", *(f"{day:%d/%m}" for day in MARCH[:8])], *people(days=8), ["D", "Day 7-19"]],
    turned([["Date", *MARCH[:6]], ["Day", *"ABCABC"], ["Night", "Al, Bo", "Cy", "", "Al", "Bo", "Cy"]]),
    [
        ["Name", "Date", "Shift", "To", "FTE", "Hours"],
        *(["Ann", day, "D", day, "1/2", "37,5"] for day in MARCH[:4]),
    ],
    [
        ["Shift", "Mon", "Tue", "Wed", "Thu", "Fri", "Weekend"],
        *([code, 1, 2, "1-3", "1/2/3", 2, 1] for code in "DN"),
    ],
    [["Shift", "Day", "Min", "Max", "Patients"], ["D", "Mon", 1, 2, 5], ["N", "2027-03-01", 1, 2, "4,5"]],
]
ODD_CELLS = [
    "",
    "",
    "",
    "0",
    "31",
    "29/02",
    "2027-02-30",
    "9999-12-31",
    "0001-01-01",
    "1e99",
    "²",
    "٣",
    "#REF!",
    "Name",
    "Total",
    "Mon",
    "1 Jan 0",
    "999年13月",
    "-",
    "!",
    "no ",
    "Dec 2100",
    "31/12/2100",
    "1/0",
    "nan",
    "x" * 300,
    "99:99-1",
    "Wardrota",
]


def _scrambled(rng):
    rows = [list(row) for row in rng.choice(SAMPLES)]
    for _ in range(rng.randint(1, 7)):
        row = rng.choice(rows)
        match rng.randrange(7):
            case 0:
                rows.insert(rng.randrange(len(rows)), list(rng.choice(rng.choice(SAMPLES))))
            case 1:
                del row[rng.randrange(len(row)) + 1 :]
            case 2:
                rows = turned(rows)
            case 3:
                rows = rows[: rng.randrange(len(rows)) + 1]
            case _:
                row[rng.randrange(len(row))] = rng.choice(ODD_CELLS)
    return as_csv(rows)


@pytest.mark.slow
def test_scrambled_cells_give_only_clear_errors():
    _only_clear_errors(_scrambled(random.Random(seed)) for seed in range(150))


def test_damaged_bytes_give_only_clear_errors():
    rng, parts = random.Random(1), parts_of(as_xlsx(SAMPLES[0], ["A1:D1"]))
    _only_clear_errors(_damaged(as_csv(rng.choice(SAMPLES)), rng) for _ in range(60))
    names = [name for name in parts if "theme" not in name]
    _only_clear_errors(zipped(parts | {name: _damaged(parts[name], rng)}) for name in names * 2)
