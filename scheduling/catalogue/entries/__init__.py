"""The catalogue, in the order in which its pages show it."""

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.entries import (
    days_off,
    fairness,
    hours,
    long_rests,
    patterns,
    people,
    rest,
    staffing,
    stretches,
    weekends,
)
from scheduling.catalogue.entries.from_file import FromFile
from scheduling.catalogue.entry import Entry
from scheduling.catalogue.settings import Wording

TOPICS: dict[Wording, tuple[type[Entry], ...]] = {
    _("Rest and days off"): (
        rest.RestBetweenShifts,
        rest.ForwardRotation,
        rest.NoShiftIntoLeave,
        long_rests.WeeklyRest,
        days_off.WeeklyDaysOff,
        long_rests.RestDays,
        days_off.MostDaysOff,
        days_off.DaysOffTogether,
        days_off.DaysOffBesideLeave,
        days_off.HolidayInLieu,
    ),
    _("Stretches and nights"): (
        stretches.StretchLength,
        stretches.NightBlocks,
        stretches.NightSpacing,
        stretches.RestAfterNights,
        long_rests.RestAfterStretch,
        stretches.StretchMix,
    ),
    _("Hours"): (hours.ContractHours, hours.MostHours, hours.ShiftCount),
    _("Staffing"): (staffing.RisingSurplus, hours.NoSpareStandby),
    _("Weekends"): (
        weekends.WeekendCount,
        weekends.WholeWeekends,
        weekends.AlternateWeekends,
        weekends.WeekendRota,
    ),
    _("Patterns"): (
        patterns.ShiftChange,
        patterns.LoneShift,
        patterns.QuickReturn,
        patterns.SameSubunit,
        patterns.OwnPattern,
        patterns.Rota,
    ),
    _("People"): (people.Apart, people.WithMentor, people.NeverWork),
    _("Fairness"): (
        fairness.EvenShare,
        fairness.ShiftShare,
        fairness.HolidayTurns,
        fairness.NightTurns,
        fairness.SpreadRefusals,
    ),
    _("From a problem file"): (FromFile,),
}

ENTRIES: dict[str, type[Entry]] = {entry.kind: entry for entries in TOPICS.values() for entry in entries}
OFFERED = {kind: entry for kind, entry in ENTRIES.items() if entry is not FromFile}
