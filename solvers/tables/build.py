"""From a problem to its tables."""

from solvers.errors import ProblemError
from solvers.problem import Problem
from solvers.tables.arrays import Tables
from solvers.tables.automata import pack_automata
from solvers.tables.cells import is_linear, pack_cells
from solvers.tables.counters import pack_counters
from solvers.tables.covers import pack_covers
from solvers.tables.terms import Terms

MOST_THOUSANDTHS = 2**62


def lower(problem: Problem) -> Tables:
    return pack(Terms(problem))


def pack(terms: Terms) -> Tables:
    problem = terms.problem
    if _worst_penalty(terms) > MOST_THOUSANDTHS:
        raise ProblemError(
            "rules: the weights and limits are so large that a penalty could overflow; lower them"
        )
    automata, leftovers = pack_automata(terms)
    tallies = [tally for tally in terms.tallies if not is_linear(tally)]
    return Tables(
        people=len(problem.staff),
        days=problem.days,
        codes=len(problem.codes),
        first_duty=problem.first_duty,
        cells=pack_cells(terms),
        covers=pack_covers(terms),
        counters=pack_counters(terms, tallies + leftovers),
        automata=automata,
    )


def _worst_penalty(terms: Terms) -> int:
    days = terms.problem.days
    meters = {tally.meter for tally in terms.tallies}
    largest = {meter: int(meter.sizes.max()) if meter else 1 for meter in meters}
    return (
        sum(term.rule.price * len(term.people) * len(term.days) for term in terms.unwanted)
        + sum(term.rule.price * max(term.low, len(term.people)) for term in terms.headcounts)
        + sum(term.rule.price * max(term.low, days * largest[term.meter]) for term in terms.tallies)
        + sum(term.rule.price * term.amount * len(term.people) * days for term in terms.sequences)
    )
