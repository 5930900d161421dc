"""Reads the zipped XML inside .xlsx and .ods files as a stream, without building a tree."""

import io
from typing import NoReturn
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from django.utils.translation import gettext as _

from scheduling.sheets.errors import SheetError
from scheduling.sheets.files.limits import MAX_UNZIPPED_BYTES, MEGABYTE

MAX_PARTS = 5_000
MAX_DEPTH = 100
CHUNK = MEGABYTE


def open_archive(content: bytes) -> ZipFile:
    """Open a zip file. Reading never goes past the sizes that it declares, which are checked here."""
    archive = ZipFile(io.BytesIO(content))
    parts = archive.infolist()
    if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNZIPPED_BYTES:
        message = _("Unzipped, the file is over the limit of %d MB. Copy the sheet you need into a new file.")
        raise SheetError(message % (MAX_UNZIPPED_BYTES // MEGABYTE))
    if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in parts):
        raise ValueError("no spreadsheet packs its files this way")
    return archive


class XmlWalker:
    """Calls `start`, `end` and `text` along one part of an archive. Tags come without their prefix."""

    def walk(self, archive: ZipFile, part: str, most_elements: int) -> int:
        """Parses one part of the archive, and returns the number of elements in it."""
        self._depth = self._seen = 0
        self._most = most_elements
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = self._enter
        parser.EndElementHandler = self._leave
        parser.CharacterDataHandler = self.text
        with archive.open(part) as stream:
            while chunk := stream.read(CHUNK):
                parser.Parse(chunk)
        parser.Parse(b"", True)
        return self._seen

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Called when an element opens."""

    def end(self, tag: str) -> None:
        """Called when an element closes."""

    def text(self, text: str) -> None:
        """Called with the text inside the open element."""

    def _enter(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._seen += 1
        if self._depth > MAX_DEPTH or self._seen > self._most:
            refuse_too_complex()
        self.start(name.rpartition(":")[2], attributes)

    def _leave(self, name: str) -> None:
        self._depth -= 1
        self.end(name.rpartition(":")[2])


def refuse_too_complex() -> NoReturn:
    raise SheetError(
        _("The file is over the limit on cells and formatting. Paste its values into a new file.")
    )


def _refuse_doctype(*_declaration: object) -> NoReturn:
    raise ValueError("no spreadsheet declares a document type")
