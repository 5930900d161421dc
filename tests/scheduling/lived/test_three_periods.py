"""Whatever the wards do, nothing is published unseen, and every page gives the same hours."""

import random
from collections import Counter
from functools import partial

import pytest
from django.db.models import Max

from scheduling.errors import RefusalError
from scheduling.models import payroll as stored
from scheduling.models.actuals import Actual
from scheduling.models.rosters import Roster
from scheduling.rosters.selectors.rosters import month_of
from tests.factories import make_administrator
from tests.scheduling.lived import checks
from tests.scheduling.lived.days import LivedWards
from tests.scheduling.lived.recount import DAY, Recount
from tests.scheduling.lived.wards import FIRST, LAST, STARTS
from tests.scheduling.payroll.support import exported
from tests.support.staff_side import clock

__all__ = ["clock"]
VERSIONS = ("run", "edit", "type_leave", "call_in_sick", "swap", "lend")
LIVED = (
    *("start_late", "stay_on", "go_home_sick", "call_out", "report_times", "remove_record"),
    *("claim_at_home", "claim_from_another_unit", "claim_from_the_bank"),
    *("float_out", "float_out", "float_back"),
)
# The days of the first period are 0 to 6. Each lock is corrected at least once.
ON_DAYS = {
    6: ("lock_days", "correct_locked_day"),
    11: ("leave_or_stay", "lock_days", "leave_or_stay"),
    13: ("correct_locked_day",),
}
TRIES = 4


class Life:
    """Takes steps, and checks what each has done."""

    def __init__(self, seed, clock):
        self.chance, self.clock = random.Random(seed), clock
        self.wards = LivedWards(self.chance, make_administrator())
        self.done, self.seen, self.touched, self.now = Counter(), Counter(), set(), Recount()

    def go_to(self, date):
        self.wards.today = date
        self.clock.set(date, hour=12)

    def take(self, name, step=None):
        """Returns whether the step was taken, which a refused one is not."""
        last_mark = stored.Recount.objects.aggregate(last=Max("pk"))["last"] or 0
        try:
            (step or getattr(self.wards, name))()
            is_taken = True
        except RefusalError:
            is_taken = False
        self.done[name] += is_taken
        before, self.now = self.now, Recount()
        self.touched |= set(Actual.objects.values_list("staff", "date"))
        checks.check_marks(before, self.now, last_mark)
        # Only a new version can put work over a record, and then the check shows that.
        assert name in (*VERSIONS, "first run") or self.now.in_two_places() <= before.in_two_places()
        if is_taken and name in LIVED:
            self.seen["breaches by actuals"] += len(self.now.breaches.keys() - before.breaches.keys())
        return is_taken

    def insist(self, name):
        return any(self.take(name) for _try in range(TRIES))

    def check(self, with_hours):
        months = {roster: month_of(roster) for roster in Roster.objects.filter(state="published")}
        checks.check_violations(months, self.now, self.touched)
        self.seen["breaches"] += len(self.now.breaches)
        paid = checks.paid_hours() if with_hours else None
        if with_hours:
            checks.check_hours(months, self.now, paid)
        return months, paid


def live(seed, clock, client, times=1):
    """Each day has a new version of some roster, and what happens on the wards in between."""
    life = Life(seed, clock)
    wards, chance = life.wards, life.chance
    first_runs = [partial(wards.run, unit, start) for unit in wards.units for start in STARTS]
    chance.shuffle(first_runs)
    versions = [*VERSIONS, *VERSIONS[1:]]  # There are runs enough.
    chance.shuffle(versions)
    # The other rosters come in the first days, among the changes to those that are published.
    rounds = [*first_runs[:2], *chance.sample([*first_runs[2:], *versions[:3]], 7), *versions[3:]]
    waiting = chance.sample(LIVED * times, len(LIVED) * times)
    for day, step in enumerate(rounds, -3):
        life.go_to(FIRST + DAY * day)
        life.insist(step) if step in VERSIONS else life.take("first run", step)
        for name in [waiting.pop(0) for _step in waiting[: 2 * times * (day > 1)]]:
            if not life.insist(name):
                waiting.append(name)  # It cannot be taken yet.
        for name in ON_DAYS.get(day, ()):
            life.insist(name)
        life.check(with_hours=day % 4 == 0)
    life.go_to(LAST + DAY)
    months, paid = life.check(with_hours=True)
    checks.check_exports(wards.sent)
    checks.check_fresh_count(paid)
    checks.check_own_pages(client, months, life.now, paid)
    life.seen["locks"] = len(wards.sent)
    life.seen["locked adjustments"] = stored.LockedHours.objects.exclude(paid_on=None).count()
    adjustments = sum(bool(row.get("Adjustment")) for row in exported(FIRST, LAST))
    life.seen["waiting adjustments"] = adjustments - life.seen["locked adjustments"]
    return life


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.one_database)])
def test_no_violation_is_published_unseen_and_hours_agree(db, client, clock, seed):
    life = live(seed, clock, client)
    assert [name for name in {*VERSIONS, *LIVED, "leave_or_stay"} if not life.done[name]] == []
    assert life.done.total() >= 35
    assert [name for name, count in life.seen.items() if not count] == [], "that was not put to the test"
