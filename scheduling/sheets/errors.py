"""The errors raised when a spreadsheet cannot be read."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from solvers.errors import ProblemError

if TYPE_CHECKING:
    from scheduling.sheets.page import Page
    from scheduling.sheets.reading.found import FoundRoster

Topic = Literal["sheet", "start", "order", "columns", "reading"]


class SheetError(ProblemError):
    """A fault in a spreadsheet. The message names the place and says how to mend it."""

    page: "Page | None" = None
    cell: tuple[int, int] | None = None  # the row and column on `page`, which may be turned


class NoRosterError(SheetError):
    """Nothing in the file looks like a roster."""


class AmbiguityError(SheetError):
    """The file can be read in more than one way, and an answer on `topic` would settle it."""

    def __init__(self, message: str, topic: Topic, options: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.topic = topic
        self.options = tuple(options)


class DoubtfulReadingError(AmbiguityError):
    """No one reading of a sheet can be trusted.

    `readings` are the plausible ones, perhaps none, each with a few words that tell it from the others.
    `Hints.reading` picks one by its index. `cell` is the row and column on `page`, which may be turned.
    """

    def __init__(
        self,
        message: str,
        page: "Page",
        cell: tuple[int, int] | None = None,
        readings: Sequence[tuple[str, "FoundRoster"]] = (),
    ) -> None:
        super().__init__(message, "reading", [words for words, _roster in readings])
        self.page = page
        self.cell = cell
        self.readings = list(readings)
