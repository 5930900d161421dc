"""Packs requests, and the row sums that only forbid or price single cells."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from solvers.tables.arrays import Cells, Longs
from solvers.tables.terms import CellCost, RowSum, Terms

UNGRANTED, REQUEST, ROW_RULE, SOFT = TIERS = range(4)  # the hard ones in the order that they are kept


def is_linear(row_sum: RowSum) -> bool:
    """Whether a row sum has a limit of 0, so that each cell costs its own size whatever the others hold."""
    return row_sum.coefficients is not None and row_sum.high == 0 and row_sum.low <= 0


def pack_cells(terms: Terms) -> Cells:
    problem = terms.problem
    requests: defaultdict[int, list[CellCost]] = defaultdict(list)
    for term in terms.cell_costs:
        for person in term.people:
            requests[person].append(term)
    row_sums: defaultdict[int, list[RowSum]] = defaultdict(list)
    for row_sum in filter(is_linear, terms.row_sums):
        row_sums[row_sum.person].append(row_sum)

    kinds: dict[bytes, int] = {}
    kind = np.empty((len(problem.staff), problem.days), np.int32)
    for person, ungranted in enumerate(terms.ungranted()):
        row = _row_costs(problem.days, len(problem.codes), requests[person], row_sums[person])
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


def _row_costs(days: int, codes: int, requests: Iterable[CellCost], row_sums: Iterable[RowSum]) -> Longs:
    """[day, tier, code]"""
    costs = np.zeros((days, len(TIERS), codes), np.int64)
    for term in requests:
        where = term.days[0] if len(term.days) == 1 else list(term.days)
        costs[where, REQUEST if term.rule.hard else SOFT] += term.codes * (term.rule.price or 1)
    for rule, _, coefficients, _, _, amount in row_sums:
        assert coefficients is not None
        costs[coefficients.first : coefficients.stop, ROW_RULE if rule.hard else SOFT] += (
            coefficients.sizes * amount * (rule.price or 1)
        )
    return costs
