"""Converts plain data to dataclasses and back, checking it against their annotations."""

import dataclasses
import datetime as dt
import difflib
from collections.abc import Hashable
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import ConfigDict, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from solvers.errors import ProblemError

Record = TypeVar("Record")

CAUSES = {
    "missing": "this field is required",
    "tuple_type": "must be a list",
    "dataclass_type": "must be an object with fields",
    "string_type": "must be text, in quotes",
    "string_too_short": "must not be blank",
    "date_from_datetime_parsing": "must be a valid date, as YYYY-MM-DD",
}


def load_record(kind: type[Record], data: Any, place: str = "") -> Record:
    """Builds a dataclass from plain data.

    Args:
        kind: The dataclass.
        data: A dictionary of its fields.
        place: Where the data stands in its file, for error messages.

    Raises:
        ProblemError: Naming the first field that is not valid.
    """
    try:
        (record,) = _adapter(cast(Hashable, kind)).validate_python((data,))
    except ValidationError as error:
        raise ProblemError(_explain(kind, error.errors()[0], place)) from None
    return record


def dump_record(value: Any) -> Any:
    """Converts a record to plain data for JSON, leaving out fields that hold their default.

    Args:
        value: A dataclass, a list or tuple, a date, or a plain value.
    """
    if dataclasses.is_dataclass(value):
        held = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {field.name: dump_record(item) for field, item in held if item != field.default}
    if isinstance(value, tuple | list):
        return [dump_record(item) for item in value]
    return value.isoformat() if isinstance(value, dt.date) else value


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    # A dataclass takes its configuration from what holds it, hence the tuple.
    return TypeAdapter(tuple[kind], config=ConfigDict(extra="forbid", allow_inf_nan=False))


def _explain(kind: Any, error: ErrorDetails, place: str) -> str:
    for step in error["loc"][1:]:
        if isinstance(step, int):
            place += f"[{step}]"
        elif step.startswith("literal["):
            return f"{place}: must be roster, week, a number of days or a cycle, not {_shown(error['input'])}"
        else:
            place += f".{step[:60]}" if place else step[:60]
    if error["type"] == "unexpected_keyword_argument":
        known = [field.name for field in dataclasses.fields(kind)] if len(error["loc"]) == 2 else []
        near = difflib.get_close_matches(str(error["loc"][-1]), known, 1)
        return f"{place}: there is no such field" + (f"; did you mean {near[0]}?" if near else "")
    cause = CAUSES.get(error["type"]) or error["msg"].replace("Input should", "must").replace(
        "Tuple", "the list"
    )
    found = "" if isinstance(error["input"], dict | list | tuple) else f" (found {_shown(error['input'])})"
    return f"{place}: {cause}{found}"


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
