"""The recovery mechanism, which turns a roster that violates hard rules into one that keeps them.

Chen and Zeng (2020, section 4.2) rely on one and leave it out of their paper, so this one is ours.
It seeks no lower penalty: it takes the first change that violates fewer hard rules.
"""

from solvers.jit import inline, lean
from solvers.papers.changes import SearchScratch, cost_at
from solvers.papers.repair_moves import (
    HARD_GAIN,
    NO_HARD_LOSS,
    repair_by_exchange,
    repair_by_recoding,
    repair_cover,
)
from solvers.papers.violations import NOBODY, PERSON, PLACE, list_violations
from solvers.tables.arrays import Tables
from solvers.tables.incremental import HARD, IncrementalScore
from solvers.tables.scoring import counter_score

REACH = 6  # days before a violation in which its cause is sought
# Changes priced for each cell, and in all. A starting roster is worth more than one of thousands of moves.
MOVE_EFFORT = (20, 100_000)
START_EFFORT = (1000, 1_000_000)


def effort(tables: Tables, at_start: bool = False) -> int:
    """How many changes one recovery may price before its roster is given up."""
    per_cell, most = START_EFFORT if at_start else MOVE_EFFORT
    return min(most, per_cell * tables.people * tables.days)


@lean
def recover(tables: Tables, scored: IncrementalScore, scratch: SearchScratch, tries: int) -> int:
    """Repairs hard violations, and returns how many it worked on.

    One that no change lessens is passed to a colleague.
    """
    stop, worked_on = scratch.tries[0] + tries, 0
    while scored.score[HARD] and scratch.tries[0] < stop:
        scratch.tries[0] += tables.people  # so that the effort runs out where there is nothing to try
        for index in range(list_violations(tables, scored, scratch, True)):
            if scratch.tries[0] >= stop:
                break
            person, place = scratch.violations[index, PERSON], scratch.violations[index, PLACE]
            if person == NOBODY:
                repair_cover(tables, scored, scratch, place, NO_HARD_LOSS)
            elif cost_at(tables, scored, person, place)[0] or _violates_a_total(tables, scored, person):
                violation = (person, place, REACH)
                if (
                    repair_by_exchange(tables, scored, scratch, violation, NO_HARD_LOSS, HARD_GAIN)
                    >= HARD_GAIN
                ):
                    repair_by_recoding(tables, scored, scratch, violation, HARD_GAIN)
            else:
                continue  # an earlier change has repaired it
            worked_on += 1
    return worked_on


@inline
def _violates_a_total(tables: Tables, scored: IncrementalScore, person: int) -> bool:
    counters, hard = tables.counters, 0
    for counter in range(counters.start[person], counters.start[person + 1]):
        hard += counter_score(counters, counter, scored.values[counter])[0]
    return hard > 0
