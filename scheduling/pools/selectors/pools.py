"""A pool as it stands today: what its units need, and the network that they make for a period."""

from dataclasses import dataclass, replace
from datetime import date

from django.db.models import Count, QuerySet
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from scheduling.models.pools import Pool, PoolMember
from scheduling.models.staff import Staff
from scheduling.planning.selectors.problem import period_staff
from scheduling.planning.selectors.runs import preview
from scheduling.units.selectors.rules import described_rules
from solvers.allocation.network import Network, NetworkHospital, with_flexible_share
from solvers.allocation.staffing import with_head_count
from solvers.problem import Problem, ProblemError


def pools() -> QuerySet[Pool]:
    return Pool.objects.prefetch_related("members__unit")


@dataclass(frozen=True)
class PoolFigures:
    pool: Pool

    @cached_property
    def members(self) -> list[PoolMember]:
        return list(self.pool.members.select_related("unit__hospital", "demand"))

    @cached_property
    def names(self) -> list[str]:
        """The units' names. The hospital's name is added where two units have the same one."""
        plain = [member.unit.name for member in self.members]
        return [
            name if plain.count(name) == 1 else f"{name}, {member.unit.hospital.name}"
            for name, member in zip(plain, self.members, strict=True)
        ]

    @cached_property
    def staff_now(self) -> list[int]:
        today = self.members[0].unit.hospital.today() if self.members else date.min
        employed = Staff.objects.employed(today, today).filter(unit__memberships__pool=self.pool)
        counts = dict(employed.order_by().values_list("unit").annotate(Count("pk")))
        return [counts.get(member.unit_id, 0) for member in self.members]

    @property
    def head_count(self) -> int:
        return sum(self.staff_now)

    @property
    def need(self) -> int:
        return sum(member.need.heads for member in self.members)

    @property
    def total(self) -> int:
        return with_flexible_share(self.need, self.pool.flexible_percent)

    @property
    def percent_at_work(self) -> int:
        return 100 - self.pool.flexible_percent

    def network(self, start: date, days: int) -> Network:
        """The pool as a solver network for a period.

        Raises ProblemError, naming a unit that cannot be rostered.
        """
        hospitals = (
            NetworkHospital(
                name,
                member.monthly_patients,
                member.patients_per_group_day,
                member.staff_per_day,
                _model_problem(member, start, days),
            )
            for name, member in zip(self.names, self.members, strict=True)
        )
        return Network(self.pool.name, self.pool.working_days, tuple(hospitals))


def _model_problem(member: PoolMember, start: date, days: int) -> Problem:
    """The unit's problem without names, and without fair shares, which hold only for the present staff."""
    unit = member.unit
    demand = member.demand or unit.demand_settings.first()
    seen = preview(unit, start, days, demand, period_staff(unit, start, days))
    if seen.problem is None:
        raise ProblemError(_("%(unit)s: %(obstacle)s") % {"unit": unit, "obstacle": seen.obstacle})
    shares = {rule.row.key for rule in described_rules(unit) if rule.entry.comes_last}
    rules = tuple(replace(rule, key=None) for rule in seen.problem.rules if rule.key not in shares)
    return with_head_count(replace(seen.problem, name="", rules=rules), len(seen.problem.staff))
