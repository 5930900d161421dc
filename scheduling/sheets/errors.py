"""The errors raised when a spreadsheet cannot be read."""

from collections.abc import Sequence
from typing import Literal

from solvers.errors import ProblemError

Topic = Literal["sheet", "start", "order", "columns"]


class SheetError(ProblemError):
    """A fault in a spreadsheet. The message names the place and says how to mend it."""


class NoRosterError(SheetError):
    """Nothing in the file looks like a roster."""


class AmbiguityError(SheetError):
    """The file can be read in more than one way, and an answer on `topic` would settle it."""

    def __init__(self, message: str, topic: Topic, options: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.topic = topic
        self.options = tuple(options)
