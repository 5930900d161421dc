"""The kinds of setting that a catalogue entry can have. Each makes a dataclass field, and a form field."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from django.utils.functional import Promise

Wording = str | Promise


class Input(Enum):
    NUMBER = auto()
    HOURS = auto()
    FLAG = auto()
    CHOICE = auto()
    DATE = auto()
    WEEKDAYS = auto()
    CELLS = auto()  # any shifts, duties and rests
    WORK = auto()  # any shifts and duties
    SHIFT = auto()
    FREE_REST = auto()  # a rest that the solver may place
    PERSON = auto()
    PEOPLE = auto()  # a group or a person
    STEPS = auto()  # days in a row, each allowing several cells
    ROTA = auto()  # days in a row, typed as codes
    STORED = auto()  # kept, but not edited
    LEAVE = auto()  # a kind of leave


REFERRING = frozenset(
    {
        Input.CELLS,
        Input.WORK,
        Input.SHIFT,
        Input.FREE_REST,
        Input.LEAVE,
        Input.PERSON,
        Input.PEOPLE,
        Input.STEPS,
        Input.ROTA,
    }
)


@dataclass(frozen=True)
class Setting:
    input: Input
    label: Wording
    low: float = 0
    high: float = 0
    optional: bool = False
    choices: Mapping[str, Wording] = field(default_factory=dict)
    help: Wording = ""
    period: str = ""  # for a setting that only one choice of the entry's `per` needs, that choice


def setting(default: Any, kind: Input, label: Wording, *, by_keyword: bool = False, **details: Any) -> Any:
    """A field of an entry. With `by_keyword`, it can come early in the form and move no other argument."""
    metadata = {"setting": Setting(kind, label, **details)}
    if by_keyword:
        return field(default=default, metadata=metadata, kw_only=True)
    return field(default=default, metadata=metadata)


def number(default: int | None, label: Wording, low: int, high: int, **details: Any) -> Any:
    return setting(default, Input.NUMBER, label, low=low, high=high, **details)
