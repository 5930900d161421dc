"""What must hold after any step. The product is set against the recount, and one page against another."""

import datetime as dt
import io
from collections import Counter, defaultdict

import openpyxl
import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from scheduling.leave_balances.selectors.own_leave import own_balances
from scheduling.leave_balances.selectors.policy import LeavePolicy
from scheduling.models import payroll as stored
from scheduling.models.rules import UnitRule
from scheduling.models.staff import Staff
from scheduling.models.units import Unit
from scheduling.reports.selectors.downloads import payroll, roster_book
from scheduling.rosters.grid.recorded_cells import RECORDED
from scheduling.timeline.timesheets import hours_balances
from tests.scheduling.lived.recount import DAY, DAYS_IN_A_ROW
from tests.scheduling.lived.wards import LAST, LEAVE_YEAR, REASON
from tests.scheduling.payroll.support import exported

MONTHS = (dt.date(2047, 3, 1), dt.date(2047, 4, 1))
WORKING_TIME = ("rest_hours", "stretch", "most_hours")
WORKED, LEAVE = "Hours worked", "Paid leave hours"


def check_violations(months, now, touched):
    """Each breach is shown in every roster that has one of its shifts, and nothing else is.

    It has her reason, unless it is near a person and date in `touched`, which have had an actual.
    """
    kinds = {rule.key: rule.kind for rule in UnitRule.objects.all()}
    doubled = now.in_two_places(handover=0.5)
    for roster, month in months.items():
        rows = list(roster.rows.all())
        shown = defaultdict(list)
        for finding in month.findings:
            violation = finding.violation
            if violation.person is not None:
                key = rows[violation.person].staff_id, kinds.get(violation.rule.key, violation.rule.key)
                shown[key].append((finding, {roster.start + DAY * day for day in violation.days}))
        for (pk, rule), findings in shown.items():
            real = [set(each.dates) for each in now.breaches if each[:2] == (pk, rule)]
            for finding, dates in findings if rule in WORKING_TIME else ():
                assert any(dates & each for each in real), f"untrue: {finding.message}"
        for row in rows:
            pk, work = row.staff_id, now.work[row.staff_id]
            own = {date for date, code in zip(roster.dates, row.codes, strict=True) if code != "OUT"}
            for breach in (each for each in now.breaches if each.staff_id == pk and now.is_known(each)):
                dates = {date for date in own.intersection(breach.dates) if work[date]}
                found = [finding for finding, its in shown[pk, breach.rule] if dates & its]
                assert found or not dates, f"{roster} of {roster.unit} does not show {breach}: {row.codes}"
                _check_reasons(found, breach, now, touched)
            for date in (date for staff_id, date in doubled if staff_id == pk and date in own):
                marks = (its for rule in (RECORDED, "rest_hours") for _finding, its in shown[pk, rule])
                assert any(date in its for its in marks), f"{roster} has {row.staff} in two places on {date}"


def _check_reasons(findings, breach, now, touched):
    reach = DAY * (DAYS_IN_A_ROW if breach.rule == "stretch" else 0)
    first, last = breach.dates[0] - reach, breach.dates[-1] + reach
    if breach.rule == "most_hours":  # Its findings share days with the weeks on either side.
        first, last = first - 6 * DAY, last + 6 * DAY
    if any(pk == breach.staff_id and first <= date <= last for pk, date in touched):
        return
    assert all(each.reason for each in findings), [each.message for each in findings]
    # What an absence causes for the person who is sick, or on days that have gone, needs no reason of hers.
    is_sick = any("SL" in codes.values() for codes in now.cells[breach.staff_id].values())
    if not is_sick and breach.dates[0] >= timezone.now().date():
        assert {each.reason for each in findings} <= {REASON}, [
            (each.reason, each.message) for each in findings
        ]


def check_marks(before, now, last_mark):
    """Payroll looks for adjustments only in marked periods, so a step must mark each one that it corrects."""
    marked = set(stored.Recount.objects.filter(pk__gt=last_mark).values_list("period", flat=True))
    for period in stored.LockedPeriod.objects.exclude(pk__in=marked):
        old, new = (
            {key: +figures for key, figures in each.pay(period.first, period.last).items() if +figures}
            for each in (before, now)
        )
        assert all(old.get(key) == new.get(key) for key in {*old, *new} if key[0] == period.unit_id), period


def paid_hours():
    """By unit id and staff id, the sums of the months' exports: locked, fresh, and adjustments."""
    units, people = (dict(model.objects.values_list("name", "pk")) for model in (Unit, Staff))
    paid = defaultdict(Counter)
    for table in map(payroll, MONTHS):
        for row in (dict(zip(table.headings, row, strict=True)) for row in table.rows):
            figures = {heading: value for heading, value in row.items() if not isinstance(value, str)}
            paid[units[row["Unit"]], people[row["Name"]]].update(figures)
    return paid


def check_hours(months, now, paid):
    recounted, people = now.pay(), dict(Staff.objects.values_list("name", "pk"))
    for key in {*paid, *recounted}:
        for heading in {heading for figures in recounted.values() for heading in figures}:
            assert paid[key][heading] == recounted[key][heading], (key, heading, paid[key], recounted[key])
    on_the_grid = defaultdict(Counter)
    for roster, month in months.items():
        own = zip((row.staff_id for row in roster.rows.all()), month.totals, strict=True)
        visitors = ((people[row.name], row.totals) for row in month.visitor_rows if row.totals)
        for pk, totals in (*own, *visitors):
            on_the_grid[roster.unit_id, pk].update({WORKED: totals.worked / 60, LEAVE: totals.leave / 60})
    for key in {*paid, *on_the_grid}:
        for heading in (WORKED, LEAVE):
            shown, sent = on_the_grid[key][heading], paid[key][heading]
            assert shown == pytest.approx(sent, abs=0.03), (key, heading, shown, sent)


def check_exports(sent):
    for (first, last, unit), rows in sent.items():
        assert exported(first, last, unit) == rows


def check_fresh_count(paid):
    """In every column, also those of leave, it comes to what would be paid if nothing had been locked."""
    with transaction.atomic():
        stored.LockedPeriod.objects.all().delete()
        fresh = paid_hours()
        transaction.set_rollback(True)
    for key in {*paid, *fresh}:
        for heading in {*paid[key], *fresh[key]}:
            assert paid[key][heading] == pytest.approx(fresh[key][heading], abs=0.03), (key, heading)


def check_own_pages(client, months, now, by_unit):
    """The portal, Excel, the hours account and the balances of leave, once the last period is over."""
    paid, in_excel = defaultdict(Counter), Counter()
    for (_unit_id, pk), figures in by_unit.items():
        paid[pk].update(figures)
    for roster, month in months.items():
        sheet = openpyxl.load_workbook(io.BytesIO(roster_book(roster)), read_only=True)["Fairness"]
        headings, *lines = sheet.iter_rows(values_only=True)
        for line in lines:
            in_excel[line[0]] += line[headings.index("Hours")]
        in_excel.update({row.name: row.totals.worked / 60 for row in month.visitor_rows if row.totals})
    for person in Staff.objects.select_related("user", "unit__hospital").filter(left=None):
        client.force_login(person.user)
        own, shown = paid[person.pk], client.get(reverse("portal_me"), {"month": "2047-04"}).context["totals"]
        assert shown.hours == in_excel[person.name] == own[WORKED]
        assert (shown.bank_hours, shown.call_out_hours) == (own["Bank hours"], own["Call-out hours"])
        assert shown.leave_hours == pytest.approx(own[LEAVE], abs=0.03)
        if person.unit.is_bank:
            continue
        balances = own_balances(LeavePolicy(person.unit), person, LEAVE_YEAR)
        assert float(sum(each.allowance - each.left for each in balances)) == pytest.approx(
            own[LEAVE], abs=0.03
        )
        credited = own[WORKED] + own["Standby hours"] + own[LEAVE] - now.tagged_hours(person.pk)
        due = float(person.contract_hours or 40) * now.days_rostered(person.pk) / 7
        account = hours_balances(person.unit, LAST + DAY, [person.pk])[person.pk]
        assert account / 60 == pytest.approx(credited - due, abs=0.05)
