"""Giving and taking away roles in a unit. Every change is written in the unit's audit trail."""

from collections.abc import Iterable

from django.contrib.auth.models import User

from scheduling.audit.services import log_action
from scheduling.models.units import Unit

# Each role, as its field of a unit and of a user.
ROLES = {"head_nurses": "headed_units", "approvers": "approved_units", "readers": "read_units"}


def set_holders(unit: Unit, role: str, users: Iterable[User], by: User | None) -> None:
    held, wanted = set(getattr(unit, role).all()), set(users)
    for user in sorted(held ^ wanted, key=lambda each: each.pk):
        _change(unit, role, user, user in wanted, by)


def set_units(user: User, role: str, units: Iterable[Unit], by: User | None) -> None:
    held, wanted = set(getattr(user, ROLES[role]).all()), set(units)
    for unit in sorted(held ^ wanted, key=lambda each: each.pk):
        _change(unit, role, user, unit in wanted, by)


def _change(unit: Unit, role: str, user: User, is_given: bool, by: User | None) -> None:
    holders = getattr(unit, role)
    if is_given:
        holders.add(user)
    else:
        holders.remove(user)
    log_action(unit, f"{role}_added" if is_given else f"{role}_removed", by, login=user)
