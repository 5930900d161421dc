"""Reads a staff list."""

import re
from dataclasses import dataclass
from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from scheduling.sheets.files.source import Source
from scheduling.sheets.lists.choosing import choose_listing, no_listing
from scheduling.sheets.reading import words
from scheduling.sheets.reading.dates import list_dates
from scheduling.sheets.reading.found import CellText, Hints, duplicate_name_error
from scheduling.sheets.reading.tables import NAME_FIELDS, Listing, read_amount
from scheduling.sheets.reading.words import Words
from scheduling.sheets.text import fold, number, same, short

FIELDS = {
    **NAME_FIELDS,
    "email": Words("email,e mail,mail,email address,courriel,correo,почта,電子郵件,邮箱,メール,이메일"),
    "number": Words(
        "staff number,staff no,staff id,employee number,employee no,employee id,payroll number,id,"
        "personalnummer,matricule,matricola,табельный номер,工號,工号,員工編號,職員番号,사번"
    ),
    "share": Words("fte,wte,stellenanteil,quotité,etat,wymiar czasu pracy,wymiar etatu,ставка"),
    "hours": Words(
        "hours,hours a week,hours per week,weekly hours,contract hours,contracted hours,hrs,stunden,"
        "wochenstunden,heures,horas,ore,uren,timmar,timer,godziny,часы,工時,工时,時數"
    ),
    "groups": Words(
        "groups,group,skills,skill,qualification,qualifikation,compétences,grupo,grupa,技能,專長"
    ),
    "grade": Words(
        "grade,band,role,position,job title,seniority,level,funktion,fonction,puesto,categoría,cargo,ruolo,"
        "functie,stanowisko,funkcja,должность,職稱,职称,職級,役職,직급"
    ),
    "team": Words("team,équipe,equipo,zespół,gruppe,組別,组别,チーム"),
    "subunits": Words("subunits,subunit,may work in,rooms,stations,areas"),
    "joined": Words(
        "joined,first day,start,start date,started,hire date,hired,eintritt,entrée,alta,到職日,入职日期,"
        "入職日"
    ),
    "left": Words("left,last day,end,end date,leaving date,austritt,sortie,離職日,离职日期,退職日"),
}
SEPARATOR = re.compile(r"\s*[,;|\n、，]\s*")
HOURS_A_WEEK = 168


@dataclass
class StaffRow:
    """One person in a staff list. A field is None or empty if the list does not give it."""

    name: CellText
    number: str
    email: str
    hours: float | None
    share: float | None  # of full time
    groups: list[str]
    subunits: list[CellText]
    joined: date | None
    left: date | None


def read_staff(source: Source, hints: Hints) -> tuple[Listing, list[StaffRow]]:
    listing = choose_listing(source, hints, FIELDS, lambda found: found.has_names) or _bare_names(
        source, hints
    )
    rows = [row for row in listing.rows() if not _gives_units(listing, row)]
    dated = [
        (row, listing.columns[f]) for row in rows for f in ("joined", "left") if listing.is_given(row, f)
    ]
    dates = list_dates(listing.page, dated, hints.order)
    people = [_person(listing, row, dates) for row in rows]
    _refuse_duplicates(listing, people)
    return listing, people


def _bare_names(source: Source, hints: Hints) -> Listing:
    """Reads a single column with no heading as a list of names."""
    page, *others = source.chosen(hints.sheet)
    used = {column for texts in page.rows for column, text in enumerate(texts) if text}
    first = next((text for texts in page.rows for text in texts if text), "")
    if others or len(used) != 1 or any(known.match(first) for known in FIELDS.values()):
        raise no_listing(_("a column headed Name"))
    return Listing(page, -1, {"name": used.pop()})


def _gives_units(listing: Listing, row: int) -> bool:
    """Whether the row is a second row of headings, such as "(h)" under "Hours"."""
    name = listing.name(row)
    is_nameless = not fold(name) or name.startswith(("(", "[")) or words.NAME.match(name)
    return (
        row == listing.heading_row + 1
        and is_nameless
        and not re.search(r"[\d@]", "".join(listing.page.rows[row]))
    )


def _person(listing: Listing, row: int, dates: dict[tuple[int, int], date]) -> StaffRow:
    page, columns = listing.page, listing.columns
    name = CellText(listing.name(row), row, listing.name_column)
    if not name.text:
        raise page.fault(row, name.column, _("this row has no name. Fill it in, or delete the row."))
    joined, left = (dates.get((row, columns.get(field, -1))) for field in ("joined", "left"))
    if joined and left and left < joined:
        raise page.fault(row, columns["left"], _("the last day is before the first."))
    has_hours = listing.is_given(row, "hours")
    return StaffRow(
        name=name,
        number=listing.text(row, "number"),
        email=_email(listing, row),
        hours=read_amount(page, row, columns["hours"], HOURS_A_WEEK) if has_hours else None,
        share=_share(listing, row) if listing.is_given(row, "share") else None,
        groups=[group for field in ("grade", "team", "groups") for group in _parts(listing, row, field)],
        subunits=[CellText(part, row, columns["subunits"]) for part in _parts(listing, row, "subunits")],
        joined=joined,
        left=left,
    )


def _parts(listing: Listing, row: int, field: str) -> list[str]:
    parts = SEPARATOR.split(listing.text(row, field)) if listing.is_given(row, field) else []
    heading = listing.page.cell(listing.heading_row, listing.columns.get(field, -1))
    return [f"{heading} {part}".strip() if part.isdigit() else part for part in parts if part]  # "Band 5"


def _email(listing: Listing, row: int) -> str:
    email = listing.text(row, "email") if listing.is_given(row, "email") else ""
    try:
        if email:
            validate_email(email)
    except ValidationError:
        message = _("“%s” is not an email address.") % short(email)
        raise listing.page.fault(row, listing.columns["email"], message) from None
    return email


def _share(listing: Listing, row: int) -> float:
    """Reads a share of full time, written as 0.75, 3/4 or 75%."""
    text = listing.text(row, "share")
    top, slash, bottom = text.removesuffix("%").partition("/")
    part, whole = number(top), number(bottom) if slash else 100 if text.endswith("%") else 1
    if part is None or not whole or not 0 <= part / whole <= 2:
        message = _("“%s” is not a share of full time. Write it as 0.75 or 75%%.") % short(text)
        raise listing.page.fault(row, listing.columns["share"], message)
    return part / whole


def _refuse_duplicates(listing: Listing, people: list[StaffRow]) -> None:
    seen: dict[str, CellText] = {}
    for person in people:
        if (earlier := seen.setdefault(same(person.name.text), person.name)) != person.name:
            raise duplicate_name_error(listing.page, person.name, earlier)
