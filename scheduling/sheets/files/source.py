"""Opens any supported file as pages of text. Its content decides the format, whatever its name says."""

from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation import gettext as _

from scheduling.sheets.errors import AmbiguityError, SheetError
from scheduling.sheets.files.archive import open_archive
from scheduling.sheets.files.delimited import read_delimited
from scheduling.sheets.files.encodings import ENCODINGS, decode
from scheduling.sheets.files.limits import MAX_FILE_BYTES, check_file_size
from scheduling.sheets.files.ods import read_ods
from scheduling.sheets.files.xls import read_xls
from scheduling.sheets.page import Page
from scheduling.sheets.text import same, short, some

ZIP = b"PK\x03\x04"
COMPOUND = b"\xd0\xcf\x11\xe0"
OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"{\\rtf", b"\x1f\x8b")
MARKUP = ("<?xml", "<!doctype", "<html", "<table", "<meta", "mime-version")


@dataclass
class Source:
    """An opened file. `encoding` is set where it had to be inferred."""

    name: str
    pages: list[Page]
    encoding: str = ""
    notes: list[str] = field(default_factory=list)

    def chosen(self, sheet: str) -> list[Page]:
        """The sheet of that name or, if no name is given, all sheets that are not hidden."""
        if not sheet or not self.pages[0].name:
            return [page for page in self.pages if not page.hidden] or self.pages
        exact = [page for page in self.pages if page.name == sheet]
        if pages := exact or [page for page in self.pages if same(page.name) == same(sheet)]:
            return pages[:1]
        names = [page.name for page in self.pages]
        message = _("There is no sheet “%(sheet)s”. The file has: %(names)s.")
        raise AmbiguityError(message % {"sheet": short(sheet), "names": some(names, 20)}, "sheet", names)


def open_path(path: str | Path, encoding: str = "") -> Source:
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise SheetError(_("The file cannot be opened: %s.") % error.strerror) from None
    return open_content(content, Path(path).name, encoding)


def open_content(content: bytes, name: str = "", encoding: str = "") -> Source:
    check_file_size(len(content))
    if content.startswith(OTHER_FORMATS):
        raise _not_a_spreadsheet()
    if content.startswith((ZIP, COMPOUND)):
        source = Source(name, _workbook_pages(content))
    else:
        source = _text_source(content, name, encoding)
    if not any(any(row) for page in source.pages for row in page.rows):
        raise SheetError(_("The file is empty."))
    return source


def _workbook_pages(content: bytes) -> list[Page]:
    from scheduling.sheets.files.xlsx import read_xlsx  # openpyxl is slow to import, and CSV does without

    try:
        if content.startswith(COMPOUND):
            return read_xls(content)
        archive = open_archive(content)
        parts = archive.namelist()
        if "content.xml" in parts:
            return read_ods(archive)
        if (
            not any(part.startswith("xl/") and part.endswith(".xml") for part in parts)
            or "xl/workbook.bin" in parts
        ):
            raise _not_a_spreadsheet()
        return read_xlsx(content, archive)
    except SheetError:
        raise
    except Exception as error:  # on a damaged file, the libraries raise nearly every kind there is
        message = _("The workbook is damaged or has a password. Open it in a spreadsheet and save it again.")
        raise SheetError(message) from error


def _text_source(content: bytes, name: str, encoding: str) -> Source:
    text, inferred = decode(content, encoding)
    start = text[:2000]
    if start.lstrip().lower().startswith(MARKUP):
        raise SheetError(
            _("This is a web page or XML, whatever its name. Open it in a spreadsheet and save it as .xlsx.")
        )
    if sum(c < " " and c not in "\t\r\n" for c in start) > max(10, len(start) / 20):
        raise _not_a_spreadsheet()
    notes = []
    if inferred:
        note = _("The text is not UTF-8, and was read as %s. If names look wrong, choose another encoding.")
        notes.append(note % ENCODINGS.get(inferred, inferred))
    return Source(name, [read_delimited(text)], inferred, notes)


def _not_a_spreadsheet() -> SheetError:
    return SheetError(_("This is not a spreadsheet that can be read. Use an .xlsx, .xls, .ods or .csv file."))
