"""What a new unit can start from: its shifts, kinds of leave, groups, demand and rules."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue import shares
from scheduling.catalogue.entries.days_off import DaysOffTogether, HolidayInLieu, MostDaysOff, WeeklyDaysOff
from scheduling.catalogue.entries.fairness import EvenShare, NightTurns, SpreadRefusals
from scheduling.catalogue.entries.hours import ContractHours, MostHours, ShiftCount
from scheduling.catalogue.entries.patterns import LoneShift, OwnPattern, QuickReturn, ShiftChange
from scheduling.catalogue.entries.rest import ForwardRotation, NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import NightBlocks, RestAfterNights, StretchLength, StretchMix
from scheduling.catalogue.entries.weekends import WholeWeekends
from scheduling.catalogue.entry import Entry
from scheduling.catalogue.settings import Wording
from scheduling.catalogue.vocabulary import WORK

EVERY_DAY, WEEKDAYS, WEEKEND = range(7), range(5), range(5, 7)
SENIOR, JUNIOR, TRAINEE = "Senior", "Junior", "Trainee"

Refs = Mapping[str, str]  # the reference of each shift and rest by its code, and of each group by its key


class ShiftPlan(NamedTuple):
    code: str
    name: Wording
    hour: int  # 24 or more means the day after its column
    hours: float
    night: bool = False
    kind: str = "work"  # "other" is for use by hand, and has no subunit


class DutyPlan(NamedTuple):
    code: str
    shift: str
    subunit: str
    workload: float


class RestPlan(NamedTuple):
    code: str
    name: Wording
    hours: float = 0
    fixed: bool = True


class DemandPlan(NamedTuple):
    work: str  # the code of a duty, or else of a shift
    minimum: int
    ideal: int | None = None
    maximum: int | None = None
    weekdays: Iterable[int] = EVERY_DAY
    group: str | None = None


class RulePlan(NamedTuple):
    entry: Entry
    weight: float | None = None
    name: Wording = ""


def _always(_refs: Refs) -> list[RulePlan]:
    return [RulePlan(NoShiftIntoLeave()), RulePlan(SpreadRefusals(), 5)]


@dataclass(frozen=True)
class Preset:
    """A ready-made set-up for a new unit.

    A shift that has none in `duties` gets one duty with the shift's code.
    """

    title: Wording
    description: Wording
    rules: Callable[[Refs], list[RulePlan]] = _always
    shifts: tuple[ShiftPlan, ...] = ()
    subunits: Mapping[str, Wording] = field(default_factory=dict)
    duties: tuple[DutyPlan, ...] = ()
    rests: tuple[RestPlan, ...] = ()
    groups: Mapping[str, Wording] = field(default_factory=dict)
    demand: tuple[DemandPlan, ...] = ()
    demand_name: Wording = _("Usual")
    unit: Mapping[str, object] = field(default_factory=dict)  # fields of the unit itself


def _leave(hours: float) -> tuple[RestPlan, ...]:
    return RestPlan("AL", _("Annual leave"), hours), RestPlan("SL", _("Sick leave"), hours)


def _study_day(hours: float) -> ShiftPlan:
    return ShiftPlan("ST", _("Study day"), 9, hours, kind="other")


def _imaging_rules(ref: Refs) -> list[RulePlan]:
    """The hard rules and seven weights of Chen and Zeng (2020), and even shares, which that model lacks."""
    day, evening, night = ref["D"], ref["E"], ref["N"]
    return [
        RulePlan(MostDaysOff(4)),
        RulePlan(StretchLength(most=6)),
        RulePlan(RestBetweenShifts(12)),
        RulePlan(NoShiftIntoLeave()),
        RulePlan(ShiftChange(day, evening), 0.055),
        RulePlan(ShiftChange(day, night), 0.051),
        RulePlan(ShiftChange(evening, night), 0.046),
        RulePlan(LoneShift(day), 0.17),
        RulePlan(LoneShift(evening), 0.153),
        RulePlan(LoneShift(night), 0.269),
        RulePlan(QuickReturn(night, day), 0.257),
        RulePlan(EvenShare(shares.SHIFTS), 0.1),
        RulePlan(EvenShare(shares.NIGHTS), 0.1),
        RulePlan(EvenShare(shares.WEEKEND_DAYS), 0.1),
        RulePlan(SpreadRefusals(), 0.2),
    ]


def _nursery_rules(ref: Refs) -> list[RulePlan]:
    """The rules of Ramli, Abd Rahman and Rohim (2019)."""
    return [
        RulePlan(WeeklyDaysOff(1, 1)),
        RulePlan(StretchLength(least=2, most=6)),
        RulePlan(NightBlocks(least=3, most=3)),
        RulePlan(RestAfterNights(2, ref["NO"])),
        RulePlan(ForwardRotation()),
        RulePlan(HolidayInLieu(ref["PO"])),
        RulePlan(
            OwnPattern(((WORK,), (ref["PO"],), (WORK,))), 10, _("A holiday in lieu joins another day off")
        ),
        RulePlan(StretchMix(ref["M"], ref["E"]), 10),
        RulePlan(NightTurns(3, ref[SENIOR]), 10),
        *_always(ref),
    ]


def _ward_rules(ref: Refs) -> list[RulePlan]:
    """The rules that the 8-hour and 12-hour wards have in common."""
    return [
        RulePlan(RestBetweenShifts(11)),
        RulePlan(RestAfterNights(2)),
        RulePlan(ContractHours(12), 3),
        RulePlan(NightBlocks(least=2, most=None), 15),
        RulePlan(WholeWeekends(), 10),
        RulePlan(EvenShare(shares.NIGHTS), 30),
        RulePlan(EvenShare(shares.WEEKENDS), 30),
        RulePlan(EvenShare(shares.HOLIDAYS), 5),
        *_always(ref),
    ]


def _three_shift_rules(ref: Refs) -> list[RulePlan]:
    return [
        RulePlan(StretchLength(most=5)),
        RulePlan(NightBlocks(least=None, most=4)),
        RulePlan(ShiftCount("week", most=5, of=(WORK,), pro_rata=False)),
        RulePlan(StretchLength(least=2, most=None), 15),
        RulePlan(DaysOffTogether(), 8),
        *_ward_rules(ref),
    ]


def _twelve_hour_rules(ref: Refs) -> list[RulePlan]:
    return [
        RulePlan(StretchLength(most=3)),
        RulePlan(MostHours("week", hours=48)),
        RulePlan(DaysOffTogether(), 4),
        RulePlan(ShiftChange(ref["D"], ref["N"]), 5),
        *_ward_rules(ref),
    ]


# Only the evening's workloads are published; the others are made up.
_IMAGING_DUTIES = tuple(
    DutyPlan(f"{subunit}{number}", shift, subunit, workload)
    for number, (shift, workloads) in enumerate(
        {"D": (9, 5, 8), "E": (6, 4.5, 6.5), "N": (5, 3, 4)}.items(), 1
    )
    for subunit, workload in zip("RPC", workloads, strict=True)
)
_GRADES = {SENIOR: _("Senior"), TRAINEE: _("Trainee")}

PRESETS = {
    "three_shift": Preset(
        _("Three-shift ward"),
        _("Days, evenings and nights of 8 hours, with contracts and fair shares. For about 14 people."),
        _three_shift_rules,
        shifts=(
            ShiftPlan("D", _("Day"), 7, 8),
            ShiftPlan("E", _("Evening"), 15, 8),
            ShiftPlan("N", _("Night"), 23, 8, night=True),
            _study_day(8),
        ),
        rests=_leave(8),
        groups=_GRADES,
        demand=(
            DemandPlan("D", 2, 4, None, WEEKDAYS),
            DemandPlan("D", 2, 3, 3, WEEKEND),
            DemandPlan("E", 2, 3, None, WEEKDAYS),
            DemandPlan("E", 2, 2, 2, WEEKEND),
            DemandPlan("N", 1, 2, 2),
        ),
    ),
    "twelve_hour": Preset(
        _("12-hour ward"),
        _("Long days and long nights, at most three in a row and 48 hours a week. For about 14."),
        _twelve_hour_rules,
        shifts=(
            ShiftPlan("D", _("Long day"), 7, 12),
            ShiftPlan("N", _("Night"), 19, 12, night=True),
            _study_day(7.2),
        ),
        rests=_leave(7.2),
        groups=_GRADES,
        demand=(
            DemandPlan("D", 2, 4, None, WEEKDAYS),
            DemandPlan("D", 2, 3, 3, WEEKEND),
            DemandPlan("N", 1, 2, 2),
        ),
        unit={"full_time_hours": 36},
    ),
    "imaging": Preset(
        _("Imaging centre"),
        _("Three shifts in three rooms, with the rules and weights of Chen and Zeng. For about 16."),
        _imaging_rules,
        # It has no study day, so that its shifts and duties are exactly the paper's.
        shifts=(
            ShiftPlan("D", _("Day"), 8, 8),
            ShiftPlan("E", _("Evening"), 16, 8),
            ShiftPlan("N", _("Night"), 24, 8, night=True),
        ),
        subunits={"R": _("Radiography"), "P": _("Portable X-ray"), "C": _("CT")},
        duties=_IMAGING_DUTIES,
        rests=_leave(8),
        demand=(
            *(DemandPlan(duty.code, 1, None, 1) for duty in _IMAGING_DUTIES),
            DemandPlan("C3", 2, None, 2, [6]),
        ),
        demand_name=_("Setting 1"),
        unit={"wish_weight": "0.5"},
    ),
    "nursery": Preset(
        _("Nursery"),
        _("A six-day week, nights in threes, and a senior and a junior on every shift. For 30 or more."),
        _nursery_rules,
        shifts=(
            ShiftPlan("M", _("Morning"), 7, 7),
            ShiftPlan("E", _("Evening"), 14, 7),
            ShiftPlan("N", _("Night"), 21, 10, night=True),
        ),
        rests=(
            RestPlan("NO", _("Night off"), fixed=False),
            RestPlan("PO", _("Public holiday off"), fixed=False),
            RestPlan("AO", _("Annual leave"), 7),
            RestPlan("SL", _("Sick leave"), 7),
        ),
        groups={SENIOR: _("Senior"), JUNIOR: _("Junior")},
        demand=(
            DemandPlan("M", 3),
            DemandPlan("E", 3),
            DemandPlan("N", 3),
            *(DemandPlan(shift, 1, group=group) for group in (SENIOR, JUNIOR) for shift in "MEN"),
        ),
        unit={"off_label": "WO", "full_time_hours": 42},
    ),
    "blank": Preset(_("Blank"), _("No shifts or demand yet. You enter your own.")),
}
