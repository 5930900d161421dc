"""Hospitals that pool their staff, and how many people each needs."""

import hashlib
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from solvers.formats.problem_file import problem_to_dict
from solvers.problem import Problem
from solvers.rules import Cover, Rule

MOST_PATIENTS = 10_000_000
MOST_FLEXIBLE_PERCENT = 90


def round_half_up(number: float | Fraction) -> int:
    """Rounds to the nearest whole number, with a half going up, unlike `round`.

    Args:
        number: The number to round.
    """
    return math.floor(number + Fraction(1, 2))


@dataclass(frozen=True)
class StaffNeed:
    """How many people a hospital needs: its monthly patients over one person's share (equation 7).

    Attributes:
        monthly_patients: How many patients the hospital sees in a month.
        patients_per_group_day: How many patients one day's staff see together.
        staff_per_day: How many people are on duty each day.
        working_days: How many days one person works in a month.
    """

    monthly_patients: float
    patients_per_group_day: float
    staff_per_day: int
    working_days: float

    @property
    def exact(self) -> Fraction:
        """The need before rounding."""
        patients, per_group, days = (
            Fraction(str(figure))
            for figure in (self.monthly_patients, self.patients_per_group_day, self.working_days)
        )
        return patients / (per_group / self.staff_per_day * days)

    @property
    def heads(self) -> int:
        """The need in whole people, at least 1."""
        return max(1, round_half_up(self.exact))

    @property
    def working(self) -> str:
        """The calculation written out, as under the paper's Table 2."""
        per_person = f"{self.patients_per_group_day:.8g} / {self.staff_per_day}"
        each = f"{per_person} \N{MULTIPLICATION SIGN} {self.working_days:g}"
        return f"{self.monthly_patients:.8g} / ({each}) = {float(self.exact):.2f}"


def with_flexible_share(at_work: int, percent: float) -> int:
    """Returns the size of a pool with its flexible staff: 60 at work and 25 % flexible make 80.

    Args:
        at_work: How many people the hospitals need.
        percent: The percentage of the whole pool that is flexible.
    """
    return round_half_up(at_work * 100 / (100 - Fraction(str(percent))))


@dataclass(frozen=True)
class NetworkHospital:
    """A hospital in a network: its patient figures and its rostering problem.

    Attributes:
        name: The name to show.
        monthly_patients: How many patients the hospital sees in a month.
        patients_per_group_day: How many patients one day's staff see together.
        staff_per_day: How many people are on duty each day.
        problem: Its rostering problem, with its present staff.
        fingerprint: A hash of the problem, computed if left empty. Hospitals with the same one share solved
            rosters.
    """

    name: str
    monthly_patients: float
    patients_per_group_day: float
    staff_per_day: int
    problem: Problem
    fingerprint: str = ""

    def __post_init__(self) -> None:
        if not self.fingerprint:
            content = json.dumps(problem_to_dict(replace(self.problem, name="")), sort_keys=True)
            object.__setattr__(self, "fingerprint", hashlib.sha256(content.encode()).hexdigest())

    def scaled(self, staff_per_day: int) -> "NetworkHospital":
        """Returns this hospital at another size, with its patients and its cover in proportion.

        Args:
            staff_per_day: The new number of people on duty each day.
        """
        ratio = Fraction(staff_per_day, self.staff_per_day)
        return NetworkHospital(
            self.name,
            float(self.monthly_patients * ratio),
            float(self.patients_per_group_day * ratio),
            staff_per_day,
            replace(self.problem, rules=tuple(_scaled(rule, ratio) for rule in self.problem.rules)),
        )


def _scaled(rule: Rule, ratio: Fraction) -> Rule:
    if not isinstance(rule, Cover) or (rule.staff is not None and not rule.min):
        return rule  # a ceiling on some people, such as two kept apart, has nothing to do with size

    def scale(people: int) -> int:
        return people and max(1, round_half_up(people * ratio))

    return replace(rule, min=scale(rule.min), max=rule.max and scale(rule.max))


@dataclass(frozen=True)
class Network:
    """Hospitals that share one pool of staff.

    Attributes:
        name: The name to show.
        working_days: How many days one person works in a month.
        hospitals: The hospitals. An index into these is called a `place`.
    """

    name: str
    working_days: float
    hospitals: tuple[NetworkHospital, ...]

    @cached_property
    def workings(self) -> tuple[StaffNeed, ...]:
        """Each hospital's need, with the figures that it is calculated from."""
        return tuple(
            StaffNeed(
                each.monthly_patients, each.patients_per_group_day, each.staff_per_day, self.working_days
            )
            for each in self.hospitals
        )

    @cached_property
    def needs(self) -> tuple[int, ...]:
        """How many people each hospital needs."""
        return tuple(need.heads for need in self.workings)

    def shortfall(self, total: int) -> int:
        """Returns how many people a pool lacks to meet every hospital's need; 0 if it has enough.

        Args:
            total: The number of people in the pool.
        """
        return max(0, sum(self.needs) - total)

    def resized(self, sizes: Sequence[int]) -> "Network":
        """Returns the network with other numbers of staff a day, as in the paper's first scenario.

        Each hospital becomes a copy of one that has its new size. Where none has, it is scaled.

        Args:
            sizes: The new staff a day of each hospital, in order.
        """

        def at_size(hospital: NetworkHospital, size: int) -> NetworkHospital:
            twin = next((each for each in (hospital, *self.hospitals) if each.staff_per_day == size), None)
            return replace(twin, name=hospital.name) if twin else hospital.scaled(size)

        return replace(self, hospitals=tuple(map(at_size, self.hospitals, sizes)))
