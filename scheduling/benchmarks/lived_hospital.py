"""Fills a scratch database with units of several kinds, their published rosters, and what then happened.

Nothing is solved. Each day's shifts are dealt to those who have had the fewest, with some left unfilled and
some added, so the rosters have the size and the gaps of real ones and keep no other rule.
"""

import datetime as dt
import random
from collections.abc import Iterator, Sequence

from django.db import transaction
from django.utils import timezone

from scheduling.codes.meanings import meanings
from scheduling.models.actuals import Actual, PayTag
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.models.units import Hospital, Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.needs.figures import figures_of
from scheduling.rosters.needs.plan import Plan
from scheduling.rosters.selectors.needs import count_needs
from scheduling.rosters.services.drafts import create_roster
from scheduling.units.services.presets import apply_preset
from solvers.formats.roster_file import grid_from_rows
from solvers.problem import OFF, Problem

PRESETS = (
    "acute_england",
    "three_shift",
    "medical_surgical_us",
    "imaging_taiwan",
    "doctors_england",
    "nursery",
)
STAFF, BANK_STAFF, PERIOD = 30, 40, 28
# The shares of shifts that are left unfilled or doubled, and of past shifts that were worked otherwise.
UNFILLED, DOUBLED, STAYED_ON, WENT_HOME = 0.06, 0.06, 0.03, 0.005
BANK_DAYS = 0.15  # the share of days on which a unit has somebody from the bank


def fill(units: int) -> Hospital:
    """Two periods are published, from at least five weeks ago until at least two weeks ahead."""
    hospital, rng = Hospital.objects.create(name="Sample hospital"), random.Random(0)
    today = hospital.today()
    first = today - dt.timedelta(today.weekday() + 35)
    bank = hospital.units.create(name="Bank", is_bank=True)
    on_the_bank = Staff.objects.bulk_create(Staff(unit=bank, name=f"Bank {n:03}") for n in range(BANK_STAFF))
    for number in range(units):
        with transaction.atomic():
            unit = hospital.units.create(name=f"Ward {number + 1:03}")
            apply_preset(unit, PRESETS[number % len(PRESETS)], first)
            staff = Staff.objects.bulk_create(
                Staff(unit=unit, name=f"Nurse {n + 1:02}") for n in range(STAFF)
            )
            for place, group in enumerate(unit.groups.all()[:2]):
                group.members.set(staff[place::3])
            for start in (first, first + dt.timedelta(PERIOD)):
                _publish(unit, staff, start, on_the_bank[number % BANK_STAFF], rng)
    return hospital


def _publish(unit: Unit, staff: list[Staff], start: dt.date, visitor: Staff, rng: random.Random) -> None:
    problem = build_problem(unit, start, PERIOD, unit.demand_settings.first(), staff)
    rows = _dealt(problem, rng)
    roster = create_roster(unit, problem, grid_from_rows(problem, rows), staff, by=None)
    roster.state, roster.published_at = Roster.State.PUBLISHED, timezone.now()
    roster.save(update_fields=("state", "published_at"))
    count_needs(roster).save(force_insert=True)
    Actual.objects.bulk_create(_actuals(unit, problem, list(zip(staff, rows, strict=True)), visitor, rng))


def _dealt(problem: Problem, rng: random.Random) -> list[list[str]]:
    plan = Plan(problem.start, figures_of(problem, (), {}))
    rows, worked = [[OFF] * problem.days for _person in problem.staff], [0] * len(problem.staff)
    for day, kind in enumerate(plan.figures["kind_of_day"]):
        for code, numbers, _is_minimum in plan.figures["needed"][kind]:
            lines, luck = frozenset(numbers), rng.random()
            free = [
                row
                for row, cells in enumerate(rows)
                if cells[day] == OFF and plan.counting(row, lines) == lines
            ]
            for row in sorted(free, key=worked.__getitem__)[: (luck > UNFILLED) + (luck > 1 - DOUBLED)]:
                rows[row][day] = code
                worked[row] += 1
    return rows


def _actuals(
    unit: Unit, problem: Problem, rows: Sequence[tuple[Staff, list[str]]], visitor: Staff, rng: random.Random
) -> Iterator[Actual]:
    known, zone, today = meanings(problem), unit.hospital.zone, unit.hospital.today()
    sick = unit.rest_kinds.filter(fixed=True).last()

    def shift(staff: Staff, date: dt.date, code: str, kind: str, **fields: object) -> Actual:
        start, end = known[code].span(date, zone) or (None, None)
        usual = known[code].shift
        times = {"start": start, "end": end, "unpaid_minutes": usual.unpaid_minutes if usual else 0}
        return Actual(staff=staff, date=date, kind=kind, unit=unit, code=code, **times, **fields)

    for day, date in enumerate(problem.dates):
        on_duty = [(staff, cells[day]) for staff, cells in rows if known[cells[day]].kind == "work"]
        if on_duty and rng.random() < BANK_DAYS:
            yield shift(visitor, date, rng.choice(on_duty)[1], Actual.Kind.EXTRA, tag=PayTag.BANK)
        for staff, code in on_duty if date <= today else ():
            if (luck := rng.random()) >= STAYED_ON + WENT_HOME:
                continue
            record = shift(staff, date, code, Actual.Kind.ROSTERED, rostered_unit=unit, rostered_code=code)
            if record.start and record.end and luck < WENT_HOME:
                record.end, record.unpaid_minutes = record.start + dt.timedelta(hours=2), 0
                record.leave, record.leave_minutes = sick, known[code].minutes - 120
            elif record.end:
                record.end += dt.timedelta(minutes=45)
            yield record
