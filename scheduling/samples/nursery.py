"""The special care nursery of Ramli, Abd Rahman and Rohim (2019): 39 nurses. The split by grade is ours."""

from scheduling.models.staff import Staff
from scheduling.models.units import Hospital, Unit
from scheduling.units.services.presets import apply_preset

SENIORS, JUNIORS = 15, 24


def load(hospital: Hospital) -> Unit:
    unit = hospital.units.create(name="Special care nursery")
    apply_preset(unit, "nursery_paper")
    for group in unit.groups.all():
        letter, count = ("S", SENIORS) if group.is_senior else ("J", JUNIORS)
        people = (Staff(unit=unit, name=f"{letter}{number + 1:02}") for number in range(count))
        group.members.set(Staff.objects.bulk_create(people))
    return unit
