"""Lookups by which an id that is too large for the database matches no row.

Django sees to that for `pk=`, but not for `pk__in=` or for a foreign key, where SQLite's driver raises
OverflowError. With these lookups such an id is an invalid choice in any form, and a 404 in any URL.

They also pass a list of plain ids straight on. Django takes longer to prepare each than the query takes.
"""

from collections.abc import KeysView
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db.models import BigIntegerField, ForeignKey, IntegerField
from django.db.models.fields.related_lookups import RelatedExact, RelatedIn
from django.db.models.lookups import In
from django.utils.datastructures import OrderedSet


def _overflows(value: object) -> bool:
    return isinstance(value, int) and abs(value) > BigIntegerField.MAX_BIGINT


def _without_overflows(values: Any) -> Any:
    """Drops the ids that are too large from a list. A subquery or an expression stays as it is."""
    return [value for value in values if not _overflows(value)] if isinstance(values, list) else values


def _are_plain_ids(values: object) -> bool:
    return isinstance(values, list | set | KeysView | OrderedSet) and set(map(type, values)) == {int}


class _IdsIn(In):
    def get_prep_lookup(self) -> Any:
        return _without_overflows(list(self.rhs) if _are_plain_ids(self.rhs) else super().get_prep_lookup())

    def batch_process_rhs(self, compiler: Any, connection: Any, rhs: Any = None) -> Any:
        if _are_plain_ids(rhs):
            return ("%s",) * len(rhs), tuple(rhs)
        return super().batch_process_rhs(compiler, connection, rhs)


@IntegerField.register_lookup
class IntegerIn(_IdsIn):
    pass


@ForeignKey.register_lookup
class ForeignKeyIn(_IdsIn, RelatedIn):
    pass


@ForeignKey.register_lookup
class ForeignKeyExact(RelatedExact):
    def process_rhs(self, compiler: Any, connection: Any) -> Any:
        if _overflows(self.rhs):
            raise EmptyResultSet
        return super().process_rhs(compiler, connection)
