"""Packs requests, and the row sums that only forbid or price single cells."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solvers.tables.arrays import Cells, Ints, Longs, ints
from solvers.tables.terms import CellCost, Coefficients, RowSum, Terms

UNGRANTED, REQUEST, ROW_RULE, SOFT = TIERS = range(4)  # the hard ones in the order that they are kept


class _Block(NamedTuple):
    """What the requests of one set of people cost each of them."""

    days: Ints
    costs: Longs  # [one of the days, tier, code]


def is_linear(row_sum: RowSum) -> bool:
    """Whether a row sum has a limit of 0, so that each cell costs its own size whatever the others hold."""
    return row_sum.high == 0 and row_sum.low <= 0 and row_sum.coefficients is not None


def pack_cells(terms: Terms) -> Cells:
    problem = terms.problem
    requests: defaultdict[tuple[int, ...], list[CellCost]] = defaultdict(list)
    for term in terms.stoppable(terms.cell_costs):
        requests[term.people].append(term)
    blocks: list[_Block] = []
    blocks_of: list[list[int]] = [[] for _ in problem.staff]
    for people, theirs in terms.stoppable(requests.items(), 1):
        for person in people:
            blocks_of[person].append(len(blocks))
        blocks.append(_block(terms.stoppable(theirs), len(problem.codes)))
    sums_of: list[dict[tuple[Coefficients, int], int]] = [defaultdict(int) for _ in problem.staff]
    for row_sum in filter(is_linear, terms.stoppable(terms.row_sums)):
        rule, person, coefficients, _, _, amount = row_sum
        assert coefficients is not None
        sums_of[person][coefficients, ROW_RULE if rule.hard else SOFT] += amount * (rule.price or 1)

    kinds: dict[bytes, int] = {}
    first_alike: dict[object, int] = {}
    kind = np.empty((len(problem.staff), problem.days), np.int32)
    for person, ungranted in enumerate(terms.stoppable(terms.ungranted(), 1)):
        key = tuple(blocks_of[person]), tuple(sums_of[person].items()), ungranted.tobytes()
        if first_alike.setdefault(key, person) != person:
            kind[person] = kind[first_alike[key]]
            continue
        row = np.zeros((problem.days, len(TIERS), len(problem.codes)), np.int64)
        for block in blocks_of[person]:
            row[blocks[block].days] += blocks[block].costs
        for (coefficients, tier), price in sums_of[person].items():
            row[coefficients.first : coefficients.stop, tier] += coefficients.sizes * price
        row[:, UNGRANTED, list(problem.fixed_rests.values())] = ungranted
        kind[person] = [kinds.setdefault(day.tobytes(), len(kinds)) for day in row]
    costs = np.frombuffer(b"".join(kinds), np.int64).reshape(len(kinds), len(TIERS), -1)

    allowed = np.ones(costs[:, SOFT].shape, bool)
    for tier in (UNGRANTED, REQUEST, ROW_RULE):
        violations = np.where(allowed, costs[:, tier], np.iinfo(np.int64).max)
        allowed &= violations == violations.min(axis=1, keepdims=True)
    return Cells(
        kind=kind,
        hard=costs[:, :SOFT].sum(axis=1),
        soft=costs[:, SOFT].copy(),
        allowed=allowed,
        choices=np.argsort(~allowed, axis=1, kind="stable").astype(np.int16),
        choice_count=allowed.sum(axis=1, dtype=np.int32),
    )


def _block(requests: Iterable[CellCost], codes: int) -> _Block:
    by_days: dict[tuple[int, ...], Longs] = defaultdict(lambda: np.zeros((len(TIERS), codes), np.int64))
    for rule, _, days, unwanted in requests:
        by_days[days][REQUEST if rule.hard else SOFT] += unwanted * (rule.price or 1)
    places = {day: place for place, day in enumerate(set().union(*by_days))}
    costs = np.zeros((len(places), len(TIERS), codes), np.int64)
    for days, each in by_days.items():
        costs[places[days[0]] if len(days) == 1 else [places[day] for day in days]] += each
    return _Block(ints(list(places)), costs)
