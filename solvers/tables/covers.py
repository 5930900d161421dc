"""Packs head counts. Those over the same day, people and codes become one cover with one cost curve."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from solvers.tables.arrays import Covers, Ints, Longs, ints, longs, offsets
from solvers.tables.terms import Headcount, Terms

Limits = tuple[tuple[int, int, int], ...]  # low, high, and the price (0 where hard)


def pack_covers(terms: Terms) -> Covers:
    problem = terms.problem
    staff_sets: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
    merged: defaultdict[tuple[int, int, bytes], list[Headcount]] = defaultdict(list)
    for term in terms.stoppable(terms.headcounts):
        staff_set = staff_sets.setdefault((term.people, term.mentors), len(staff_sets))
        merged[term.day, staff_set, term.codes.tobytes()].append(term)
    keys = sorted(merged)
    firsts = [merged[key][0] for key in keys]
    day, staff_set_of = ints([key[0] for key in keys]), ints([key[1] for key in keys])
    codes = np.array([term.codes for term in firsts], bool).reshape(len(keys), len(problem.codes))

    signs = np.zeros((len(problem.staff), len(staff_sets)), np.int32)
    for (people, mentors), staff_set in terms.stoppable(staff_sets.items()):
        signs[list(people), staff_set], signs[list(mentors), staff_set] = 1, -1
    groups: dict[bytes, int] = {}
    group = ints([groups.setdefault(row.tobytes(), len(groups)) for row in signs])

    covers, counted = np.nonzero(codes)
    slots = day[covers] * (len(problem.codes) + 1) + counted + 1
    order = np.argsort(slots, kind="stable")
    covers, slots = covers[order], slots[order]
    link_start = np.zeros((len(groups), problem.days, len(problem.codes) + 1), np.int32)
    link_cover, link_sign = [], []
    for index, membership in enumerate(terms.stoppable(groups, 1)):
        sign = np.frombuffer(membership, np.int32)[staff_set_of[covers]]
        link_cover.append(covers[sign != 0])
        link_sign.append(sign[sign != 0])
        link_start[index].flat = np.bincount(slots[sign != 0], minlength=link_start[index].size)

    curve_origin, hard, soft = _curves(terms.stoppable((merged[key] for key in keys), 10))
    return Covers(
        group=group,
        link_start=np.cumsum(link_start, dtype=np.int32).reshape(link_start.shape),
        link_cover=ints(np.concatenate(link_cover)),
        link_sign=ints(np.concatenate(link_sign)),
        day=day,
        day_start=offsets(np.bincount(day, minlength=problem.days)),
        codes=codes,
        least=ints([-len(term.mentors) for term in firsts]),
        most=ints([len(term.people) for term in firsts]),
        curve_origin=curve_origin,
        hard=hard,
        soft=soft,
    )


def _curves(covers: Iterable[list[Headcount]]) -> tuple[Ints, Longs, Longs]:
    """Each cover's cost by count, with equal curves stored once."""
    places: dict[tuple[int, int, Limits], int] = {}
    curve_origin, hards, softs, size = [], [longs([])], [longs([])], 0
    for terms in covers:
        least, most = -len(terms[0].mentors), len(terms[0].people)
        limits = tuple((term.low, term.high, term.rule.price) for term in terms)
        if (least, most, limits) not in places:
            places[least, most, limits] = size - least
            counts = np.arange(least, most + 1)
            hard, soft = np.zeros((2, len(counts)), np.int64)
            for low, high, price in limits:
                outside = np.maximum(0, low - counts) + np.maximum(0, counts - high)
                hard += outside * (price == 0)
                soft += outside * price
            hards.append(hard)
            softs.append(soft)
            size += len(counts)
        curve_origin.append(places[least, most, limits])
    return ints(curve_origin), np.concatenate(hards), np.concatenate(softs)
