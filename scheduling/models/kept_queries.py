"""For the queries that every page makes. Django takes far longer to write them than the database to answer.

Only the SQL is kept, never an answer. `build` makes the query, and `varies_with` must hold every value that
it depends on.
"""

from collections.abc import Callable, Hashable
from typing import Any

from django.db import connection
from django.db.models import QuerySet

MOST_KEPT = 5000

_kept: dict[Hashable, tuple[str, tuple[Any, ...]]] = {}


def rows(build: Callable[[], QuerySet[Any, Any]], *varies_with: Hashable) -> list[tuple[Any, ...]]:
    """The rows of a `values_list`, as the database gives them: on SQLite, true is 1."""
    return _answer((build.__code__, *varies_with), build)


def count(build: Callable[[], QuerySet[Any, Any]], *varies_with: Hashable) -> int:
    """For queries that find few rows, since it reads the id of each."""
    return len(_answer((build.__code__, *varies_with), lambda: build().order_by().values_list("pk")))


def _answer(key: Hashable, build: Callable[[], QuerySet[Any, Any]]) -> list[tuple[Any, ...]]:
    if (query := _kept.get(key)) is None:
        if len(_kept) >= MOST_KEPT:
            _kept.clear()
        query = _kept[key] = build().query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(*query)
        return list(cursor.fetchall())
