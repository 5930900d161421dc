"""Filling a new unit from a preset."""

import datetime as dt
from collections import defaultdict

from django.db import transaction

from scheduling.catalogue.presets import PRESETS, SENIOR, Preset
from scheduling.models.staff import Group
from scheduling.models.units import Duty, Shift, Unit
from scheduling.units.selectors.demand import DemandTable, DemandTarget, StaffingLevel
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.demand import set_demand
from scheduling.units.services.rules import add_rule
from scheduling.units.services.shifts import usually_placed


@transaction.atomic
def apply_preset(unit: Unit, key: str) -> None:
    """Fills an empty unit from a preset. Afterwards it needs only its staff."""
    preset = PRESETS[key]
    if preset.unit:
        Unit.objects.filter(pk=unit.pk).update(**preset.unit)
        unit.refresh_from_db(fields=list(preset.unit))
    shifts = _add_shifts(unit, preset)
    duties = _add_duties(unit, preset, shifts)
    rests = {
        plan.code: unit.rest_kinds.create(
            code=plan.code, name=str(plan.name), minutes=round(plan.hours * 60), fixed=plan.fixed
        )
        for plan in preset.rests
    }
    groups = {
        key: unit.groups.create(name=str(name), is_senior=key == SENIOR)
        for key, name in preset.groups.items()
    }
    _add_demand(unit, preset, {**shifts, **duties}, groups)
    refs = {key: ref_of(row) for rows in (shifts, rests, groups) for key, row in rows.items()}
    for plan in preset.rules(refs):
        add_rule(unit, plan.entry, plan.weight, name=str(plan.name))


def _add_shifts(unit: Unit, preset: Preset) -> dict[str, Shift]:
    return {
        plan.code: unit.shifts.create(
            code=plan.code,
            name=str(plan.name),
            start=dt.time(plan.hour % 24),
            day_offset=plan.hour // 24,
            minutes=round(plan.hours * 60),
            is_night=plan.night,
            kind=plan.kind,
        )
        for plan in preset.shifts
    }


def _add_duties(unit: Unit, preset: Preset, shifts: dict[str, Shift]) -> dict[str, Duty]:
    subunits = {
        code: unit.subunits.create(code=code, name=str(name)) for code, name in preset.subunits.items()
    }
    duties = {
        plan.code: unit.duties.create(
            code=plan.code, shift=shifts[plan.shift], subunit=subunits[plan.subunit], workload=plan.workload
        )
        for plan in preset.duties
    }
    return duties | {
        code: unit.duties.create(code=code, shift=shift, placed=usually_placed(shift))
        for code, shift in shifts.items()
        if all(plan.shift != code for plan in preset.duties)
    }


def _add_demand(unit: Unit, preset: Preset, work: dict[str, Duty | Shift], groups: dict[str, Group]) -> None:
    table: DemandTable = defaultdict(dict)
    for plan in preset.demand:
        need = DemandTarget(work[plan.work], groups[plan.group] if plan.group else None)
        table[need].update(
            dict.fromkeys(plan.weekdays, StaffingLevel(plan.minimum, plan.ideal, plan.maximum))
        )
    set_demand(unit.demand_settings.create(name=str(preset.demand_name)), table)
