"""The report's figures for any units and days. They are sums, and every share is a ratio of two of them."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from scheduling.rosters.needs.plan import Who

# The keys of the sums. Times are in minutes.
PUBLISHED, WITHOUT_DEMAND = "published", "without_demand"  # days
PLANNED, WORKED, LEAVE = "planned", "worked", "leave"  # These have parts: see `FillKey` and `LeaveKey`.
WEEKLY = "weekly"  # each person's contract on each day, which is seven times what is due
OTHER = "other"
OWN_CREDITED, OWN_WEEKLY = "own_credited", "own_weekly"  # of the unit's own people, in any unit
UNFILLED, BANK, AGENCY, OVERTIME = "unfilled", "bank", "agency", "overtime"  # Each has its shifts too.
BELOW_MINIMUM, OVERTAKEN, NOT_EMPLOYED = "below_minimum", "overtaken", "not_employed"  # shifts
REPLACED = "replaced"  # days of leave
SICKNESS, STUDY = "sickness", "study"  # as `RestKind.CountsAs` has them, beside LEAVE

AIM_DAYS = 42


def shifts_of(key: str) -> str:
    return f"{key}_shifts"


class FillKey(NamedTuple):
    measure: str  # PLANNED or WORKED
    is_night: bool
    who: Who


class LeaveKey(NamedTuple):
    counts_as: str
    name: str


class Fill(NamedTuple):
    worked: float
    planned: float

    @property
    def rate(self) -> float | None:
        return percent(self.worked, self.planned)


def percent(part: float, whole: float) -> float | None:
    return 100 * part / whole if whole else None


class Figures:
    def __init__(self, parts: Iterable["Figures"] = ()) -> None:
        self.sums: Counter[Hashable] = Counter()
        self.balances: list[int] = []  # of each person at the end
        self.leads: list[int] = []  # the days of each period
        for part in parts:
            self.sums.update(part.sums)
            self.balances += part.balances
            self.leads += part.leads

    def fill(self, is_night: bool | None = None, who: Who | None = None) -> Fill:
        found = {PLANNED: 0, WORKED: 0}
        for key, minutes in self.sums.items():
            if isinstance(key, FillKey) and is_night in (None, key.is_night) and who in (None, key.who):
                found[key.measure] += minutes
        return Fill(found[WORKED], found[PLANNED])

    @property
    def groups(self) -> list[Who]:
        """Those with the most planned hours come first."""
        found = {key.who for key, minutes in self.sums.items() if isinstance(key, FillKey) and minutes}
        return sorted(found, key=lambda who: (-self.fill(who=who).planned, str(who)))

    @property
    def due(self) -> float:
        return self.sums[WEEKLY] / 7

    @property
    def kinds_of_leave(self) -> dict[LeaveKey, int]:
        return {key: minutes for key, minutes in self.sums.items() if isinstance(key, LeaveKey) and minutes}

    def away(self, counts_as: str | None = None) -> int:
        """The minutes of LEAVE, SICKNESS or STUDY, or of all three."""
        leave = (
            minutes for key, minutes in self.kinds_of_leave.items() if counts_as in (None, key.counts_as)
        )
        return sum(leave) + (self.sums[OTHER] if counts_as in (None, STUDY) else 0)

    def share_away(self, counts_as: str | None = None) -> float | None:
        return percent(self.away(counts_as), self.due)

    @property
    def net(self) -> float:
        """How far the unit's own people were over their contracts on these days."""
        return self.sums[OWN_CREDITED] - self.sums[OWN_WEEKLY] / 7

    @property
    def in_hand(self) -> int:
        return sum(minutes for minutes in self.balances if minutes > 0)

    @property
    def owed(self) -> int:
        return -sum(minutes for minutes in self.balances if minutes < 0)

    @property
    def lead(self) -> float | None:
        return sum(self.leads) / len(self.leads) if self.leads else None

    @property
    def on_time(self) -> int:
        return sum(days >= AIM_DAYS for days in self.leads)
