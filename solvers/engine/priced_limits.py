"""Turns the hard limits on long totals into prices, as in the augmented Lagrangian method.

A total pays a little before it reaches its limit, and ever more beyond it. So each person spends it only
where it gains more than its price, in whatever month. The price rises while the limit is passed, and falls
while there is room to spare.
"""

import numpy as np

from solvers.engine.cost_scale import CostScale
from solvers.engine.lanes import breadths_of
from solvers.tables.arrays import Longs, Tables, offsets
from solvers.tables.terms import UNLIMITED

KINKS = np.array([-3, -1, 0, 1])  # where the cost grows steeper, in days' worth past the limit
SLOPES = np.array([0.6, 0.25, 0.3, 0.5])  # by how much, as a share of the price
FIRST_PRICE = 1.0  # for a day's worth of a total, as a multiple of the scale's max_step
FIRMEST = 30  # times the price, for passing the limit at the end


class PricedLimits:
    """Each side of such a limit has a price of its own. A total is long if it spans more than `days`."""

    def __init__(self, tables: Tables, scale: CostScale, days: int) -> None:
        self.tables, self.scale, counters = tables, scale, tables.counters
        breadths = breadths_of(tables)
        sizes = zip(counters.profile, np.diff(counters.start), strict=True)
        is_long = np.concatenate([breadths[profile][:size] for profile, size in sizes]) > days
        is_long[counters.weekends[counters.weekends >= 0]] = tables.days > days
        counter_of = np.repeat(np.arange(len(counters.unit)), np.diff(counters.limit_start))
        priced = is_long[counter_of] & (counters.hard > 0)
        highs, lows = priced & (counters.high < UNLIMITED / 2), priced & (counters.low > 0)

        self.counter = np.concatenate([counter_of[highs], counter_of[lows]])  # [side]
        self.limit = np.concatenate([counters.high[highs], counters.low[lows]])
        self.sign = np.repeat([1, -1], [highs.sum(), lows.sum()])
        self.daily_amount = counters.daily_amount[self.counter]
        days_each = np.where(np.isin(self.counter, counters.weekends), 2, 1)
        self.price = FIRST_PRICE * scale.max_step * days_each

        kinks = (
            (self.limit[:, None] + np.outer(self.sign * self.daily_amount, KINKS)).round().astype(np.int64)
        )
        is_high = np.repeat(self.sign > 0, len(KINKS))
        owners = np.concatenate([counter_of[~priced], np.repeat(self.counter, len(KINKS))])
        self._order, self._kept = np.argsort(owners, kind="stable"), ~priced
        self._counters = counters._replace(
            limit_start=offsets(np.bincount(owners, minlength=len(counters.unit))),
            low=self._with_kinks(counters.low, np.where(is_high, -UNLIMITED, kinks.ravel())),
            high=self._with_kinks(counters.high, np.where(is_high, kinks.ravel(), UNLIMITED)),
            hard=self._with_kinks(counters.hard, np.zeros(kinks.size, np.int64)),
        )

    def move_prices(self, values: Longs, step: float) -> None:
        """`values` are the counters', and `step` is that of a price's logarithm."""
        past = self.sign * (values[self.counter] - self.limit) / self.daily_amount
        self.price = np.clip(
            self.price * np.exp(step * np.clip(past, -2, 2)),
            self.scale.min_step / 10,
            20 * self.scale.max_step,
        )

    def as_tables(self, firmness: float) -> Tables:
        """As `firmness` goes from 0 to 1, the costs become those of a hard limit again."""
        slopes = np.outer(self.price, SLOPES * np.where(KINKS < 0, 1 - firmness, 1))
        at_least = firmness * self.price + firmness**4 * (FIRMEST * self.price + self.scale.max_step)
        slopes[:, KINKS == 0] += at_least[:, None]
        soft = (slopes / self.daily_amount[:, None]).round().astype(np.int64).ravel()
        return self.tables._replace(
            counters=self._counters._replace(soft=self._with_kinks(self.tables.counters.soft, soft))
        )

    def _with_kinks(self, of_limits: Longs, of_kinks: Longs) -> Longs:
        return np.concatenate([of_limits[self._kept], of_kinks])[self._order]
