"""Whatever the wards do, nothing is published unseen, and every page gives the same hours."""

import datetime as dt
import io
import random
from collections import Counter, defaultdict

import openpyxl
import pytest
from django.urls import reverse

from scheduling.errors import RefusalError
from scheduling.models.rosters import Roster
from scheduling.models.rules import UnitRule
from scheduling.models.staff import Staff
from scheduling.reports.selectors.downloads import payroll, roster_book
from scheduling.rosters.selectors.rosters import month_of
from tests.factories import make_administrator
from tests.scheduling.lived import recount
from tests.scheduling.lived.wards import REASON, STARTS, Wards

MONTHS = (dt.date(2047, 3, 1), dt.date(2047, 4, 1))
STEPS = ("run", "edit", "edit", "type_leave", "call_in_sick", "swap", "lend")


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.one_database)])
def test_no_violation_is_published_unseen_and_hours_agree(db, client, seed):
    chance = random.Random(seed)
    wards = Wards(chance, make_administrator())
    first_runs = [
        lambda unit=unit, start=start: wards.run(unit, start) for unit in wards.units for start in STARTS
    ]
    chance.shuffle(first_runs)
    steps = [*first_runs[2:], *(getattr(wards, name) for name in STEPS * 2)]
    chance.shuffle(steps)
    done, breaches = 0, set()
    for step in (*first_runs[:2], *steps):
        try:
            step()
            done += 1
        except RefusalError:
            pass
        months = {roster: month_of(roster) for roster in Roster.objects.filter(state="published")}
        breaches |= check_violations(months)
        check_hours(months)
    check_portal_and_excel(client, months)
    assert done >= 15
    assert breaches, "the wards never broke a rule, so the check was not put to the test"


def check_violations(months):
    """Each breach is shown as allowed, with her reason, in every roster that has one of its shifts."""
    kinds = {rule.key: rule.kind for rule in UnitRule.objects.all()}
    breaches, cells = set(recount.breaches()), recount.published_cells()
    for roster, month in months.items():
        rows = {row.staff_id: row for row in roster.rows.all()}
        for staff_id, rule, dates in (each for each in breaches if each.staff_id in rows):
            row = rows[staff_id]
            days = {
                day
                for day, date in enumerate(roster.dates)
                if date in dates and recount.shifts_in([row.codes[day]])
            }
            shown = [
                finding
                for finding in month.findings
                if (finding.violation.person, kinds.get(finding.violation.rule.key)) == (row.position, rule)
                and days & set(finding.violation.days)
            ]
            assert shown or not days, (
                f"{roster} of {roster.unit} does not show {rule} on {dates}: {row.codes}"
            )
            assert all(each.reason for each in shown), [each.message for each in shown]
            # What an absence causes for the person who is sick needs no reason of hers.
            if not any("SL" in codes for codes in cells[staff_id].values()):
                assert {each.reason for each in shown} <= {REASON}
    return breaches


def grid_hours(months):
    hours = defaultdict(Counter)
    for roster, month in months.items():
        for row, totals in zip(roster.rows.all(), month.totals, strict=True):
            hours[row.staff_id].update(worked=totals.worked, leave=totals.leave)
    return hours


def check_hours(months):
    on_the_grid, paid = grid_hours(months), defaultdict(Counter)
    for month in MONTHS:
        table = payroll(month)
        for line in (dict(zip(table.headings, row, strict=True)) for row in table.rows):
            paid[line["Name"]].update(worked=line["Hours worked"], leave=line["Paid leave hours"])
    cells = recount.published_cells()
    for person in Staff.objects.all():
        grid, worked = on_the_grid[person.pk], sum(map(recount.paid_hours, cells[person.pk].values()))
        assert grid["worked"] / 60 == paid[person.name]["worked"] == worked
        assert grid["leave"] / 60 == pytest.approx(paid[person.name]["leave"], abs=0.02)


def check_portal_and_excel(client, months):
    on_the_grid, in_excel = grid_hours(months), Counter()
    for roster in months:
        sheet = openpyxl.load_workbook(io.BytesIO(roster_book(roster)), read_only=True)["Fairness"]
        headings, *lines = sheet.iter_rows(values_only=True)
        for line in lines:
            in_excel[line[0]] += line[headings.index("Hours")]
    for person in Staff.objects.select_related("user"):
        client.force_login(person.user)
        shown = [
            client.get(reverse("portal"), {"month": f"{month:%Y-%m}"}).context["totals"] for month in MONTHS
        ]
        grid = on_the_grid[person.pk]
        assert sum(each.hours for each in shown) == in_excel[person.name] == grid["worked"] / 60
        assert sum(each.leave_hours for each in shown) == pytest.approx(grid["leave"] / 60, abs=0.02)
