"""Two units that live through three periods. Each step is something that a head nurse or a nurse does."""

import datetime as dt
from contextlib import suppress
from decimal import Decimal

from django.db import transaction

from scheduling.catalogue.entries.hours import ContractHours, MostHours
from scheduling.catalogue.entries.rest import NoShiftIntoLeave, RestBetweenShifts
from scheduling.catalogue.entries.stretches import StretchLength
from scheduling.errors import RefusalError
from scheduling.jobs.services.runner import run_queued_jobs
from scheduling.leave_balances.results import LeaveYear
from scheduling.leave_balances.services import set_allowance
from scheduling.models.actuals import Actual
from scheduling.models.allocation import Loan
from scheduling.models.demand import Demand
from scheduling.models.rosters import Roster
from scheduling.planning.services.changes import start_change
from scheduling.planning.services.reruns import rerun, take_in_loans
from scheduling.rosters.services.editing import Change, edit_cells
from scheduling.rosters.services.publishing import publish
from scheduling.sick_calls.services import accept_repair, accept_stand_ins, decline, report_sick
from scheduling.swaps.selectors.options import SwapBoard
from scheduling.swaps.services.swaps import accept_swap, approve_swap, ask_swap
from scheduling.units.services.rules import add_rule
from tests.factories import make_demand, make_shift, make_staff, make_unit, make_user
from tests.scheduling.lived import recount
from tests.scheduling.payroll.support import thresholds
from tests.support.wards import queue_new_run

# The second period has the end of March in it, and its last day is a Saturday.
STARTS = [dt.date(2047, 3, 24) + dt.timedelta(7 * period) for period in range(3)]
DAYS = 7
FIRST, LAST = STARTS[0], STARTS[-1] + dt.timedelta(DAYS - 1)
LEAVE_YEAR = LeaveYear(dt.date(2047, 1, 1))
DUTIES = ("DEN", "LK")  # of each unit
REASON = "Agreed with her"


class Wards:
    def __init__(self, chance, by):
        self.chance, self.by = chance, by
        self.today = FIRST - recount.DAY
        ward = self._unit(None, DUTIES[0], people=5)
        self.units = [ward, self._unit(ward.hospital, DUTIES[1], people=4)]

    def _unit(self, hospital, codes, people):
        unit = make_unit(hospital, name=codes, accounts_from=STARTS[0], staff_report_times=True)
        for code in codes:
            start, end, paid = recount.SHIFTS[code]
            minutes = round((end - start) * 60)
            make_shift(
                unit,
                code,
                hour=start,
                minutes=minutes,
                unpaid_minutes=minutes - round(paid * 60),
                is_night=end > 24,
            )
        make_shift(unit, recount.STANDBY, hour=17, minutes=840, kind="standby", credit_minutes=120)
        for code in recount.LEAVE:
            kind = unit.rest_kinds.create(code=code, minutes=480)
            set_allowance(kind, LEAVE_YEAR, Decimal(200), None)
        thresholds(unit, week_hours=recount.OVERTIME_PAST)
        for number in range(people):
            make_staff(unit, f"{codes} {number}", user=make_user(), contract_hours=None if number else 24)
        Demand.objects.filter(setting=make_demand(unit, **dict.fromkeys(codes, 1))).update(
            minimum=None, ideal=1, maximum=2
        )
        add_rule(unit, RestBetweenShifts(recount.REST_HOURS))
        add_rule(unit, StretchLength(most=recount.DAYS_IN_A_ROW))
        add_rule(unit, MostHours("window", 7, hours=recount.HOURS_IN_SEVEN_DAYS))
        add_rule(unit, NoShiftIntoLeave())
        add_rule(unit, ContractHours(12), 1)
        return unit

    def run(self, unit=None, start=None):
        run = queue_new_run(
            unit or self.chance.choice(self.units), start or self.chance.choice(STARTS), DAYS, self.by
        )
        return self._publish(self._solved(run))

    def edit(self):
        draft = self._change()
        codes = [duty["code"] for duty in draft.problem["duties"] if "+" not in duty["code"]]
        self._type(draft, lambda: self.chance.choice([*codes, *codes, "off", "+".join(codes[:2])]), days=3)
        return self._publish(draft)

    def type_leave(self):
        draft = self._change()
        self._type(draft, lambda: "AL", days=self.chance.randint(1, 4))
        return self._publish(self._solved(rerun(draft, self.by)) if self.chance.random() < 0.5 else draft)

    def call_in_sick(self):
        roster = self._published(coming=True)
        row, day = self._cell(roster)
        first, leave = roster.dates[day], roster.unit.rest_kinds.get(code="SL")
        last = min(LAST, first + dt.timedelta(self.chance.randint(0, 2)))
        call = report_sick(roster, row.position, first, last, leave, self.by)
        run_queued_jobs()
        free = [each.position for each in roster.rows.all() if each.codes[day] == "off"]
        choices = {day: self.chance.choice(free)} if free and row.codes[day] in recount.SHIFTS else None
        try:
            self._with_a_reason_if_asked(
                lambda reason: (
                    accept_stand_ins(call, choices, self.by, reason)
                    if choices
                    else accept_repair(call, self.by, reason)
                )
            )
        except RefusalError:
            decline(call)
            raise

    def swap(self):
        board = SwapBoard(self._published(coming=True))
        offers = [(asker, day) for asker in board.people.values() for day in board.roster.dates]
        asker, day = self._pick(offer for offer in offers if board.can_give(*offer))
        if not (found := board.suggestions(asker, day)):
            raise RefusalError("Nobody can swap")
        colleague, wanted = found[0].colleague, self.chance.choice(found[0].swaps)
        swap = ask_swap(asker, day, colleague.pk, wanted.return_day)
        accept_swap(swap, colleague)
        approve_swap(swap, self.by)

    def lend(self):
        """The units then take the loan into whatever they have published of those days."""
        home, host = self.chance.sample(self.units, 2)
        first = self.chance.choice(STARTS) + dt.timedelta(self._day())
        last = first + dt.timedelta(self.chance.randint(1, 4))
        person = self._pick(home.staff.filter(loans=None))
        Loan.objects.create(staff=person, to_unit=host, first_day=first, last_day=last)
        for unit in (home, host):
            for roster in unit.rosters.filter(state="published", start__lte=last, end__gte=first):
                with suppress(RefusalError):
                    draft = take_in_loans(roster, self.by)
                    self._publish(self._solved(rerun(draft, self.by)) if unit == host else draft)

    def _pick(self, choices):
        if not (choices := list(choices)):
            raise RefusalError("There is nothing to do that with")
        return self.chance.choice(choices)

    def _published(self, coming=False):
        rosters = Roster.objects.filter(state="published").order_by("unit", "start")
        return self._pick(rosters.filter(end__gt=self.today) if coming else rosters)

    def _cell(self, roster):
        """A row and a day. Half of the time, it is one that has an actual."""
        rows = {row.staff_id: row for row in roster.rows.all()}
        actuals = list(Actual.objects.between(roster.start, roster.end).filter(staff__in=rows))
        if actuals and self.chance.random() < 0.5:
            actual = self.chance.choice(actuals)
            return rows[actual.staff_id], (actual.date - roster.start).days
        return self.chance.choice(list(rows.values())), self._day()

    def _change(self):
        return start_change(self._published(), self.by).roster

    def _day(self):
        """Faults lie at the ends of a period."""
        return self.chance.choice([0, 0, *range(DAYS), DAYS - 1, DAYS - 1])

    def _type(self, draft, code, days):
        row, day = self._cell(draft)
        first = min(day, DAYS - days)
        cells = [Change(row.position, day, row.codes[day], code()) for day in range(first, first + days)]
        edit_cells(draft, [cell for cell in cells if cell.before not in ("OUT", *recount.LEAVE)], self.by)

    def _solved(self, run):
        run_queued_jobs()
        return run.rosters.get()

    def _publish(self, draft):
        self._with_a_reason_if_asked(lambda reason: publish(Roster.objects.get(pk=draft.pk), self.by, reason))

    @staticmethod
    def _with_a_reason_if_asked(action):
        try:
            with transaction.atomic():
                action("")
        except RefusalError as refusal:
            if "Give a reason" not in str(refusal):
                raise
            action(REASON)
