"""Saves a unit's overtime thresholds."""

from django.contrib.auth.models import User
from django.db import transaction

from scheduling.audit.services import log_action
from scheduling.models.payroll import OvertimeRule


@transaction.atomic
def save_thresholds(rule: OvertimeRule, by: User | None) -> None:
    rule.save()
    hours = {"day": rule.day_hours, "week": rule.week_hours, "cycle": rule.cycle_hours}
    values = {name: None if value is None else float(value) for name, value in hours.items()}
    start = rule.cycle_start and str(rule.cycle_start)
    log_action(rule.unit, "overtime_set", by, None, None, "", **values, days=rule.cycle_days, start=start)
