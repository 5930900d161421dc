"""Tries a unit's remembered layout on a new file, and remembers the layout of one that is imported."""

from dataclasses import dataclass, replace

from scheduling.imports.services.codes import known_codes
from scheduling.imports.services.names import known_names
from scheduling.models.imports import SheetLayout
from scheduling.models.units import Unit
from scheduling.sheets.errors import AmbiguityError, DoubtfulReadingError, SheetError
from scheduling.sheets.files.source import Source
from scheduling.sheets.page import Page
from scheduling.sheets.pointing.layout import CALENDAR, PointedLayout
from scheduling.sheets.pointing.memory import LayoutMemory, check_fit, memorise, place
from scheduling.sheets.pointing.tracing import is_same_roster, trace
from scheduling.sheets.reading.found import FoundRoster, Hints
from scheduling.sheets.reading.own_files import is_own_file
from scheduling.sheets.reading.rosters import find_roster, several_rosters


@dataclass
class Recall:
    """What came of trying the remembered layout. Without a `layout`, the file is read afresh."""

    kept: SheetLayout
    page: Page | None = None
    layout: PointedLayout | None = None
    found: FoundRoster | None = None
    misfit: SheetError | None = None  # why the user must decide before the layout is used
    agrees: bool = False  # the automatic reading gives the same roster


def with_vocabulary(hints: Hints, unit: Unit | None) -> Hints:
    return replace(hints, names=hints.names | known_names(unit), codes=known_codes(unit))


def recall_layout(unit: Unit, source: Source, hints: Hints) -> Recall | None:
    """None if there is nothing to try, or nothing to say of it."""
    kept = SheetLayout.objects.filter(unit=unit).first()
    pages = source.chosen(hints.sheet)
    if kept is None or any(map(is_own_file, pages)):
        return None
    hints, memory = with_vocabulary(hints, unit), LayoutMemory(**kept.memory)
    try:
        fresh = find_roster(source, hints)
    except SheetError:
        fresh = None
    tries = [
        _try(kept, source, page, layout, hints)
        for page in pages
        if (layout := place(memory, page)) is not None
    ]
    if len(tries) > 1:
        tries = [one for one in tries if fresh and one.page and one.page.name == fresh.page.name] or tries
    if len(tries) > 1 and kept.by_hand:
        raise several_rosters([one.page.name for one in tries if one.page])
    if len(tries) != 1:
        return Recall(kept) if kept.by_hand else None
    [tried] = tries
    if fresh and tried.found and is_same_roster(fresh, tried.found):
        return replace(tried, misfit=None, agrees=True)
    return tried if kept.by_hand or (tried.found and not (fresh or tried.misfit)) else None


def layout_to_keep(found: FoundRoster, hints: Hints, recall: Recall | None) -> SheetLayout | None:
    """What the unit should remember of this reading, if anything.

    One person's calendar is not kept, since the next may be another's. Nor does a file of another shape
    replace what a user pointed out. A layout is found again from its days on, so they must come first.
    """
    page = found.page.transposed() if found.page.turned else found.page
    if is_own_file(page) or (recall and not recall.layout):
        return None
    layout = hints.layout or (recall.layout if recall else None)
    if layout is None:
        layout, is_exact = trace(found, hints.order)
        if not is_exact:
            return None
    if layout.holds == CALENDAR or _has_days_last(found):
        return None
    memory = memorise(page, layout, found, hints.order)
    if recall and recall.layout:
        earlier = LayoutMemory(**recall.kept.memory)
        memory.rows = sorted({*memory.rows, *earlier.rows})
        memory.is_stacked |= earlier.is_stacked
        return SheetLayout(memory=memory.as_json(), by_hand=recall.kept.by_hand)
    return SheetLayout(memory=memory.as_json(), by_hand=hints.layout is not None or hints.reading is not None)


def keep_layout(unit: Unit, layout: SheetLayout) -> None:
    values = {"memory": layout.memory, "by_hand": layout.by_hand, "saved_on": unit.hospital.today()}
    SheetLayout.objects.update_or_create(unit=unit, defaults=values)


def forget_layout(unit: Unit) -> bool:
    return bool(SheetLayout.objects.filter(unit=unit).delete()[0])


def _has_days_last(found: FoundRoster) -> bool:
    first = min((cell.row for cell in found.date_cells), default=0)
    return any(person.name.row < first for person in found.people)


def _try(kept: SheetLayout, source: Source, page: Page, layout: PointedLayout, hints: Hints) -> Recall:
    tried = Recall(kept, page, layout)
    try:
        tried.found = find_roster(source, replace(hints, sheet=page.name, layout=layout))
        check_fit(LayoutMemory(**kept.memory), layout, tried.found, hints)
    except DoubtfulReadingError as doubt:
        tried.misfit = doubt
    except AmbiguityError:
        pass  # The first day or the order is open. The layout is checked once that is answered.
    except SheetError as error:
        tried.misfit = error
    return tried
