"""The keys of the rules that come from demand. They say whom a rule counts, and in which hours.

A key holds the group's id, so that the rule is recognised when the group's name or members change.
"""

from typing import NamedTuple

from solvers.rules import Rule


class DemandKey(NamedTuple):
    group_id: int | None = None
    group_excluded: bool = False
    hours: str = ""  # of demand by time of day

    def __str__(self) -> str:
        people = f":{'but' if self.group_excluded else 'only'}:{self.group_id}" if self.group_id else ""
        return "demand" + people + (f"@{self.hours}" if self.hours else "")


def demand_key(rule: Rule) -> DemandKey:
    """Reads a rule's key. That of any other rule names no group and no hours."""
    return read_key(rule.key or "")


def read_key(key: str) -> DemandKey:
    head, _at, hours = key.partition("@")
    match head.split(":"):
        case ["demand", "only" | "but" as side, group_id]:
            return DemandKey(int(group_id), side == "but", hours)
        case ["demand"]:
            return DemandKey(hours=hours)
    return DemandKey()
