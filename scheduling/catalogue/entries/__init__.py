"""The catalogue, in the order in which its pages show it."""

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.entries import (
    days_off,
    fairness,
    hours,
    patterns,
    people,
    rest,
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
        days_off.WeeklyDaysOff,
        days_off.MostDaysOff,
        days_off.DaysOffTogether,
        days_off.HolidayInLieu,
    ),
    _("Stretches and nights"): (
        stretches.StretchLength,
        stretches.NightBlocks,
        stretches.RestAfterNights,
        stretches.StretchMix,
    ),
    _("Hours"): (hours.ContractHours, hours.MostHours, hours.ShiftCount, hours.NoSpareStandby),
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
        patterns.OwnPattern,
        patterns.Rota,
    ),
    _("People"): (people.Apart, people.WithMentor, people.NeverWork),
    _("Fairness"): (fairness.EvenShare, fairness.NightTurns, fairness.SpreadRefusals),
    _("From a problem file"): (FromFile,),
}

ENTRIES: dict[str, type[Entry]] = {entry.kind: entry for entries in TOPICS.values() for entry in entries}
OFFERED = {kind: entry for kind, entry in ENTRIES.items() if entry is not FromFile}
