"""The annealer's moves. Each writes a change into the ledger's draft, and says where it lies."""

from solvers.jit import inline
from solvers.tables.arrays import Tables
from solvers.tables.incremental import Ledger, Spans
from solvers.tables.rng import Dice, below
from solvers.tables.scoring import is_allowed

NOBODY = -1
# Out of 100 moves, those up to each number are of that kind.
SWAP, DOUBLE_SWAP, OVERWRITE, REORDER = 55, 75, 88, 100
LONGEST_BLOCK = 7


@inline
def propose(tables: Tables, ledger: Ledger, dice: Dice, person: int, day: int) -> tuple[bool, int, Spans]:
    """Drafts a change around one cell. Returns whether it is worth pricing, the other row, and the spans."""
    kind = below(dice, REORDER)
    length = _block_length(tables, dice, kind < SWAP)
    first = min(max(0, day - below(dice, length)), tables.days - length)
    spans = (first, first + length, 0, 0)
    if kind < DOUBLE_SWAP and tables.people > 1:
        other = below(dice, tables.people - 1)
        other += other >= person
        if kind >= SWAP:
            spans = _with_second(
                tables, dice, spans, length if below(dice, 2) else _block_length(tables, dice, False)
            )
        return _swap(tables, ledger, person, other, spans), other, spans
    if kind < OVERWRITE:
        return _overwrite(tables, ledger, dice, person, spans), NOBODY, spans
    spans = _with_second(tables, dice, spans, length)
    return _reorder(tables, ledger, person, spans), NOBODY, spans


@inline
def _block_length(tables: Tables, dice: Dice, may_be_long: bool) -> int:
    if may_be_long and below(dice, 4) == 0:
        return 1 + below(dice, min(tables.days, 4 * LONGEST_BLOCK))
    return min(tables.days, 1 + min(below(dice, LONGEST_BLOCK), below(dice, LONGEST_BLOCK)))


@inline
def _with_second(tables: Tables, dice: Dice, spans: Spans, length: int) -> Spans:
    """Adds a second block, in order. It is left out if it would overlap the first."""
    first, stop = spans[0], spans[1]
    second = below(dice, tables.days - length + 1)
    if below(dice, 2):
        second = min(max(0, first - LONGEST_BLOCK + below(dice, 2 * LONGEST_BLOCK + 1)), tables.days - length)
    if second >= stop:
        return first, stop, second, second + length
    if second + length <= first:
        return second, second + length, first, stop
    return spans


@inline
def _swap(tables: Tables, ledger: Ledger, person: int, other: int, spans: Spans) -> bool:
    """Two people exchange their days, but for those that a request holds in place."""
    changed = False
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            mine, theirs = ledger.grid[person, day], ledger.grid[other, day]
            if (
                mine != theirs
                and is_allowed(tables, person, day, theirs)
                and is_allowed(tables, other, day, mine)
            ):
                ledger.draft[person, day], ledger.draft[other, day] = theirs, mine
                changed = True
    return changed


@inline
def _overwrite(tables: Tables, ledger: Ledger, dice: Dice, person: int, spans: Spans) -> bool:
    """A block takes one code: that of the day before or after it, or any."""
    first, stop, source = spans[0], spans[1], below(dice, 4)
    kind = tables.cells.kind[person, first]
    code = tables.cells.choices[kind, below(dice, tables.cells.choice_count[kind])]
    if source == 0 and first > 0:
        code = ledger.grid[person, first - 1]
    elif source == 1 and stop < tables.days:
        code = ledger.grid[person, stop]
    changed = False
    for day in range(first, stop):
        if ledger.grid[person, day] != code and is_allowed(tables, person, day, code):
            ledger.draft[person, day], changed = code, True
    return changed


@inline
def _reorder(tables: Tables, ledger: Ledger, person: int, spans: Spans) -> bool:
    """Two blocks of one row change places."""
    changed = False
    for offset in range(spans[3] - spans[2]):
        early, late = spans[0] + offset, spans[2] + offset
        one, two = ledger.grid[person, early], ledger.grid[person, late]
        if one != two and is_allowed(tables, person, early, two) and is_allowed(tables, person, late, one):
            ledger.draft[person, early], ledger.draft[person, late] = two, one
            changed = True
    return changed
