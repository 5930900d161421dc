"""The imaging centre of Chen and Zeng (2020): 16 technologists and ten demand settings."""

from scheduling.models.staff import Staff
from scheduling.models.units import Hospital, Unit
from scheduling.units.selectors.demand import DemandTable, DemandTarget, StaffingLevel
from scheduling.units.services.demand import set_demand
from scheduling.units.services.presets import apply_preset

TECHNOLOGISTS = 16

# The paper's Table 3: from Monday to Sunday, the subunit whose night needs a second person.
# The first setting, "------C", comes with the preset.
SECOND_AT_NIGHT = {
    2: "C-CCP--",
    3: "RRCP-RP",
    4: "RP--PPC",
    5: "CP-P-PR",
    6: "--CCP--",
    7: "CRRP-CP",
    8: "--CPCC-",
    9: "P-RCR-C",
    10: "-C-RPCR",
}


def load(hospital: Hospital) -> Unit:
    unit = hospital.units.create(name="Imaging centre")
    apply_preset(unit, "imaging_paper")
    Staff.objects.bulk_create(Staff(unit=unit, name=f"T{number + 1:02}") for number in range(TECHNOLOGISTS))
    duties = list(unit.duties.all())
    for number, week in SECOND_AT_NIGHT.items():
        table: DemandTable = {}
        for duty in duties:
            people = (2 if duty.code == f"{subunit}3" else 1 for subunit in week)
            table[DemandTarget(duty)] = {
                weekday: StaffingLevel(count, None, count) for weekday, count in enumerate(people)
            }
        set_demand(unit.demand_settings.create(name=f"Setting {number}"), table)
    return unit
