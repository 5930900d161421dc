"""The greedy search of Chen and Zeng (2020, section 4.2 and Fig. 6)."""

from solvers.jit import lean
from solvers.papers.changes import NO_CHANGE, SearchScratch
from solvers.papers.repair_moves import ANY_GAIN, NO_LOSS, THE_BEST, repair_by_exchange, repair_cover
from solvers.papers.violations import NOBODY, list_violations, take_heaviest
from solvers.tables.arrays import Tables
from solvers.tables.incremental import IncrementalScore

REACH = 3  # days before a violation's last at which an exchange may begin
MOST_VIOLATIONS = 4  # looked at in one search


@lean
def greedy_search(tables: Tables, scored: IncrementalScore, scratch: SearchScratch) -> None:
    """Repairs the heaviest violation that it can, by the best exchange with a colleague around it.

    One that can only be handed to a colleague at the same weight is handed on, and the next is looked at.
    """
    count = list_violations(tables, scored, scratch, False)
    for _ in range(min(count, MOST_VIOLATIONS)):
        person, place = take_heaviest(scratch, count)
        if person == NOBODY:
            change = repair_cover(tables, scored, scratch, place, ANY_GAIN)
        else:
            change = repair_by_exchange(tables, scored, scratch, (person, place, REACH), NO_LOSS, THE_BEST)
        if change < NO_CHANGE:
            return
