"""Access checks.

An administrator manages every unit, a head nurse her own, and staff see only their own data.
"""

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from scheduling.models.staff import Staff
from scheduling.models.units import Hospital, Unit

Visitor = User | AnonymousUser


def is_administrator(user: Visitor) -> bool:
    return user.is_active and user.is_superuser


def require_administrator(user: Visitor) -> None:
    if not is_administrator(user):
        raise PermissionDenied


def managed_units(user: Visitor) -> QuerySet[Unit]:
    units = Unit.objects.select_related("hospital")
    if is_administrator(user):
        return units
    return units.filter(head_nurses=user.pk) if user.is_active else units.none()


def managed_unit_or_404(user: Visitor, unit_id: int) -> Unit:
    """Returns a unit that the user manages. Any other unit gives the same 404 as one that does not exist."""
    return get_object_or_404(managed_units(user), pk=unit_id)


def managed_hospitals(user: Visitor) -> QuerySet[Hospital]:
    """The hospitals in which this user may open a unit."""
    if is_administrator(user):
        return Hospital.objects.all()
    return Hospital.objects.filter(pk__in=managed_units(user).values("hospital"))


def require_manager(user: Visitor) -> User:
    """Admit administrators, and the head nurse of any unit."""
    if isinstance(user, AnonymousUser) or not (is_administrator(user) or managed_units(user).exists()):
        raise PermissionDenied
    return user


def possible_head_nurses(unit: Unit) -> QuerySet[User]:
    """The users who may be chosen as the unit's head nurses.

    They are its present head nurses, and every active user except administrators and other units' staff.
    """
    free = Q(is_active=True, is_superuser=False) & (Q(staff=None) | Q(staff__unit=unit))
    return User.objects.filter(free | Q(pk__in=unit.head_nurses.all())).order_by("username")


def own_staff(user: Visitor) -> Staff | None:
    """The user's own staff record, or None.

    Someone who has left has none from the day after their last day.
    """
    if not user.is_active:
        return None
    staff = Staff.objects.select_related("unit__hospital").filter(user=user.pk).first()
    return None if staff is None or has_left(staff) else staff


def own_staff_or_404(user: Visitor) -> Staff:
    staff = own_staff(user)
    if staff is None:
        raise Http404
    return staff


def has_left(staff: Staff) -> bool:
    return staff.left is not None and staff.left < staff.unit.hospital.today()
