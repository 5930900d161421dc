"""Compiles each person's sequences to one weighted automaton, by subset construction.

A state is a set of bits, one for each step of each sequence, set where the days so far end in that
sequence's steps up to there. One more bit says that this weekend has been worked already. Above them all
stands a count for each limit on some of the weekends.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.errors import ProblemError
from solvers.rules import Stretch
from solvers.tables.arrays import Automata, Ints, Longs, ints, offsets
from solvers.tables.terms import UNLIMITED, RowSum, SequenceTerm, Terms, WeekendLimit

MOST_STATES = 4_000  # past this, the longest sequences become row sums instead
MOST_STATES_FOR_COUNTS = 4_000  # past this, with no sequence left, the problem is refused
WEEKEND_WORKED = 1
COUNT_BITS = 7  # enough for the weekends of the longest period
NEXT, HARD, SOFT, NEW_WEEKEND = range(4)


class _DayKind(NamedTuple):
    """All that makes one day's arcs differ from another's."""

    starts: int  # the first bits of the sequences that may start
    charges: tuple[tuple[int, int], ...]  # the last bit and the lowered amount of each waived sequence
    weekend: bool
    weekend_ends: bool
    counting: tuple[int, ...]  # the limits that count the weekend which ends on this day
    due: tuple[int, ...]  # the limits that are charged on this day


class _TooManyStatesError(Exception):
    pass


class _Automaton:
    """The automaton of people who share their sequences, with only the arcs that some day can reach."""

    def __init__(
        self, terms: Terms, people: list[int], sequences: list[SequenceTerm], weekends: bool
    ) -> None:
        self.problem = terms.problem
        self.limits = [limit for limit in terms.weekend_limits if limit.person == people[0]]
        firsts = list(itertools.accumulate((len(s.steps) for s in sequences), initial=1))
        self.opening = {1 << first: sequence for first, sequence in zip(firsts, sequences, strict=False)}
        self.closing = {1 << stop - 1: sequence for stop, sequence in zip(firsts[1:], sequences, strict=True)}
        self.finals, self.first_count = sum(self.closing), firsts[-1]
        self.anytime = sum(bit for bit, sequence in self.opening.items() if sequence.starts is None)
        steps = [np.zeros(len(self.problem.codes), bool), *(step for s in sequences for step in s.steps)]
        packed = np.packbits(np.array(steps).T, axis=1, bitorder="little")
        self.matches = [int.from_bytes(bits.tobytes(), "little") for bits in packed]  # [code]
        self.states: dict[int, int] = {}
        self.start = [self._number(self._after_history(terms, person, weekends)) for person in people]
        kinds: dict[_DayKind, int] = {}
        self.kind_of_day = [kinds.setdefault(kind, len(kinds)) for kind in self._days(people[0], weekends)]
        self.arcs = self._explore(list(kinds))

    def _after_history(self, terms: Terms, person: int, weekends: bool) -> int:
        state = 0
        for code in self.problem.histories[person]:
            state = (state << 1 | self.anytime) & self.matches[code] & ~self.finals
        return state | (weekends and len(terms.open_weekends(person)) < len(self.problem.weekends))

    def _days(self, person: int, weekends: bool) -> Iterator[_DayKind]:
        spans = self.problem.weekends if weekends else ()
        weekend_days, ends = {day for span in spans for day in span}, {span[-1] for span in spans}
        dated = [(bit, s.starts) for bit, s in self.opening.items() if s.starts is not None]
        waived = [(bit, s) for bit, s in self.closing.items() if s.waived]
        for day in range(self.problem.days):
            starts = self.anytime + sum(bit for bit, days in dated if day in days)
            charges = tuple((bit, s.charge(person, day)) for bit, s in waived if (person, day) in s.waived)
            limits = list(enumerate(self.limits)) if day in ends else []
            counting = tuple(i for i, limit in limits if any(days[-1] == day for days in limit.weekends))
            due = tuple(i for i, limit in limits if limit.due == day)
            yield _DayKind(starts, charges, day in weekend_days, day in ends, counting, due)

    def _explore(self, kinds: list[_DayKind]) -> Longs:
        """[day kind, state, code, field]"""
        letters: dict[tuple[int, bool], int] = {}  # codes that no sequence tells apart are one letter
        letter_of = [
            letters.setdefault((match, code >= self.problem.first_duty), len(letters))
            for code, match in enumerate(self.matches)
        ]
        found: dict[tuple[int, int], list[tuple[int, int, int, int]]] = {}
        onward: dict[tuple[int, frozenset[int]], frozenset[int]] = {}
        reached = frozenset(self.start)
        for kind in self.kind_of_day:
            if (kind, reached) not in onward:
                bits = list(self.states)
                for state in sorted(reached):
                    if (kind, state) not in found:
                        found[kind, state] = [
                            self._arc(kinds[kind], bits[state], *letter) for letter in letters
                        ]
                onward[kind, reached] = frozenset(
                    arc[NEXT] for state in reached for arc in found[kind, state]
                )
            reached = onward[kind, reached]
        arcs = np.zeros((len(kinds), len(self.states), len(letters), 4), np.int64)
        arcs[..., HARD] = 1  # no row ever takes the arcs that are left like this
        arcs[tuple(zip(*found, strict=True))] = list(found.values())
        return arcs[:, :, letter_of]

    def _arc(self, day: _DayKind, state: int, matches: int, works: bool) -> tuple[int, int, int, int]:
        counts, state = divmod(state, 1 << self.first_count)
        worked = state & WEEKEND_WORKED
        state = ((state - worked) << 1 | day.starts) & matches
        ended, hard, soft = state & self.finals, 0, 0
        state -= ended
        while ended:
            bit = ended & -ended
            ended -= bit
            sequence = self.closing[bit]
            amount = dict(day.charges).get(bit, sequence.amount)
            hard += amount * sequence.rule.hard
            soft += amount * sequence.rule.price
        new_weekend = int(day.weekend and works and not worked)
        for index in day.counting:
            counts += (worked | new_weekend) << index * COUNT_BITS
        for index in day.due:
            limit, count = self.limits[index], (counts >> index * COUNT_BITS) % (1 << COUNT_BITS)
            counts -= count << index * COUNT_BITS
            amount = max(0, limit.low - count, count - limit.high)
            hard += amount * limit.rule.hard
            soft += amount * limit.rule.price
        state |= counts << self.first_count | (0 if day.weekend_ends else worked | new_weekend)
        return self._number(state), hard, soft, new_weekend

    def _number(self, state: int) -> int:
        if len(self.states) > (MOST_STATES if self.opening else MOST_STATES_FOR_COUNTS):
            raise _TooManyStatesError
        return self.states.setdefault(state, len(self.states))


def pack_automata(terms: Terms) -> tuple[Automata, list[RowSum]]:
    """Builds the automata. Also returns row sums for the sequences that would make one too large."""
    problem, codes = terms.problem, len(terms.problem.codes)
    start, automaton_of = np.zeros((2, len(problem.staff)), np.int32)
    base: Ints = np.zeros((len(problem.staff), problem.days), np.int32)
    blocks: list[Longs] = []
    leftovers: list[RowSum] = []
    size = 0
    for (sequences, weekends, *_), people in _group_people(terms).items():
        automaton, dropped = _largest_automaton(terms, people, list(sequences), weekends)
        leftovers += [
            row_sum for sequence in dropped for p in people for row_sum in _as_row_sums(terms, sequence, p)
        ]
        start[people], automaton_of[people] = ints(automaton.start) * codes, len(blocks)
        base[people] = size + ints(automaton.kind_of_day) * len(automaton.states) * codes
        blocks.append(automaton.arcs)
        size += automaton.arcs[..., NEXT].size
    arcs = np.concatenate([block.reshape(-1, 4) for block in blocks])
    automata = Automata(
        start=start,
        base=base,
        next=ints(arcs[:, NEXT] * codes),
        hard=arcs[:, HARD].copy(),
        soft=arcs[:, SOFT].copy(),
        new_weekend=arcs[:, NEW_WEEKEND].astype(np.int8),
        automaton=automaton_of,
        automaton_start=offsets([block[..., NEXT].size for block in blocks]),
        state_count=ints([block.shape[1] for block in blocks]),
    )
    return automata, leftovers


def _group_people(terms: Terms) -> dict[tuple[tuple[SequenceTerm, ...], bool, int, object], list[int]]:
    """Groups people by their sequences and how they count weekends. Those with waivers stand alone."""
    owned: list[list[SequenceTerm]] = [[] for _ in terms.problem.staff]
    duplicates: dict[object, SequenceTerm] = {}
    excused: set[int | None] = set()
    for sequence in terms.sequences:
        steps = b"".join(step.tobytes() for step in sequence.steps)
        content = (
            steps,
            sequence.amount,
            sequence.rule.weight,
            sequence.starts,
            tuple(sequence.waived.items()),
        )
        duplicate = duplicates.setdefault(content, sequence)
        excused.update(person for person, _ in sequence.waived)
        for person in sequence.people:
            owned[person].append(duplicate)
    counting = {row_sum.person for row_sum in terms.row_sums if row_sum.coefficients is None}
    limits: dict[int, list[WeekendLimit]] = defaultdict(list)
    for limit in terms.weekend_limits:
        counting.add(limit.person)
        limits[limit.person].append(limit._replace(person=-1))
    groups: dict[tuple[tuple[SequenceTerm, ...], bool, int, object], list[int]] = defaultdict(list)
    for person, sequences in enumerate(owned):
        alone = person if person in excused else -1
        groups[tuple(sequences), person in counting, alone, tuple(limits[person])].append(person)
    return groups


def _largest_automaton(
    terms: Terms, people: list[int], sequences: list[SequenceTerm], weekends: bool
) -> tuple[_Automaton, list[SequenceTerm]]:
    """Builds an automaton of as many sequences as fit, and returns it with those left out.

    Limits on stretches are left out last: however long they are, they add few states.
    """
    sequences.sort(key=lambda sequence: (not isinstance(sequence.rule, Stretch), len(sequence.steps)))
    kept, step = len(sequences), 1
    while True:
        try:
            return _Automaton(terms, people, sequences[:kept], weekends), sequences[kept:]
        except _TooManyStatesError:
            if not kept:
                name = terms.problem.staff[people[0]].name
                raise ProblemError(f"rules: too many counts of weekends overlap for {name}") from None
            kept, step = max(0, kept - step), step * 2


def _as_row_sums(terms: Terms, sequence: SequenceTerm, person: int) -> Iterator[RowSum]:
    """Restates a sequence as row sums: wherever it could stand, fewer than all of its steps may match."""
    for first, steps in terms.occurrences(sequence, person):
        if amount := sequence.charge(person, first + len(steps) - 1):
            coefficients = terms.shared_coefficients(first, np.array(steps, np.int64))
            yield RowSum(sequence.rule, person, coefficients, -UNLIMITED, len(steps) - 1, amount)
