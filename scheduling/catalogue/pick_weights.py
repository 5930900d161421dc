"""What picks weigh against a unit's cover and rules.

Picks are to outweigh rules such as whole weekends, and yet give way to the ideal cover, which usually weighs
less than those rules do. So in a period with picks the mild rules shrink, all by one factor, until picks fit
in between. Cover, hours, rest and wishes keep their weights.
"""

from dataclasses import dataclass
from decimal import Decimal

from scheduling.catalogue.chosen import ChosenRule
from scheduling.catalogue.entries import days_off, fairness, hours, long_rests, patterns, people, rest
from scheduling.catalogue.entries.from_file import FromFile
from scheduling.catalogue.entries.stretches import RestAfterNights
from scheduling.catalogue.entries.weekends import WeekendCount, WeekendRota
from scheduling.catalogue.entry import Entry
from scheduling.catalogue.importance import LEVELS, USUAL_WISH, Scale

VERY_IMPORTANT, IMPORTANT = LEVELS[:2]
USUAL_GAP = 30  # what one person short of the ideal weighs, in a unit with the usual wish
STEPS = 12  # of the rising cost
# These three are parts of a gap. Filling one can mean moving somebody's whole turn of weekends, so a gap
# outweighs eight of the dearest refusals. A refusal outweighs four important rules.
FIRST_REFUSAL, STEP, AN_IMPORTANT_RULE = 1 / 25, 1 / 150, 1 / 125

# Hours, rest, supervision and agreed rotas are never mild.
FIRM = (
    days_off.HolidayInLieu,
    days_off.WeeklyDaysOff,
    hours.ContractHours,
    hours.MostHours,
    hours.NoSpareStandby,
    long_rests.RestAfterStretch,
    long_rests.RestDays,
    long_rests.WeeklyRest,
    patterns.Rota,
    people.Apart,
    people.NeverWork,
    people.WithMentor,
    rest.NoShiftIntoLeave,
    rest.RestBetweenShifts,
    RestAfterNights,
    WeekendRota,
)
# What one person picks less of falls to the others, so these are mild only below "Important".
SHARES = (fairness.EvenShare, fairness.HolidayTurns, fairness.NightTurns, hours.ShiftCount, WeekendCount)


@dataclass(frozen=True)
class PickWeights:
    wish: Decimal  # the unit's weight of a wish
    short: Decimal | None = None  # the demand's weight of each person short of the ideal

    @property
    def first_refusal(self) -> float:
        return _rounded(self._gap * FIRST_REFUSAL)

    @property
    def step(self) -> float:
        """How much more each refusal costs than the person's one before."""
        return _rounded(self._gap * STEP)

    @property
    def first_refusal_if_owed(self) -> float:
        """For someone who has had more than their share refused. Half a step decides only a tie."""
        return _rounded(self.first_refusal + self.step / 2)

    def is_mild(self, rule: ChosenRule) -> bool:
        """Whether the rule gives way to a pick."""
        if rule.weight is None or isinstance(rule.entry, FIRM) or _is_firm_in_a_file(rule.entry):
            return False
        level = Scale.of(self.wish, rule.entry).level(Decimal(str(rule.weight)))
        return level != VERY_IMPORTANT and not (level == IMPORTANT and isinstance(rule.entry, SHARES))

    def beside_picks(self, rule: ChosenRule) -> ChosenRule:
        """The rule with the weight that it has in a period with picks."""
        if not (rule.weight and self.is_mild(rule)):
            return rule
        factor = self._gap * AN_IMPORTANT_RULE / float(Scale(self.wish).weight(IMPORTANT))
        return rule._replace(weight=_rounded(rule.weight * factor))

    @property
    def _gap(self) -> float:
        usual = USUAL_GAP * float(self.wish or USUAL_WISH) / USUAL_WISH
        return min(usual, float(self.short or usual))


def _is_firm_in_a_file(entry: Entry) -> bool:
    """Whether it is a problem file's rule on cover, mentors or hours."""
    stored = entry.stored if isinstance(entry, FromFile) else ()
    return any(rule["rule"] in ("cover", "mentor") or rule.get("unit") == "minutes" for rule in stored)


def _rounded(weight: float) -> float:
    return max(round(weight, 3), 0.001)
