"""How much a rule matters, in words, and the weight that each word stands for in a unit."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from scheduling.catalogue.entry import Entry
from scheduling.catalogue.settings import Wording
from scheduling.models.rules import MAX_WEIGHT

# The weights in the catalogue, the presets and `LEVELS` are for a unit in which a wish weighs this much.
USUAL_WISH = 10
# A rule that is priced by the hour or by the point of workload is missed by about so many at a time.
UNITS_IN_A_VIOLATION = 5
THOUSANDTH = Decimal("0.001")
MUST, NO_WEIGHT = _("Must"), _("Does not count")


class Level(NamedTuple):
    key: str
    name: Wording
    meaning: Wording
    weight: int


LEVELS = (
    Level("top", _("Very important"), _("Broken only as a last resort."), 200),
    Level("high", _("Important"), _("Worth refusing several wishes for."), 60),
    Level("medium", _("Fairly important"), _("Counts about as much as a wish or two."), 15),
    Level("low", _("Nice to have"), _("Gives way to a wish."), 4),
)


@dataclass(frozen=True)
class Scale:
    """Converts between levels and the weights of one unit, for one kind of rule."""

    wish: Decimal
    by_amount: bool = False  # whether the weight is for each hour or point, and not for each violation

    @classmethod
    def of(cls, wish: Decimal, entry: Entry) -> "Scale":
        return cls(wish, entry.weight_divisor > 1)

    def from_usual(self, weight: float | Decimal) -> Decimal:
        """The unit's equivalent of a catalogue's or a preset's weight. Wishes that weigh 0 set no scale."""
        scaled = Decimal(str(weight)) * (self.wish or USUAL_WISH) / USUAL_WISH
        return min(max(scaled.quantize(THOUSANDTH), THOUSANDTH), Decimal(MAX_WEIGHT))

    def weight(self, level: Level) -> Decimal:
        return self.from_usual(Decimal(level.weight) / (UNITS_IN_A_VIOLATION if self.by_amount else 1))

    def level(self, weight: Decimal) -> Level:
        """The nearest level by ratio. A weight halfway between two has the higher."""
        for higher, lower in pairwise(LEVELS):
            if weight * weight >= self.weight(higher) * self.weight(lower):
                return higher
        return LEVELS[-1]

    def name(self, weight: Decimal | None) -> Wording:
        """The words for any weight. None is a must."""
        if weight is None:
            return MUST
        return self.level(weight).name if weight else NO_WEIGHT
