"""Packs head counts. Those over the same day, people and codes become one cover with one cost curve."""

from collections import defaultdict

import numpy as np

from solvers.tables.arrays import Covers, Ints, Longs, ints, longs, offsets
from solvers.tables.terms import Headcount, Terms

Limits = tuple[tuple[int, int, int], ...]  # low, high, and the price (0 where hard)


def pack_covers(terms: Terms) -> Covers:
    problem = terms.problem
    crowds: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
    merged: defaultdict[tuple[int, int, bytes], list[Headcount]] = defaultdict(list)
    for term in terms.headcounts:
        crowd = crowds.setdefault((term.people, term.against), len(crowds))
        merged[term.day, crowd, term.codes.tobytes()].append(term)
    keys = sorted(merged)
    firsts = [merged[key][0] for key in keys]
    day, crowd_of = ints([key[0] for key in keys]), ints([key[1] for key in keys])
    codes = np.array([term.codes for term in firsts], bool).reshape(len(keys), len(problem.codes))

    signs = np.zeros((len(problem.staff), len(crowds)), np.int32)
    for (people, against), crowd in crowds.items():
        signs[list(people), crowd], signs[list(against), crowd] = 1, -1
    teams: dict[bytes, int] = {}
    team = ints([teams.setdefault(row.tobytes(), len(teams)) for row in signs])

    covers, counted = np.nonzero(codes)
    slots = day[covers] * (len(problem.codes) + 1) + counted + 1
    order = np.argsort(slots, kind="stable")
    covers, slots = covers[order], slots[order]
    link_start = np.zeros((len(teams), problem.days, len(problem.codes) + 1), np.int32)
    link_cover, link_sign = [], []
    for index, membership in enumerate(teams):
        sign = np.frombuffer(membership, np.int32)[crowd_of[covers]]
        link_cover.append(covers[sign != 0])
        link_sign.append(sign[sign != 0])
        link_start[index].flat = np.bincount(slots[sign != 0], minlength=link_start[index].size)

    zero, hard, soft = _curves([merged[key] for key in keys])
    return Covers(
        team=team,
        link_start=np.cumsum(link_start, dtype=np.int32).reshape(link_start.shape),
        link_cover=ints(np.concatenate(link_cover)),
        link_sign=ints(np.concatenate(link_sign)),
        day=day,
        day_start=offsets(np.bincount(day, minlength=problem.days)),
        codes=codes,
        least=ints([-len(term.against) for term in firsts]),
        most=ints([len(term.people) for term in firsts]),
        zero=zero,
        hard=hard,
        soft=soft,
    )


def _curves(covers: list[list[Headcount]]) -> tuple[Ints, Longs, Longs]:
    """Each cover's cost by count, with equal curves stored once."""
    places: dict[tuple[int, int, Limits], int] = {}
    zero, hards, softs, size = [], [longs([])], [longs([])], 0
    for terms in covers:
        least, most = -len(terms[0].against), len(terms[0].people)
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
        zero.append(places[least, most, limits])
    return ints(zero), np.concatenate(hards), np.concatenate(softs)
