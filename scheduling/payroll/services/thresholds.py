"""Saves a unit's overtime thresholds."""

from django.contrib.auth.models import User
from django.db import transaction

from scheduling.audit.services import log_action
from scheduling.models.payroll import OvertimeRule


@transaction.atomic
def save_thresholds(rule: OvertimeRule, by: User | None) -> None:
    rule.save()
    hours = rule.day_hours, rule.week_hours, rule.cycle_hours
    day, week, cycle = (None if each is None else float(each) for each in hours)
    days, start = rule.cycle_days, str(rule.cycle_start) if rule.cycle_start else None
    log_action(rule.unit, "overtime_set", by, day=day, week=week, cycle=cycle, days=days, start=start)
