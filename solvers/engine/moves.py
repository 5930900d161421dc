"""The annealer's moves. Each writes a change into the draft, and says where it lies."""

from solvers.jit import inline
from solvers.tables.arrays import Tables
from solvers.tables.incremental import IncrementalScore, Spans
from solvers.tables.rng import RngState, random_below
from solvers.tables.scoring import is_allowed

NOBODY = -1
# Out of 100 moves, those up to each number are of that kind.
SWAP, DOUBLE_SWAP, OVERWRITE, REORDER = 55, 75, 88, 100
LONGEST_BLOCK = 7


@inline
def propose(
    tables: Tables, scored: IncrementalScore, rng_state: RngState, person: int, day: int, may_swap: bool
) -> tuple[bool, int, Spans]:
    """Drafts a change around one cell. Returns whether it is worth pricing, the other row, and the spans."""
    first_kind = 0 if may_swap else DOUBLE_SWAP
    kind = first_kind + random_below(rng_state, REORDER - first_kind)
    length = _block_length(tables, rng_state, kind < SWAP)
    first = min(max(0, day - random_below(rng_state, length)), tables.days - length)
    spans = (first, first + length, 0, 0)
    if kind < DOUBLE_SWAP and tables.people > 1:
        other = random_below(rng_state, tables.people - 1)
        other += other >= person
        if kind >= SWAP:
            spans = _with_second(
                tables,
                rng_state,
                spans,
                length if random_below(rng_state, 2) else _block_length(tables, rng_state, False),
            )
        return swap(tables, scored, person, other, spans), other, spans
    if kind < OVERWRITE:
        return _overwrite(tables, scored, rng_state, person, spans), NOBODY, spans
    spans = _with_second(tables, rng_state, spans, length)
    return _reorder(tables, scored, person, spans), NOBODY, spans


@inline
def _block_length(tables: Tables, rng_state: RngState, may_be_long: bool) -> int:
    if may_be_long and random_below(rng_state, 4) == 0:
        return 1 + random_below(rng_state, min(tables.days, 4 * LONGEST_BLOCK))
    return min(
        tables.days, 1 + min(random_below(rng_state, LONGEST_BLOCK), random_below(rng_state, LONGEST_BLOCK))
    )


@inline
def _with_second(tables: Tables, rng_state: RngState, spans: Spans, length: int) -> Spans:
    """Adds a second block, in order. It is left out if it would overlap the first."""
    first, stop = spans[0], spans[1]
    second = random_below(rng_state, tables.days - length + 1)
    if random_below(rng_state, 2):
        second = min(
            max(0, first - LONGEST_BLOCK + random_below(rng_state, 2 * LONGEST_BLOCK + 1)),
            tables.days - length,
        )
    if second >= stop:
        return first, stop, second, second + length
    if second + length <= first:
        return second, second + length, first, stop
    return spans


@inline
def swap(tables: Tables, scored: IncrementalScore, person: int, other: int, spans: Spans) -> bool:
    """Swaps two people's days, except for those that a hard request fixes."""
    changed = False
    for first, stop in (spans[:2], spans[2:]):
        for day in range(first, stop):
            mine, theirs = scored.grid[person, day], scored.grid[other, day]
            if (
                mine != theirs
                and is_allowed(tables, person, day, theirs)
                and is_allowed(tables, other, day, mine)
            ):
                scored.draft[person, day], scored.draft[other, day] = theirs, mine
                changed = True
    return changed


@inline
def _overwrite(
    tables: Tables, scored: IncrementalScore, rng_state: RngState, person: int, spans: Spans
) -> bool:
    """Fills a block with one code: that of the day before or after it, or a random one."""
    first, stop, source = spans[0], spans[1], random_below(rng_state, 4)
    kind = tables.cells.kind[person, first]
    code = tables.cells.choices[kind, random_below(rng_state, tables.cells.choice_count[kind])]
    if source == 0 and first > 0:
        code = scored.grid[person, first - 1]
    elif source == 1 and stop < tables.days:
        code = scored.grid[person, stop]
    changed = False
    for day in range(first, stop):
        if scored.grid[person, day] != code and is_allowed(tables, person, day, code):
            scored.draft[person, day], changed = code, True
    return changed


@inline
def _reorder(tables: Tables, scored: IncrementalScore, person: int, spans: Spans) -> bool:
    """Swaps two blocks of one row."""
    changed = False
    for offset in range(spans[3] - spans[2]):
        early, late = spans[0] + offset, spans[2] + offset
        one, two = scored.grid[person, early], scored.grid[person, late]
        if one != two and is_allowed(tables, person, early, two) and is_allowed(tables, person, late, one):
            scored.draft[person, early], scored.draft[person, late] = two, one
            changed = True
    return changed
