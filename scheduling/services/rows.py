"""Saving and deleting the plain rows that describe a unit."""

from collections.abc import Iterable

from django.db import models, transaction

from scheduling.selectors.deletion import obstacles


class InUseError(Exception):
    """The row cannot be deleted. The message says what still needs it."""


@transaction.atomic
def save_row(row: models.Model, **related: Iterable[models.Model]) -> None:
    """Save a row together with its many-to-many relations."""
    row.save()
    for relation, others in related.items():
        getattr(row, relation).set(others)


@transaction.atomic
def delete_row(row: models.Model) -> None:
    if reasons := obstacles(row):
        raise InUseError("; ".join(reasons))
    row.delete()
