"""The three branches of Chen, Huang, Chiang and Chen (2020), pooled, with the paper's scenarios."""

import datetime as dt

from scheduling.models.pools import Pool, PoolMember
from scheduling.models.staff import Group
from scheduling.models.units import Hospital
from scheduling.units.services.from_problem import create_unit_from_problem
from solvers.problem import Duty, Person, Problem, Shift
from solvers.rules import Cover, Pattern, Stretch

# Table 2: monthly patients, patients per group per day, staff per day. The head counts are Table 4's last.
BRANCHES = {"A": (2233, 60, 15, 40), "B": (1718, 48, 12, 23), "C": (1288, 36, 9, 17)}
POOL = 80
SHIFTS = (
    Shift("D", 480, "Day", "08:00"),
    Shift("E", 480, "Evening", "16:00"),
    Shift("N", 480, "Night", "00:00", day_offset=1),
)
RULES = (
    Stretch(label="A day off in every seven", of=("work",), max=6),
    Pattern(label="No day shift after an evening", sequence=(("E",), ("D",))),
    Pattern(label="No day or evening shift after a night", sequence=(("N",), ("D", "E"))),
    Stretch(label="Four days off in a row", of=("off",), max=3, weight=0.02),
)
DISLIKED = (  # Table 1
    ("Day, then evening", "D E", 0.05),
    ("Day, then night", "D N", 0.05),
    ("Evening, then night", "E N", 0.04),
    ("A lone day shift", "off D off", 0.17),
    ("A lone evening shift", "off E off", 0.15),
    ("A lone night shift", "off N off", 0.27),
    ("Night, a day off, then day", "N off D", 0.25),
)
SIZE_SCENARIOS = ((15, 15, 9), (12, 12, 12), (15, 9, 9))
SENIOR_EVERY = 4
UNWILLING_EVERY = 5


def branch_problem(branch: str, start: dt.date, days: int) -> Problem:
    *_, staff_per_day, heads = BRANCHES[branch]
    each_shift = staff_per_day // len(SHIFTS)
    covers = (Cover(label="Staffing", of=(shift.code,), min=each_shift, max=each_shift) for shift in SHIFTS)
    patterns = (
        Pattern(label=label, sequence=tuple((code,) for code in codes.split()), weight=weight)
        for label, codes, weight in DISLIKED
    )
    return Problem(
        name=f"Radiology branch {branch}",
        start=start,
        days=days,
        shifts=SHIFTS,
        duties=tuple(Duty(shift.code, shift.code) for shift in SHIFTS),
        staff=tuple(Person(f"{branch}{number:02}") for number in range(1, heads + 1)),
        rules=(*covers, *RULES, *patterns),
    )


def load(hospital: Hospital) -> Pool:
    pool = Pool.objects.create(name="Radiology, three branches")
    members = [_join(pool, hospital, branch) for branch in BRANCHES]
    for sizes in SIZE_SCENARIOS:
        pairs = zip(members, sizes, strict=True)
        changed = {str(member.unit_id): size for member, size in pairs if size != member.staff_per_day}
        pool.scenarios.create(name="Sizes " + "/".join(map(str, sizes)), total=POOL, sizes=changed)
    pool.scenarios.create(name="Totals 50 to 80", total=POOL, other_totals=[50, 60, 70, 80])
    return pool


def _join(pool: Pool, hospital: Hospital, branch: str) -> PoolMember:
    """Creates a branch and adds it to the pool.

    The paper has no seniors or unwilling staff, so ours are made up.
    """
    unit = create_unit_from_problem(branch_problem(branch, hospital.today(), 28), hospital)
    unit.default_start = unit.default_days = None
    unit.follows_hospital_holidays = True
    unit.save()
    staff = list(unit.staff.all())
    Group.objects.create(unit=unit, name="Senior", is_senior=True).members.set(staff[::SENIOR_EVERY])
    unit.staff.filter(pk__in=[person.pk for person in staff[1::UNWILLING_EVERY]]).update(
        willing_to_move=False
    )
    patients, per_group, staff_per_day, _ = BRANCHES[branch]
    return pool.members.create(
        unit=unit,
        monthly_patients=patients,
        patients_per_group_day=per_group,
        staff_per_day=staff_per_day,
        least_seniors=staff_per_day // 3 + 2,
    )
