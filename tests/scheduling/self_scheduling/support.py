"""A small ward with an open window for the two weeks from Monday 1 March 2027. Today is 10 February."""

import datetime as dt

from django.urls import reverse

from scheduling.models.picks import PickWindow
from scheduling.self_scheduling.selectors.calendar import PickCalendar
from scheduling.self_scheduling.selectors.sheet import PickSheet
from scheduling.self_scheduling.services.picks import Tap, save_taps
from scheduling.units.selectors.demand import demand_table
from scheduling.units.services.demand import set_demand
from tests.support.staff_side import Ward, client_of, march


def february(day):
    return dt.date(2027, 2, day)


class PickingWard(Ward):
    def __init__(self):
        super().__init__()
        self.shifts = {shift.code: shift for shift in self.unit.shifts.all()}
        self.demand = self.unit.demand_settings.get()
        self.window = PickWindow.objects.create(
            unit=self.unit, start=march(1), end=march(14), opens_on=february(10), closes_on=february(20)
        )

    def need(self, levels):
        """Replaces the demand by these levels, each for every day."""
        set_demand(self.demand, {need: dict.fromkeys(range(7)) for need in demand_table(self.demand)})
        set_demand(self.demand, {need: dict.fromkeys(range(7), level) for need, level in levels.items()})

    def pick(self, staff, codes):
        """`"DD-N"` picks days on 1 and 2 March, and a night on the 4th."""
        taps = [Tap(march(day), self.shifts[code].pk) for day, code in enumerate(codes, 1) if code != "-"]
        return save_taps(PickSheet(self.window, [staff]), taps)

    def picks(self, staff):
        picked = {pick.date: pick.shift.code for pick in self.window.picks.filter(staff=staff)}
        return "".join(picked.get(date, "-") for date in self.window.dates).rstrip("-")

    def calendar(self, staff):
        return PickCalendar(PickSheet(self.window, [staff]), PickSheet(self.window))

    def choices(self, staff):
        """By day of March, each shift that is offered with its places left."""
        days = (day for week in self.calendar(staff).weeks for day in week.days if day)
        return {day.date.day: {each.shift.code: each.left for each in day.choices} for day in days}

    def tap(self, staff, day, code, action="pick", **options):
        value = f"{action}:{march(day)}:{self.shifts[code].pk}"
        return client_of(staff.user).post(self.portal_url, {"tap": value}, follow=True, **options)

    @property
    def portal_url(self):
        return reverse("portal_picks", args=[self.window.pk])

    def url(self, name, *more):
        return reverse(name, args=[self.unit.pk, self.window.pk, *more])
