"""Finds the best ways for two people to exchange one or two blocks of days.

In a ward with tight totals, nearly every single swap breaks one, and a second swap that mends it is seldom
drawn by chance. So this prices every block that two people could exchange, and every pair of such blocks.
The prices are estimates, as they leave out the counters that have no lane. The annealer checks the best.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.engine.chain import MarkovChain, day_cover_delta, priced_row
from solvers.engine.lanes import MOST_LANES, Lanes
from solvers.engine.vectors import WIDTH, Singles, add_change, cost_of_change
from solvers.jit import inline, inner
from solvers.tables.arrays import Floats, Tables
from solvers.tables.incremental import IncrementalScore, Spans
from solvers.tables.rng import random_below, random_uniform
from solvers.tables.scoring import counter_score, is_allowed

LONGEST_WINDOW = 42  # days
PARTNER_DRAWS = 3  # for one who counts towards the same covers
MOST_BLOCKS = 100
MOST_TRIED = 4
LUCKIEST = 6.0  # as a multiple of the temperature: a dearer exchange is never drawn
NOISES = 4096
ROW = 2 * MOST_LANES  # of `sums`: one person's lanes, and then the other's
LOW, HIGH, WEIGHT = (ROW * (LONGEST_WINDOW + row) for row in (1, 2, 3))

DAY = np.dtype(
    [
        ("cost", "f8"),  # of the exchange by requests and cover, less what the day's sequences cost now
        ("mine", "i4"),  # the codes after the exchange
        ("theirs", "i4"),
        ("differs", "i4"),
        ("weekends", "i4"),  # that the day begins now; see `_pack`
        # What the days after this one cost more, when the automata were last in these states after it.
        ("my_state", "i4"),
        ("their_state", "i4"),
        ("tail_weekends", "i4"),
        ("tail_cost", "f8"),
    ],
    align=True,
)
BLOCK = np.dtype([("cost", "f8"), ("first", "i4"), ("stop", "i4"), ("weekends", "i4")], align=True)
FOUND = np.dtype([("rank", "f8"), ("allowance", "f8"), ("one", "i4"), ("two", "i4")], align=True)


class Exchanges(NamedTuple):
    """The working memory of the search. Days count from the start of its window."""

    lanes: Lanes
    reach: Floats  # [1]: the most that a block may cost in the hope that its counters pay for it
    noise: Floats  # Gumbel's, so that the least noisy cost is a draw from the Boltzmann distribution
    days: NDArray[np.void]
    blocks: NDArray[np.void]  # in order of their first days; the last place holds an empty one
    found: NDArray[np.void]  # the best so far, best first
    window: NDArray[np.int64]  # its first day, and how many were found
    sums: Singles  # [day + 1, lane], flattened: what exchanging all earlier days adds; then the limits


def new_exchanges(lanes: Lanes, rng: np.random.Generator) -> Exchanges:
    return Exchanges(
        lanes=lanes,
        reach=np.zeros(1),
        noise=np.minimum(rng.gumbel(size=NOISES), LUCKIEST),
        days=np.zeros(LONGEST_WINDOW, DAY),
        blocks=np.zeros(MOST_BLOCKS + 1, BLOCK),
        found=np.zeros(MOST_TRIED + 1, FOUND),
        window=np.zeros(2, np.int64),
        sums=np.zeros(WEIGHT + ROW, np.float32),
    )


@inner
def find_exchanges(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    exchanges: Exchanges,
    person: int,
    day: int,
    temperature: float,
) -> tuple[int, int]:
    """Draws a partner, and looks around a day. Returns the partner, and the number of exchanges to try."""
    rng_state, groups, other = chain.rng_state, tables.covers.group, person
    for _ in range(PARTNER_DRAWS):
        other = random_below(rng_state, tables.people - 1)
        other += other >= person
        if groups[other] == groups[person]:
            break
    length = min(tables.days, LONGEST_WINDOW)
    first = min(max(0, day - random_below(rng_state, length)), tables.days - length)
    exchanges.window[0] = first
    _price_days(tables, scored, chain, exchanges, person, other, first, length)
    rows = priced_row(scored, chain, person) + priced_row(scored, chain, other)
    most = temperature * (1 - math.log(random_uniform(rng_state))) + min(exchanges.reach[0], rows)
    blocks = _list_blocks(tables, scored, chain, exchanges, person, other, first, length, most)
    if not blocks:
        return other, 0
    counted = 0.0
    for side in range(2):
        counted += _fill_lanes(scored, chain, exchanges, other if side else person, side, first, length)
    exchanges.window[1] = _rank(tables, scored, chain, exchanges, person, other, blocks, counted, temperature)
    return other, exchanges.window[1]


@inline
def take_best(exchanges: Exchanges, waiting: int) -> tuple[Spans, float]:
    """The spans of the best exchange of those still waiting, and the most that it may turn out to cost."""
    found, first = exchanges.found[exchanges.window[1] - waiting], exchanges.window[0]
    one, two = exchanges.blocks[found.one], exchanges.blocks[found.two]
    start = first if two.stop else 0
    return (first + one.first, first + one.stop, start + two.first, start + two.stop), found.allowance


@inline
def _pack(mine: int, theirs: int) -> int:
    """Two small numbers of weekends as one, so that one addition serves both."""
    return np.int64(mine) + (np.int64(theirs) << 8)  # type: ignore[return-value]


@inline
def _step(
    tables: Tables, chain: MarkovChain, person: int, other: int, date: int, mine: int, theirs: int
) -> tuple[int, int, float, int]:
    """Takes an arc, given as state + code, in both rows. Returns their states, the cost and the weekends."""
    automata = tables.automata
    one, two = automata.base[person, date] + mine, automata.base[other, date] + theirs
    cost = automata.soft[one] + automata.soft[two]
    hard = automata.hard[one] * chain.row_price[person] + automata.hard[two] * chain.row_price[other]
    weekends = _pack(automata.new_weekend[one], automata.new_weekend[two])
    return automata.next[one], automata.next[two], cost + hard, weekends


@inner
def _price_days(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    exchanges: Exchanges,
    person: int,
    other: int,
    first: int,
    length: int,
) -> None:
    cells, state = tables.cells, scored.state
    for date in range(first, first + length):
        day, mine, theirs = exchanges.days[date - first], scored.grid[person, date], scored.grid[other, date]
        _, _, now, day.weekends = _step(
            tables, chain, person, other, date, state[person, date] + mine, state[other, date] + theirs
        )
        day.mine, day.theirs, day.differs, day.cost, day.my_state = mine, theirs, 0, -now, -1
        if (
            mine != theirs
            and is_allowed(tables, person, date, theirs)
            and is_allowed(tables, other, date, mine)
        ):
            my_kind, their_kind = cells.kind[person, date], cells.kind[other, date]
            day.mine, day.theirs, day.differs = theirs, mine, 1
            day.cost += cells.soft[my_kind, theirs] - cells.soft[my_kind, mine]
            day.cost += cells.soft[their_kind, mine] - cells.soft[their_kind, theirs]
            if tables.covers.group[person] != tables.covers.group[other]:
                day.cost += day_cover_delta(tables, scored, chain, person, other, date, theirs)


@inner
def _list_blocks(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    exchanges: Exchanges,
    person: int,
    other: int,
    first: int,
    length: int,
    most: float,
) -> int:
    """Lists the blocks whose exchange costs no more than `most` without the counters. Returns their number.

    Where there are too many, each first day keeps its shortest.
    """
    count, starts = 0, 0
    for start in range(length):
        starts += exchanges.days[start].differs
    for start in range(length):
        if not exchanges.days[start].differs:
            continue
        room = min(MOST_BLOCKS, count + 3 * (MOST_BLOCKS - count) // (starts + 2))
        mine, theirs = scored.state[person, first + start], scored.state[other, first + start]
        cost, weekends, starts = 0.0, 0, starts - 1
        for last in range(start, length):
            day = exchanges.days[last]
            mine, theirs, more, begun = _step(
                tables, chain, person, other, first + last, mine + day.mine, theirs + day.theirs
            )
            cost, weekends = cost + more + day.cost, weekends + begun - day.weekends
            if cost > most or count >= room:
                break
            if not day.differs:
                continue
            if day.my_state != mine or day.their_state != theirs:
                day.my_state, day.their_state = mine, theirs
                day.tail_cost, day.tail_weekends = _tail(
                    tables, scored, chain, person, other, first + last + 1, mine, theirs, 2 * most
                )
            if cost + day.tail_cost <= most:
                block = exchanges.blocks[count]
                block.first, block.stop = start, last + 1
                block.cost, block.weekends = cost + day.tail_cost, weekends + day.tail_weekends
                count += 1
    return count


@inline
def _tail(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    person: int,
    other: int,
    date: int,
    mine: int,
    theirs: int,
    most: float,
) -> tuple[float, int]:
    """What the rest of both rows costs more from these states, and the weekends that it adds."""
    cost, weekends, state = 0.0, 0, scored.state
    while (
        date < tables.days and cost <= most and (mine != state[person, date] or theirs != state[other, date])
    ):
        my_code, their_code = scored.grid[person, date], scored.grid[other, date]
        _, _, now, begun_now = _step(
            tables, chain, person, other, date, state[person, date] + my_code, state[other, date] + their_code
        )
        mine, theirs, more, begun = _step(
            tables, chain, person, other, date, mine + my_code, theirs + their_code
        )
        cost, weekends, date = cost + more - now, weekends + begun - begun_now, date + 1
    return cost, weekends


@inner
def _fill_lanes(
    scored: IncrementalScore,
    chain: MarkovChain,
    exchanges: Exchanges,
    person: int,
    side: int,
    first: int,
    length: int,
) -> float:
    """Fills one person's running sums and limits. Returns what those limits cost now."""
    lanes, sums, offset, cost = exchanges.lanes, exchanges.sums, side * MOST_LANES, 0.0
    used, codes = lanes.used[person], lanes.sizes.shape[1]
    for lane in range(used):
        counter = lanes.counter[person, lane]
        value = scored.values[counter] if counter >= 0 else 0
        low, high = lanes.low[person, lane] - value, lanes.high[person, lane] - value
        weight = lanes.soft[person, lane] + lanes.hard[person, lane] * chain.row_price[person]
        sums[LOW + offset + lane], sums[HIGH + offset + lane], sums[WEIGHT + offset + lane] = (
            low,
            high,
            weight,
        )
        cost += weight * max(0, low, -high)
    for day in range(length):
        kind, place = lanes.kind[person, first + day] * codes, day * ROW + offset
        new = (kind + (exchanges.days[day].theirs if side else exchanges.days[day].mine)) * MOST_LANES
        old = (kind + scored.grid[person, first + day]) * MOST_LANES
        for lane in range(0, used, WIDTH):
            add_change(sums, place + ROW + lane, place + lane, lanes.sizes, new + lane, old + lane)
    return cost


@inner
def _weekends_cost(
    tables: Tables, scored: IncrementalScore, chain: MarkovChain, person: int, other: int, packed: int
) -> float:
    """What both people's counts of weekends would cost with this many more; see `_pack`."""
    theirs, cost = (packed + 128) >> 8, 0.0
    for side in range(2):
        row, more = other if side else person, theirs if side else packed - (theirs << 8)
        counter = tables.counters.weekends[row]
        if counter >= 0:
            hard, soft = counter_score(tables.counters, counter, scored.values[counter] + more)
            cost += soft + hard * chain.row_price[row]
    return cost


@inner
def _rank(
    tables: Tables,
    scored: IncrementalScore,
    chain: MarkovChain,
    exchanges: Exchanges,
    person: int,
    other: int,
    count: int,
    counted: float,
    temperature: float,
) -> int:
    """Prices each block alone and with each later one, and keeps the best that beat doing nothing."""
    blocks, noise, used = exchanges.blocks, exchanges.noise, exchanges.lanes.used
    empty, kept, drawn = blocks[count], 0, random_below(chain.rng_state, NOISES)
    empty.cost, empty.first, empty.stop, empty.weekends = 0.0, 0, 0, 0
    weekends_now = _weekends_cost(tables, scored, chain, person, other, 0)
    to_beat = staying = -temperature * noise[random_below(chain.rng_state, NOISES)]
    for earlier in range(count):
        one = blocks[earlier]
        for later in range(count, earlier, -1):
            two = blocks[later]
            if later < count and two.first <= one.stop:
                break
            drawn = (drawn + 1) % NOISES
            luck = temperature * noise[drawn]
            least = one.cost + two.cost - counted - weekends_now - luck
            spans = (one.first * ROW, one.stop * ROW, two.first * ROW, two.stop * ROW)
            rank = _with_lanes(exchanges.sums, used[person], used[other], spans, least, to_beat)
            if rank >= to_beat:
                continue
            weekends = one.weekends + two.weekends
            rank += (
                _weekends_cost(tables, scored, chain, person, other, weekends) if weekends else weekends_now
            )
            if rank < to_beat:
                kept = _keep(exchanges, kept, rank, staying + luck, earlier, later)
                to_beat = exchanges.found[kept - 1].rank if kept == MOST_TRIED else staying
    return kept


@inline
def _with_lanes(sums: Singles, mine: int, theirs: int, spans: Spans, cost: float, most: float) -> float:
    """Adds what both people's lanes would cost to `cost`, but gives up once that reaches `most`."""
    for lane in range(0, max(mine, theirs), WIDTH):
        if cost >= most:
            break
        if lane < mine:
            cost += cost_of_change(sums, lane, spans, (LOW, HIGH, WEIGHT))
        if lane < theirs:
            cost += cost_of_change(sums, MOST_LANES + lane, spans, (LOW, HIGH, WEIGHT))
    return cost


@inline
def _keep(exchanges: Exchanges, kept: int, rank: float, allowance: float, one: int, two: int) -> int:
    """Puts an exchange in its place among the best. Returns how many are now kept."""
    found, place = exchanges.found, kept
    while place and found[place - 1].rank > rank:
        found[place] = found[place - 1]
        place -= 1
    new = found[place]
    new.rank, new.allowance, new.one, new.two = rank, allowance, one, two
    return min(kept + 1, MOST_TRIED)
