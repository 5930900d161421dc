"""Finds the version that a workbook was exported from, its cells at that time, and what followed it."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.models.rosters import Roster, RosterEvent
from scheduling.rosters.excel.fingerprint import fingerprint, fingerprint_in, row_print
from scheduling.rosters.selectors.versions import Identity, descends_from, identities
from scheduling.sheets.page import Page

Action = RosterEvent.Action
EDITS = (Action.EDITED, Action.UNDONE, Action.REDONE)
MOST_SEARCHED = 20  # versions


class Export(NamedTuple):
    """`cells` are as they were exported. One is None where that cannot be told."""

    roster: Roster
    cells: dict[Identity, dict[date, str | None]]


def find_export(page: Page, roster_id: int, versions: QuerySet[Roster]) -> Export | None:
    """Goes back through the audit trail until the cells fit the sheet's fingerprint.

    A discarded draft is found in the trail of a version that was made from it. Release 1.0.0 wrote no
    fingerprint, so its exports tell only the cells that were never edited.
    """
    named = versions.filter(pk=roster_id).first()
    wanted = next(filter(None, (fingerprint_in(text) for row in page.rows[:6] for text in row[:3])), None)
    if wanted is None:
        return Export(named, _by_identity(named, _never_edited(named))) if named else None
    for roster in [named] if named else versions[:MOST_SEARCHED]:
        for rows, prints in _states(roster):
            if fingerprint(prints) == wanted:
                return Export(roster, _by_identity(roster, [list(row) for row in rows]))
    return None


def present_version(roster: Roster, versions: QuerySet[Roster]) -> Roster:
    """Where work on this version has gone on: the one in force, and the shared draft of a change to that."""
    in_force = versions.filter(state=Roster.State.PUBLISHED).first()
    if roster.is_draft and not (
        in_force
        and descends_from(in_force, roster)
        and not roster.events.filter(action__in=EDITS, at__gt=in_force.created_at).exists()
    ):
        return roster
    roster = in_force or roster
    changes = versions.filter(parent=roster, state=Roster.State.DRAFT, shared_for=Roster.SharedFor.CHANGE)
    return changes.first() or roster


def follows(later: Roster, roster: Roster, versions: QuerySet[Roster]) -> bool:
    """Whether `later` is the roster itself, was made from it, or comes from what has replaced it."""
    return any(
        later == each or descends_from(later, each) for each in (roster, present_version(roster, versions))
    )


def _states(roster: Roster) -> Iterator[tuple[list[list[str]], list[int]]]:
    """The rows and their prints: now, and before each change, the latest first."""
    rows = list(roster.rows.values_list("codes", flat=True))
    prints = [row_print(position, codes) for position, codes in enumerate(rows)]
    yield rows, prints
    for cells in roster.events.filter(action__in=(*EDITS, Action.CREATED)).values_list("cells", flat=True):
        for position, day, before, _after in reversed(cells):
            rows[position][day] = before
        for position in {cell[0] for cell in cells}:
            prints[position] = row_print(position, rows[position])
        yield rows, prints


def _never_edited(roster: Roster) -> list[list[str | None]]:
    rows: list[list[str | None]] = list(roster.rows.values_list("codes", flat=True))
    edits = roster.events.filter(action__in=EDITS, at__gte=roster.created_at)
    for cells in edits.values_list("cells", flat=True):
        for position, day, *_codes in cells:
            rows[position][day] = None
    return rows


def _by_identity(roster: Roster, rows: list[list[str | None]]) -> dict[Identity, dict[date, str | None]]:
    return {
        identity: dict(zip(roster.dates, codes, strict=True))
        for identity, codes in zip(identities(roster, list(roster.rows.all())), rows, strict=True)
    }
