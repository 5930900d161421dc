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


def nearest(number: float | Fraction) -> int:
    """Rounds a half up, as people do and `round` does not."""
    return math.floor(number + Fraction(1, 2))


@dataclass(frozen=True)
class Need:
    """Equation 7: the month's workload, over what one person gets through in the month's working days."""

    monthly_patients: float
    patients_per_group_day: float
    staff_per_day: int
    working_days: float

    @property
    def exact(self) -> Fraction:
        patients, per_group, days = (
            Fraction(str(figure))
            for figure in (self.monthly_patients, self.patients_per_group_day, self.working_days)
        )
        return patients / (per_group / self.staff_per_day * days)

    @property
    def heads(self) -> int:
        return max(1, nearest(self.exact))

    @property
    def working(self) -> str:
        """The sum written out, as under the paper's Table 2."""
        per_person = f"{self.patients_per_group_day:.8g} / {self.staff_per_day}"
        each = f"{per_person} \N{MULTIPLICATION SIGN} {self.working_days:g}"
        return f"{self.monthly_patients:.8g} / ({each}) = {float(self.exact):.2f}"


def with_flexible_share(at_work: int, percent: float) -> int:
    """The pool of which `percent` are flexible staff: 60 at work and 25 % make 80."""
    return nearest(at_work * 100 / (100 - Fraction(str(percent))))


@dataclass(frozen=True)
class Hospital:
    name: str
    monthly_patients: float
    patients_per_group_day: float
    staff_per_day: int
    problem: Problem
    fingerprint: str = ""  # the same for hospitals with the same problem, which then share solved rosters

    def __post_init__(self) -> None:
        if not self.fingerprint:
            content = json.dumps(problem_to_dict(replace(self.problem, name="")), sort_keys=True)
            object.__setattr__(self, "fingerprint", hashlib.sha256(content.encode()).hexdigest())

    def scaled(self, staff_per_day: int) -> "Hospital":
        """This hospital at another size, its patients and its cover in proportion."""
        ratio = Fraction(staff_per_day, self.staff_per_day)
        return Hospital(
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
        return people and max(1, nearest(people * ratio))

    return replace(rule, min=scale(rule.min), max=rule.max and scale(rule.max))


@dataclass(frozen=True)
class Network:
    name: str
    working_days: float
    hospitals: tuple[Hospital, ...]

    @cached_property
    def workings(self) -> tuple[Need, ...]:
        return tuple(
            Need(each.monthly_patients, each.patients_per_group_day, each.staff_per_day, self.working_days)
            for each in self.hospitals
        )

    @cached_property
    def needs(self) -> tuple[int, ...]:
        return tuple(need.heads for need in self.workings)

    def shortfall(self, total: int) -> int:
        return max(0, sum(self.needs) - total)

    def resized(self, sizes: Sequence[int]) -> "Network":
        """The paper's first scenario: each hospital with another number of staff a day.

        It becomes a copy of the hospital that has that size; where none has, it is scaled.
        """

        def at_size(hospital: Hospital, size: int) -> Hospital:
            twin = next((each for each in (hospital, *self.hospitals) if each.staff_per_day == size), None)
            return replace(twin, name=hospital.name) if twin else hospital.scaled(size)

        return replace(self, hospitals=tuple(map(at_size, self.hospitals, sizes)))
