"""The codes that can stand in a unit's cells."""

from collections.abc import Iterable, Mapping
from typing import Any

from scheduling.codes.colours import rest_tones, shift_tones
from scheduling.codes.parts import JOIN
from scheduling.models.rosters import Roster, RosterRow
from scheduling.models.units import Duty, RestKind, Shift, Unit
from scheduling.units.selectors.vocabulary import solver_shift
from solvers import limits
from solvers.validation import RESERVED


def cell_codes(unit: Unit) -> set[str]:
    """Every code that already has a meaning, in folded case."""
    codes = [*unit.duties.values_list("code", flat=True), *unit.rest_kinds.values_list("code", flat=True)]
    codes += map(JOIN.join, unit.combinations.values_list("first__code", "second__code"))
    codes += map(
        "".join, unit.roles.filter(shifts__duties__isnull=False).values_list("shifts__duties__code", "mark")
    )
    return {code.casefold() for code in (*codes, *RESERVED)}


def free_codes(unit: Unit) -> int:
    """How many more duties, kinds of leave and days of two parts there is room for."""
    return limits.CODES - 1 - (len(cell_codes(unit)) - len(RESERVED))


def kinds_of_work(unit: Unit) -> list[Shift | Duty]:
    """The shifts that have a duty, followed by the duties of those shifts that have more than one."""
    shifts = list(unit.shifts.exclude(duties=None).prefetch_related("duties__subunit"))
    parts = [duty for shift in shifts if len(shift.duties.all()) > 1 for duty in shift.duties.all()]
    return [*shifts, *parts]


def is_published(row: Shift | Duty | RestKind) -> bool:
    """Whether a published roster uses this code. Later months read it from there, so it must not change."""
    is_duty = isinstance(row, Duty) and row.shift.is_work  # Other standby is among a roster's rests.
    part = "shifts" if isinstance(row, Shift) else "duties" if is_duty else "rests"
    published = Roster.objects.filter(unit=row.unit, state=Roster.State.PUBLISHED)
    if isinstance(row, RestKind):  # Somebody who is lent takes their kinds of leave along.
        lent = RosterRow.objects.filter(staff__unit=row.unit).exclude(roster__unit=row.unit)
        published |= Roster.objects.filter(pk__in=lent.values("roster"), state=Roster.State.PUBLISHED)
    lists = published.values_list(f"problem__{part}", flat=True)
    return any(entry["code"] == row.code for entries in lists for entry in entries or ())


def tones_by_shift(unit: Unit) -> dict[int, str]:
    """The name of each shift's colour on a roster, by the shift's id."""
    shifts = list(unit.shifts.all())
    tones = shift_tones(map(solver_shift, shifts))
    return {shift.pk: tones[shift.code].name for shift in shifts}


def unit_tones(unit: Unit) -> dict[int | str, str]:
    """Those, and the colour of each kind of leave and rest, by its code."""
    rests = rest_tones(unit.rest_kinds.values_list("code", "fixed"))
    return dict([*tones_by_shift(unit).items(), *((code, tone.name) for code, tone in rests.items())])


def tone_of(row: Shift | Duty | RestKind | None, tones: Mapping[Any, str]) -> str:
    if isinstance(row, RestKind):
        return tones.get(row.code, "leave" if row.fixed else "rest")
    if row is None:
        return "off"
    return tones[row.shift_id if isinstance(row, Duty) else row.pk]


def with_tones(
    unit: Unit, rows: Iterable[Shift | Duty | RestKind]
) -> list[tuple[Shift | Duty | RestKind, str]]:
    tones = unit_tones(unit)
    return [(row, tone_of(row, tones)) for row in rows]
