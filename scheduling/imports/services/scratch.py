"""Makes database writes that are thrown away, for previews, without blocking other users."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, transaction

WRITTEN_TABLE = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "(\w+)"')
FOREIGN_KEY = re.compile(r' REFERENCES "\w+" \("\w+"\)(?: DEFERRABLE INITIALLY DEFERRED)?')


@contextmanager
def scratch_writes() -> Iterator[None]:
    """The block reads its own writes, and none of them is kept.

    PostgreSQL locks only the rows that are written, so a rollback is enough there. SQLite has one write
    lock for the whole database. There, a table is copied to a temporary table of the same name just before
    the block first writes to it. SQLite looks among the temporary tables first, and they are private to the
    connection, so the real database is only read. The rollback drops the copies.
    """
    database: Any = connections[DEFAULT_DB_ALIAS]
    with ExitStack() as stack:
        if database.vendor == "sqlite":
            database.ensure_connection()
            stack.callback(setattr, database, "transaction_mode", database.transaction_mode)
            database.transaction_mode = "DEFERRED"  # IMMEDIATE would take the write lock at once.
            stack.enter_context(database.execute_wrapper(_copy_before_writing))
        with transaction.atomic():
            yield
            transaction.set_rollback(True)


def _copy_before_writing(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    if written := WRITTEN_TABLE.match(sql):
        _copy_table(context["connection"].connection, written[1])
    return execute(sql, params, many, context)


def _copy_table(sqlite: Any, table: str) -> None:
    """Makes a temporary copy of a table with its indexes.

    Foreign keys are dropped, as they cannot point out of it.
    """
    if sqlite.execute("SELECT 1 FROM sqlite_temp_master WHERE name = ?", [table]).fetchall():
        return
    definitions = "SELECT sql FROM main.sqlite_master WHERE tbl_name = ? AND type = ? AND sql IS NOT NULL"
    [(definition,)] = sqlite.execute(definitions, [table, "table"]).fetchall()
    sqlite.execute(FOREIGN_KEY.sub("", definition).replace("CREATE TABLE", "CREATE TEMP TABLE", 1))
    for (index,) in sqlite.execute(definitions, [table, "index"]).fetchall():
        sqlite.execute(index.replace('INDEX "', 'INDEX temp."', 1))
    sqlite.execute(f'INSERT INTO temp."{table}" SELECT * FROM main."{table}"')
