"""Writing thousands of rows while the database is locked for as short a time as possible.

Django's `bulk_create` and `bulk_update` spend most of their time building SQL for each value, and on SQLite
every other ward waits meanwhile. These send one prepared statement, and run no `save` method or signal.
Rows are dictionaries by attribute name, such as `staff_id`.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models

Row = Mapping[str, Any]
DELETED_AT_ONCE = 900  # Older versions of SQLite take at most 999 values in a statement.


def insert_rows(model: type[models.Model], rows: Sequence[Row]) -> None:
    """Inserts rows. Each must give every field but the primary key, since no defaults are filled in."""
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    columns = ", ".join(_quoted(field.column) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    _execute(f"INSERT INTO {_quoted(model._meta.db_table)} ({columns}) VALUES ({marks})", fields, rows)


def update_rows(model: type[models.Model], rows: Sequence[Row]) -> None:
    """Updates rows. Each gives its `id` and its new values, and all must give the same fields."""
    if not rows:
        return
    by_name = {field.attname: field for field in model._meta.concrete_fields}
    fields = [by_name[name] for name in rows[0] if name != "id"]
    settings = ", ".join(f"{_quoted(field.column)} = %s" for field in fields)
    sql = f"UPDATE {_quoted(model._meta.db_table)} SET {settings} WHERE id = %s"
    _execute(sql, [*fields, by_name["id"]], rows)


def delete_rows(model: type[models.Model], ids: Sequence[int]) -> None:
    for start in range(0, len(ids), DELETED_AT_ONCE):
        model._base_manager.filter(pk__in=ids[start : start + DELETED_AT_ONCE]).delete()


def _execute(sql: str, fields: Sequence[models.Field], rows: Sequence[Row]) -> None:
    if rows:
        with connection.cursor() as cursor:
            cursor.executemany(sql, list(zip(*(_column(field, rows) for field in fields), strict=True)))


def _column(field: models.Field, rows: Sequence[Row]) -> Iterator[Any]:
    """The field's values as the database takes them. Most repeat, so each is converted only once."""
    database = connections[DEFAULT_DB_ALIAS]
    values = [row[field.attname] for row in rows]
    if isinstance(field, models.JSONField):
        return (field.get_db_prep_save(value, database) for value in values)
    converted = {value: field.get_db_prep_save(value, database) for value in set(values)}
    return (converted[value] for value in values)


def _quoted(name: str | None) -> str:
    return connection.ops.quote_name(str(name))
