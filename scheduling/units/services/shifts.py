"""Shifts and subunits, with the duties that join them."""

from collections.abc import Collection, Iterable
from itertools import count

from scheduling.catalogue.entries.hours import NoSpareStandby
from scheduling.models.units import CODE_LENGTH, Duty, Shift, Subunit, Unit
from scheduling.units.selectors.codes import cell_codes
from scheduling.units.services.combinations import place_standby, reorder_combinations
from scheduling.units.services.rows import refusing_duplicates
from scheduling.units.services.rules import add_rule


@refusing_duplicates()
def save_shift(
    shift: Shift, subunits: Iterable[Subunit] = (), beside: Collection[Duty | None] | None = None
) -> None:
    """Saves a shift. A new one gets a duty in each of these subunits, or else one duty with its own code.

    For standby, `beside` are the duties beside which a run may put it, with None for a day off.
    """
    stored = Shift.objects.filter(pk=shift.pk).first()
    shift.save()
    if stored is None:
        places: list[Subunit | None] = [*subunits]
        for subunit in places or [None]:
            _add_duty(shift, subunit)
    elif shift.code.casefold() not in cell_codes(shift.unit) - {stored.code.casefold()}:
        shift.duties.filter(code=stored.code).update(code=shift.code)
    if stored and stored.kind != shift.kind:
        shift.duties.update(placed=usually_placed(shift))
    if shift.kind == Shift.Kind.STANDBY and not (stored and stored.kind == shift.kind):
        _add_rule_against_spare_standby(shift.unit)
    reorder_combinations(shift.duties.all())
    if beside is not None:
        place_standby(shift, beside)


@refusing_duplicates()
def save_duty(duty: Duty) -> None:
    duty.save()
    reorder_combinations([duty])


@refusing_duplicates()
def save_subunit(subunit: Subunit, shifts: Iterable[Shift] = ()) -> None:
    subunit.save()
    for shift in shifts:
        _add_duty(shift, subunit)


def _add_rule_against_spare_standby(unit: Unit) -> None:
    if not unit.rules.filter(kind=NoSpareStandby.kind).exists():
        add_rule(unit, NoSpareStandby(), NoSpareStandby.usual_weight)


def _add_duty(shift: Shift, subunit: Subunit | None) -> None:
    stem = (f"{subunit.code}{shift.code}" if subunit else shift.code)[: CODE_LENGTH - 3]
    taken = cell_codes(shift.unit)
    candidates = (f"{stem}{number}" if number > 1 else stem for number in count(1))
    code = next(code for code in candidates if code.casefold() not in taken)
    Duty.objects.create(
        unit=shift.unit, code=code, shift=shift, subunit=subunit, placed=usually_placed(shift)
    )


def usually_placed(shift: Shift) -> Duty.Placed:
    return Duty.Placed.BY_HAND if shift.kind == Shift.Kind.OTHER else Duty.Placed.WITH_DEMAND
