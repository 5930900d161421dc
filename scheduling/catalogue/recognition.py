"""Finds the catalogue entry that is equivalent to a problem file's rule, so that the rule can be edited."""

from dataclasses import replace

from scheduling.catalogue.entries.hours import ShiftCount
from scheduling.catalogue.entries.patterns import MOST_STEPS, OwnPattern
from scheduling.catalogue.entries.stretches import StretchLength
from scheduling.catalogue.entries.weekends import WeekendCount
from scheduling.catalogue.entry import Entry
from scheduling.catalogue.settings import Input
from solvers.rules import Cycle, Pattern, Rule, Stretch, Total, Weekends
from solvers.validation import YEARS


def recognised(rule: Rule) -> Entry | None:
    """The entry that is equivalent to `rule`, or None if none fits or its form could not show the values.

    `rule` holds references in place of codes.
    """
    entry = None if rule.waived else _entry(rule)
    if entry is None or entry.fault():
        return None
    for name, setting in entry.settings().items():
        value = getattr(entry, name)
        if setting.input is Input.NUMBER and value is not None and not setting.low <= value <= setting.high:
            return None
        if setting.input is Input.DATE and value and int(value[:4]) not in YEARS:
            return None
    return entry


def _entry(rule: Rule) -> Entry | None:
    match rule:
        case Pattern(days=None) if 2 <= len(rule.sequence) <= MOST_STEPS and all(rule.sequence):
            return OwnPattern(steps=rule.sequence)
        case Stretch() if rule.of:
            return StretchLength(of=rule.of, least=rule.min or None, most=rule.max)
        case Weekends(days=None):
            return WeekendCount(least=rule.min or None, most=rule.max, pro_rata=False)
        case Total(days=None, unit="days") if rule.of:
            count = ShiftCount(least=rule.min or None, most=rule.max, of=rule.of, pro_rata=False)
            if isinstance(rule.per, Cycle):
                first = rule.per.start.isoformat()
                return replace(count, per="cycle", cycle_days=rule.per.days, cycle_start=first)
            if isinstance(rule.per, int):
                return replace(count, per="window", window=rule.per)
            return replace(count, per=rule.per)
    return None
