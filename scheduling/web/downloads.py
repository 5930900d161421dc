"""Responses that a browser saves as a file."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from scheduling.sheets.writer import clean_text

CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "ics": "text/calendar; charset=utf-8",
    "json": "application/json",
    "zip": "application/zip",
}


def download(content: bytes | str, name: str, extension: str) -> HttpResponse:
    """Send `content` as a file. `name` may hold users' text, such as a unit called CT/MRI."""
    stem = " ".join(re.sub(r'[\\/:*?"<>|\x7f]', "-", clean_text(name)).split())[:120].strip(". ")
    response = HttpResponse(content, content_type=CONTENT_TYPES[extension])
    disposition = content_disposition_header(True, f"{stem or 'wardrota'}.{extension}")
    response["Content-Disposition"] = disposition or "attachment"
    response["Cache-Control"] = "private, no-store"
    return response
