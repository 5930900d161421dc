"""Workloads from patient counts, as in the three-phase bat paper's third phase."""

from collections.abc import Mapping

from django.db import transaction

from scheduling.models.units import Duty, Unit

BUSIEST_WORKLOAD = 10


@transaction.atomic
def set_patient_counts(unit: Unit, counts: Mapping[Duty, tuple[float | None, float | None]]) -> None:
    """Store the weekday and weekend counts of these duties, and rescale every workload to their ratios."""
    duties = list(unit.duties.all())
    before = [(duty.patients, duty.weekend_patients) for duty in duties]
    after = [counts.get(duty, old) for duty, old in zip(duties, before, strict=True)]
    if after == before:
        return  # Workloads that came from a problem file stay until there are counts to replace them.
    busiest = max((count or 0 for pair in after for count in pair), default=0)
    for duty, (weekday, weekend) in zip(duties, after, strict=True):
        duty.patients, duty.weekend_patients = weekday, weekend
        duty.workload, duty.weekend_workload = _scaled(weekday, busiest), _scaled(weekend, busiest)
    Duty.objects.bulk_update(duties, ["patients", "weekend_patients", "workload", "weekend_workload"])


def _scaled(patients: float | None, busiest: float) -> float | None:
    return patients and round(BUSIEST_WORKLOAD * patients / busiest, 2)
