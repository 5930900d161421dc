"""Picks beside the rosters of their period: what has changed since a draft, and what was published."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from scheduling.catalogue.chosen import source_of
from scheduling.catalogue.vocabulary import reference
from scheduling.codes.meanings import Meaning, meanings
from scheduling.codes.picks import allowed_cells, picks_in
from scheduling.models.picks import Pick, PickWindow
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.units.selectors.published import problem_of, published_rosters
from solvers.problem import Mask, Problem


class Outcome(NamedTuple):
    pick: Pick
    given: Meaning | None  # None if the person has no row in the roster
    is_kept: bool
    has_lapsed: bool  # Leave, a loan or a limit overtook it, before the run or since.


def people_with_other_picks(draft: Roster) -> int:
    """How many of the draft's people now have other picks than it was made with."""
    problem = problem_of(draft)
    positions = dict(draft.rows.exclude(staff=None).values_list("staff", "position"))
    stored = Pick.objects.filter(
        window__unit=draft.unit_id, date__range=(draft.start, draft.end), staff__in=list(positions)
    )
    allowed = allowed_cells(problem)
    now = {
        (positions[pick.staff_id], problem.day_of(pick.date), pick.shift_id)
        for pick in stored.select_related("shift")
        if _could_be_given(problem, allowed[positions[pick.staff_id], problem.day_of(pick.date)], pick)
    }
    return len({position for position, _day, _shift in now ^ {pick[:3] for pick in picks_in(problem)}})


def outcomes_of(window: PickWindow, staff: Staff) -> list[Outcome]:
    """What the published rosters have on the days that the person picked."""
    picks = list(window.picks.filter(staff=staff).select_related("shift"))
    rosters = published_rosters(window.unit, window.start, window.end)
    return [outcome for roster in rosters for outcome in _outcomes_in(roster, staff, picks)]


def _outcomes_in(roster: Roster, staff: Staff, picks: list[Pick]) -> Iterator[Outcome]:
    problem, row = problem_of(roster), roster.rows.filter(staff=staff).first()
    known, allowed = meanings(problem), allowed_cells(problem)
    for pick in (pick for pick in picks if _is_during(roster, pick.date)):
        if row is None:
            yield Outcome(pick, None, False, False)
            continue
        day = problem.day_of(pick.date)
        code = row.codes[day]
        is_kept = bool(_codes_of(problem, pick)[problem.code_index[code]])
        is_open = code not in problem.fixed_rests and _could_be_given(
            problem, allowed[row.position, day], pick
        )
        yield Outcome(pick, known[code], is_kept, not (is_kept or is_open))


def _is_during(roster: Roster, date: dt.date) -> bool:
    return roster.start <= date <= roster.end


def _could_be_given(problem: Problem, allowed: Mask, pick: Pick) -> bool:
    return bool((allowed & _codes_of(problem, pick)).any())


def _codes_of(problem: Problem, pick: Pick) -> Mask:
    """The roster's codes for the picked shift, which may have been renamed since."""
    source, ref = source_of(problem), reference("shift", pick.shift_id)
    if source and ref in source.cells:
        return problem.cells(source.cells[ref].words)
    return problem.cells(tuple(duty.code for duty in problem.duties if duty.shift == pick.shift.code))
