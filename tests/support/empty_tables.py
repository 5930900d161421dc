"""A restore begins by migrating an empty database to the backup's release, which takes some six seconds."""

import sqlite3
from contextlib import closing


def remembering_empty_tables(migrate):
    """Runs each migration on empty tables once, and copies them from then on. Upgrades of data always run."""
    images = {}

    def migrate_from_a_copy(scratch, migrations):
        if scratch.introspection.table_names():
            migrate(scratch, migrations)
            return
        wanted = frozenset(migrations)
        if nearest := max((applied for applied in images if applied <= wanted), key=len, default=None):
            with closing(sqlite3.connect(":memory:")) as image:
                image.deserialize(images[nearest])
                image.backup(scratch.connection)
        if nearest != wanted:
            migrate(scratch, migrations)
            images[wanted] = scratch.connection.serialize()

    return migrate_from_a_copy
