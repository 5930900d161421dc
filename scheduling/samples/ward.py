"""A made-up general ward with contracts, skills, limits, leave and wishes, for fourteen months."""

import datetime as dt
import random
from decimal import Decimal

from scheduling.catalogue import shares
from scheduling.catalogue.entries.fairness import EvenShare
from scheduling.catalogue.entries.people import Apart, NeverWork, WithMentor
from scheduling.catalogue.entries.weekends import WeekendRota
from scheduling.models.demand import HOLIDAY
from scheduling.models.periods import month_length
from scheduling.models.requests import Request
from scheduling.models.staff import Staff
from scheduling.models.units import Hospital, Unit
from scheduling.planning.selectors.problem import build_problem, period_staff
from scheduling.planning.services.runs import RunOptions, create_run
from scheduling.units.selectors.demand import DemandTable, DemandTarget, StaffingLevel, When
from scheduling.units.selectors.vocabulary import ref_of
from scheduling.units.services.demand import set_demand
from scheduling.units.services.leave_hours import fix_leave_hours
from scheduling.units.services.presets import apply_preset
from scheduling.units.services.rules import add_rule
from scheduling.units.services.workloads import set_patient_counts

NURSES, SENIORS, TRAINEES = 25, 8, 2
PART_TIME = {18: 32, 19: 24, 20: 20, 21: 20}  # hours a week, by the nurse's number
LEAVER, JOINER = 22, 23
MONTHS, WISHES_A_MONTH = 14, 16
LEAVE_EVERY_WEEKS = 12
WEDNESDAY = 2
RUN_SECONDS = 3  # Short, because a visitor's first run may have to wait behind it.

# For each shift: minimum, ideal and maximum on weekdays, then at weekends and on holidays.
DEMAND = {
    "D": (StaffingLevel(4, 6, 9), StaffingLevel(3, 4, 4)),
    "E": (StaffingLevel(3, 4, 6), StaffingLevel(3, 3, 3)),
    "N": (StaffingLevel(2, 3, 3), StaffingLevel(2, 3, 3)),
}
PATIENTS = {"D": (24, 18), "H": (30, 30), "E": (20, 16), "N": (12, 12)}


def load(hospital: Hospital, first_month: dt.date) -> Unit:
    unit = hospital.units.create(name="Ward 1, general medicine")
    apply_preset(unit, "three_shift")
    _add_high_dependency_bay(unit)
    nurses = _add_nurses(unit, first_month)
    _set_demand(unit)
    _add_rules(unit, nurses, first_month)
    Request.objects.bulk_create([*_leave(unit, nurses, first_month), *_wishes(unit, nurses, first_month)])
    fix_leave_hours([nurse.pk for nurse in nurses.values()], dt.date.min, dt.date.max)
    return unit


def queue_roster(unit: Unit, month: dt.date) -> None:
    """Queues a month's roster for a worker to make and publish, so that the site starts without waiting."""
    days, demand = month_length(month), unit.demand_settings.get()
    staff = period_staff(unit, month, days)
    problem = build_problem(unit, month, days, demand, staff)
    options = RunOptions(time_limit=RUN_SECONDS)
    create_run(unit, problem, staff, by=None, options=options, demand=demand, kind="sample_run")


def _add_high_dependency_bay(unit: Unit) -> None:
    unit.duties.filter(code__in=DEMAND).update(subunit=unit.subunits.create(code="W", name="Main ward"))
    unit.duties.filter(code="D").update(name="Day on the main ward")
    bay = unit.subunits.create(code="HD", name="High-dependency bay")
    unit.duties.create(code="H", name="Day in the bay", shift=unit.shifts.get(code="D"), subunit=bay)
    set_patient_counts(unit, {duty: PATIENTS[duty.code] for duty in unit.duties.filter(code__in=PATIENTS)})


def _add_nurses(unit: Unit, first_month: dt.date) -> dict[int, Staff]:
    third_month = _months(first_month)[2]
    nurses = {number: Staff(unit=unit, name=f"Nurse {number:02}") for number in range(1, NURSES + 1)}
    for number, hours in PART_TIME.items():
        nurses[number].contract_hours = Decimal(hours)
    nurses[LEAVER].left, nurses[JOINER].joined = third_month.replace(day=12), third_month.replace(day=20)
    everyone = Staff.objects.bulk_create(nurses.values())
    unit.groups.get(is_senior=True).members.set(everyone[:SENIORS])
    unit.groups.get(is_senior=False).members.set(everyone[-TRAINEES:])
    unit.subunits.get(code="W").staff.set(everyone[-2 * TRAINEES :])
    nurses[17].limits.create(shift=unit.shifts.get(is_night=True))
    nurses[19].limits.create(weekdays=[WEDNESDAY])
    return nurses


def _set_demand(unit: Unit) -> None:
    seniors, trainees = unit.groups.get(is_senior=True), unit.groups.get(is_senior=False)
    every_day: list[When] = list(range(7))
    table: DemandTable = {
        DemandTarget(unit.duties.get(code="H")): dict.fromkeys(every_day, StaffingLevel(1, None, 1))
    }
    for shift in unit.shifts.filter(code__in=DEMAND):
        weekday, weekend = DEMAND[shift.code]
        table[DemandTarget(shift, trainees, group_excluded=True)] = {
            day: weekday if day < 5 else weekend for day in range(HOLIDAY + 1)
        }
        table[DemandTarget(shift, seniors)] = dict.fromkeys(every_day, StaffingLevel(1))
    setting = unit.demand_settings.get()
    setting.lines.all().delete()
    set_demand(setting, table)


def _add_rules(unit: Unit, nurses: dict[int, Staff], first_month: dt.date) -> None:
    seniors, trainees = unit.groups.get(is_senior=True), unit.groups.get(is_senior=False)
    add_rule(unit, NeverWork(), group=trainees)
    add_rule(unit, WithMentor(ref_of(seniors)), group=trainees)
    add_rule(unit, Apart(ref_of(nurses[9]), ref_of(nurses[10])), 10)
    add_rule(unit, WeekendRota(2, first_month.isoformat()), person=nurses[20])
    add_rule(unit, EvenShare(shares.WORKLOAD, margin=2), 1)


def _leave(unit: Unit, nurses: dict[int, Staff], first_month: dt.date) -> list[Request]:
    """Weeks of leave, Monday to Friday, with two or three people away in any week and never two seniors."""
    annual = unit.rest_kinds.get(code="AL")
    monday = first_month - dt.timedelta(first_month.weekday())
    requests = []
    for week in range(MONTHS * 30 // 7):
        first, last = monday + dt.timedelta(weeks=week), monday + dt.timedelta(4, weeks=week)
        requests += [
            Request(
                staff=nurse, first_day=first, last_day=last, kind=Request.Kind.LEAVE, rest=annual, must=True
            )
            for number, nurse in nurses.items()
            if (5 * number - week) % LEAVE_EVERY_WEEKS == 0
            and nurse.employed_on(first)
            and nurse.employed_on(last)
        ]
    return requests


def _wishes(unit: Unit, nurses: dict[int, Staff], first_month: dt.date) -> list[Request]:
    rng = random.Random(1)
    day_shift, night = unit.shifts.get(code="D"), unit.shifts.get(is_night=True)
    wishes = [(Request.Kind.OFF, None)] * 2 + [(Request.Kind.WANT, day_shift), (Request.Kind.AVOID, night)]
    away = {(leave.staff, day) for leave in _leave(unit, nurses, first_month) for day in leave.days()}
    requests = []
    for month in _months(first_month):
        for nurse in rng.sample(list(nurses.values()), WISHES_A_MONTH):
            day, (kind, shift) = month.replace(day=rng.randint(1, month_length(month))), rng.choice(wishes)
            if nurse.employed_on(day) and (nurse, day) not in away:
                requests.append(Request(staff=nurse, first_day=day, last_day=day, kind=kind, shift=shift))
    return requests


def _months(first_month: dt.date) -> list[dt.date]:
    months = [first_month]
    while len(months) < MONTHS:
        months.append(months[-1] + dt.timedelta(month_length(months[-1])))
    return months
