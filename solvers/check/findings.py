"""What the checker finds for one rule: its violations, and their sum without listing them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Waived = dict[tuple[int | None, int], int]  # by person and day


class RawViolation(NamedTuple):
    """One place where a rule is violated, before waivers are taken off.

    Attributes:
        person: The person's row; None for cover.
        days: The days to mark in the roster.
        charges: The amount as (day, amount) pairs, as in `Violation`.
        found: The count that is out of range.
        short: Whether that count is too low rather than too high.
        people: For cover, the rows of those who are on duty.
    """

    person: int | None
    days: tuple[int, ...]
    charges: tuple[tuple[int, int], ...]
    found: int = 0
    short: bool = False
    people: tuple[int, ...] = ()


class Findings(Iterator[RawViolation]):
    """A rule's violations. Each is only made when it is asked for, since there may be millions.

    Args:
        listing: The violations.
        people: The person of each row of `amounts`; None for cover.
        days: The day to which each column of `amounts` is charged.
        amounts: All the violations' charges, as [row, column].
        continues: Where a charge can belong to the same violation as the one in the column before it.
    """

    def __init__(
        self,
        listing: Iterator[RawViolation],
        people: Sequence[int | None],
        days: Sequence[int],
        amounts: NDArray[np.int64] | NDArray[np.bool_],
        continues: NDArray[np.bool_] | None = None,
    ) -> None:
        self._listing, self._people, self._days = listing, people, days
        self._amounts, self._continues = amounts, continues

    def __next__(self) -> RawViolation:
        return next(self._listing)

    def tally(self, waived: Waived) -> tuple[int, int]:
        """Returns the summed amount and the number of the violations.

        Args:
            waived: The amounts to take off, by person and day.
        """
        amounts = self._amounts
        if waived:
            amounts = amounts.astype(np.int64)
            rows = {person: row for row, person in enumerate(self._people)}
            columns = {day: column for column, day in enumerate(self._days)}
            for (person, day), amount in waived.items():
                if person in rows and day in columns:
                    place = rows[person], columns[day]
                    amounts[place] = max(0, amounts[place] - amount)
        count = int(np.count_nonzero(amounts))
        total = count if amounts.dtype == bool or not count else int(amounts.sum())
        if count and self._continues is not None:
            violation = np.cumsum(~self._continues)[amounts.ravel() > 0]
            count = 1 + int(np.count_nonzero(np.diff(violation)))
        return total, count
