"""Checks a roster that was read against its sheet. No check knows how the reading was found."""

from collections.abc import Iterator

from scheduling.sheets.reading import left_out_checks, people_checks
from scheduling.sheets.reading.flaws import Flaw, ReadFacts
from scheduling.sheets.reading.found import FoundRoster, Hints

OF_ANY_ROSTER = (
    people_checks.people_look_like_people,
    people_checks.names_are_single,
    people_checks.codes_look_like_codes,
)
OF_NAMES_IN_CELLS = (
    people_checks.days_have_few_parts,
    people_checks.posts_hold_people,
    people_checks.posts_have_one_heading,
)
OF_NAMES_BESIDE_DAYS = (
    people_checks.rows_hold_shifts,
    people_checks.people_share_shifts,
    people_checks.idle_people_are_people,
    people_checks.no_better_names,
)
OF_ANY_GRID = (
    left_out_checks.no_row_is_lost,
    left_out_checks.nothing_is_before_the_days,
    left_out_checks.no_day_is_lost,
    left_out_checks.no_cell_is_lost,
    left_out_checks.most_cells_are_read,
)


def find_flaws(roster: FoundRoster, hints: Hints) -> Iterator[Flaw]:
    """The reasons to distrust a reading. Names and codes that the unit knows are above suspicion."""
    read = ReadFacts(roster, hints)
    of_layout = OF_NAMES_IN_CELLS if read.names_in_cells else OF_NAMES_BESIDE_DAYS
    for check in (*OF_ANY_ROSTER, *of_layout, *OF_ANY_GRID) if read.is_grid else OF_ANY_ROSTER:
        yield from check(read)


def find_flaw(roster: FoundRoster, hints: Hints) -> Flaw | None:
    return next(find_flaws(roster, hints), None)
