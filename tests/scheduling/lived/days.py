"""What happens in those wards after publishing. Times are recorded on the pages, as a head nurse does it."""

from itertools import islice

from django.urls import reverse

from scheduling.attendance.selectors.day import PersonDay
from scheduling.attendance.services import reports
from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.rosters import Roster
from scheduling.models.staff import Staff
from scheduling.open_shifts.selectors.duties import new_offer
from scheduling.open_shifts.selectors.floats import plan_float
from scheduling.open_shifts.selectors.offers import alike_offers
from scheduling.open_shifts.services.claims import claim_shift
from scheduling.open_shifts.services.floats import float_person, undo_float
from scheduling.open_shifts.services.offers import Terms, offer_shifts
from scheduling.rosters.services.publishing import publish_change
from scheduling.units.services.request_lapses import lapse_after_leaving
from scheduling.units.services.rows import save_row
from tests.factories import make_staff, make_unit, make_user
from tests.scheduling.lived.recount import DAY, HOUR, REST_HOURS, SHIFTS, STANDBY, Recount, hours_of
from tests.scheduling.lived.wards import DUTIES, FIRST, REASON, Wards
from tests.scheduling.payroll.support import exported, lock
from tests.support.recording import post
from tests.support.staff_side import client_of


def on_the_clock(hours):
    return f"{int(hours) % 24:02}:{round(hours % 1 * 60):02}"


class LivedWards(Wards):
    def __init__(self, chance, by):
        super().__init__(chance, by)
        self.bank = make_unit(self.units[0].hospital, name="Bank", is_bank=True)
        make_staff(self.bank, "Bea", user=make_user())
        self.sent = {}  # each export of locked days, by its dates and unit

    def start_late(self):
        staff, date, shift = self._shift(lambda each: each.paid > 3)
        start = shift.start + self.chance.choice([0.25, 1.5])
        record = self._record(staff, date, shift, "late", time=on_the_clock(start))
        assert hours_of(record) == (start, shift.end)

    def stay_on(self):
        """She is left with a quarter of an hour too little rest."""
        pk, date, shift, end = self._pick(
            (pk, date, work[-1], end)
            for pk, days in Recount().work.items()
            for date, work in days.items()
            if work and work[-1].code != STANDBY and days.get(date + DAY) and date < self.today
            for end in [24 + days[date + DAY][0].start - REST_HOURS + 0.25]
            if 0 < end - max(work[-1].end, SHIFTS[work[-1].code][1]) < 6
        )
        self._stay(Staff.objects.get(pk=pk), date, shift, end)

    def correct_locked_day(self):
        _first, last, unit = self._pick(self.sent)
        staff, date, shift = self._shift(lambda each: each.unit_id == unit.pk, before=last + DAY)
        end = max(shift.end, SHIFTS[shift.code][1]) + self.chance.choice([0.75, 2.5, 6])
        self._stay(staff, date, shift, end)

    def go_home_sick(self):
        """She leaves before her break, two hours after the shift began, whether or not she was late."""
        staff, date, shift = self._shift(lambda each: each.record is None)
        if self.chance.random() < 0.5:
            self._record(staff, date, shift, "late", time=on_the_clock(shift.start + 0.5))
        leave = staff.unit.rest_kinds.get(code="SL").pk
        record = self._record(staff, date, shift, "sick", time=on_the_clock(shift.start + 2), leave=leave)
        is_handed_over = shift.code == "K" and len(Recount().work[staff.pk][date]) > 1
        assert record.leave_minutes / 60 == SHIFTS[shift.code][2] - 2 or is_handed_over

    def call_out(self):
        """The standby is put in afterwards, on a day off."""
        rosters = Roster.objects.filter(state="published", start__lt=self.today).order_by("unit", "start")
        roster = self._pick(rosters)
        past = range(min(roster.days, (self.today - roster.start).days))
        row, day = self._pick((row, n) for row in roster.rows.all() for n in past if row.codes[n] == "off")
        publish_change(roster, {(row.position, day): STANDBY}, self.by, REASON)
        start = self.chance.choice([18, 23, 27.5])
        times = {"start": on_the_clock(start), "end": on_the_clock(start + 2.25)}
        url = self._url("record_day", roster.unit_id, row.staff, roster.dates[day])
        self._post(url, action="call_out", shift=f"shift:{STANDBY}", **times)
        assert hours_of(Actual.objects.latest("pk")) == (start, start + 2.25)

    def report_times(self):
        """She corrects the times that were recorded for her."""
        staff, date, shift = self._shift(lambda each: each.record)
        item = self._item(staff, date, shift)
        start, end = item.span
        reports.report_times(item, staff.user, start=start - HOUR / 2, end=end + HOUR / 4, unpaid_minutes=15)
        record = reports.approve(staff.actuals.get(state="reported"), self.by)
        assert (record, hours_of(record)) == (shift.record, (shift.start - 0.5, shift.end + 0.25))

    def remove_record(self):
        record = self._pick(Actual.objects.filter(date__lt=self.today))
        self._post(self._url("record_remove", record.unit_id, record.staff, record.date), record=record.pk)
        assert not Actual.objects.filter(pk=record.pk).exists()

    def claim_at_home(self):
        self._claim(lambda host: host)

    def claim_from_another_unit(self):
        self._claim(self._other)

    def claim_from_the_bank(self):
        self._claim(lambda _host: self.bank)

    def float_out(self):
        staff, date, shift = self._shift(lambda each: each.record is None, coming=True)
        (home,) = (unit for unit in self.units if unit.pk == shift.unit_id)
        host = self._other(home)
        plan = plan_float(home, staff, shift.code, host, date, self._pick(self._duties(host)))
        before = Recount().breaches
        float_person(plan, self.by, REASON)
        assert plan.verdict.violations or not self._worsened(before), "the page named no broken rule"

    def float_back(self):
        undo_float(self._pick(Actual.objects.filter(kind="float")), self.by)

    def leave_or_stay(self):
        """Somebody from the bank leaves before their shifts, or stays after all."""
        staff = self.bank.staff.get()
        staff.left = None if staff.left else FIRST
        save_row(staff)
        lapse_after_leaving([staff])

    def lock_days(self):
        """Each unit locks on from its last lock, up to yesterday at most."""
        for unit in self.units:
            latest = unit.locked_periods.last()
            first = latest.last + DAY if latest else FIRST
            last = self.today - DAY * self.chance.randint(1, 2)
            if first <= last and unit.rosters.filter(state="published", start__lte=last, end__gte=first):
                lock(unit, first, last, self.by)
                self.sent[first, last, unit] = exported(first, last, unit)

    def _stay(self, staff, date, shift, end):
        tag = self.chance.choice(["", "overtime"])
        record = self._record(staff, date, shift, "stayed", time=on_the_clock(end), tag=tag)
        assert hours_of(record) == (shift.start, end)

    def _claim(self, offered_to):
        """Of those who are off that day, one who would break a rule tries first."""
        now, rosters = Recount(), Roster.objects.filter(state="published", end__gt=self.today)
        chances = [
            (roster.unit, date, code, staff)
            for roster in rosters.order_by("unit", "start")
            for staff in offered_to(roster.unit).staff.filter(left=None)
            for code in self._duties(roster.unit)
            for date in roster.dates
            if date > self.today and not now.work.get(staff.pk, {}).get(date)
        ]
        self.chance.shuffle(chances)
        able = (each for each in chances if now.could_take(each[3].pk, each[1], each[2]))
        host, date, code, taker = self._pick(islice(able, 1))
        shift = new_offer(host, date, code)
        offer_shifts([shift], Terms([taker.unit], True, "overtime"), self.by, alike_offers(shift))
        others = (each[3] for each in chances if each[:3] == (host, date, code))
        unable = (staff for staff in others if not now.could_take(staff.pk, date, code))
        for staff in [*islice(unable, 1), taker]:
            try:
                record = claim_shift(shift, staff).actual
            except RefusalError:
                continue
            assert not self._worsened(now.breaches)
            assert date not in now.granted[staff.pk]
            assert record.tag == ("bank" if staff.unit.is_bank else "overtime")
            return
        raise RefusalError("Nobody could take it")

    def _shift(self, fits=lambda _each: True, coming=False, before=None):
        """A person, a date and a shift. Those of people who have records are as likely as all the others."""
        found = [
            (pk, date, each)
            for pk, days in Recount().work.items()
            for date, work in days.items()
            for each in work
            if (date > self.today if coming else date < (before or self.today))
            if each.code != STANDBY and fits(each)
        ]
        recorded = [each for each in found if each[2].record]
        pk, date, shift = self._pick(recorded if recorded and self.chance.random() < 0.4 else found)
        return Staff.objects.get(pk=pk), date, shift

    def _record(self, staff, date, shift, action, **typed):
        key = self._item(staff, date, shift).key
        self._post(self._url("record_day", shift.unit_id, staff, date), action=action, shift=key, **typed)
        return self._item(staff, date, shift).row

    def _post(self, url, **data):
        said = post(client_of(self.by), url, data)
        if "That overlaps other work" in said:
            raise RefusalError(said)
        assert said.startswith(("Saved for", "Removed for")), said.partition("<main")[2] or said

    def _other(self, unit):
        return next(each for each in self.units if each != unit)

    def _duties(self, unit):
        return DUTIES[self.units.index(unit)]

    @staticmethod
    def _item(staff, date, shift):
        items = PersonDay(staff, date).in_unit(shift.unit_id)
        if shift.record:
            return next(item for item in items if item.row == shift.record)
        return next(item for item in items if item.rostered and item.meaning.code == shift.code)

    @staticmethod
    def _url(route, unit_id, staff, date):
        return f"{reverse(route, args=[unit_id, staff.pk])}?date={date}"

    @staticmethod
    def _worsened(before):
        return {each: amount for each, amount in Recount().breaches.items() if amount > before.get(each, 0)}
