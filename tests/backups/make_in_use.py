"""Made the folder 1.0.0-in-use: a database and a backup of release 1.0.0, with every feature in use.

It is written against that release, and is run from a checkout of it: PYTHONPATH=. python PATH/make_in_use.py
Never remake the files. No roster is solved, so that nothing has to be compiled.
"""

import datetime as dt
import gzip
import os
import tempfile
from pathlib import Path

import django

FOLDER = Path(__file__).parent / "1.0.0-in-use"
MONDAY = dt.date(2047, 3, 4)
# S01 works five days in a row, S03 an evening after a night, and S04 on a day that she must have off.
# S05 and S06 twice work on the same day. Saturday's day shift has no senior, and Sunday's has nobody.
WEEK = "DDDDD-- EEE--D- NNNE--- ---NN-- ----EEE -----NN"


def on(day):
    return MONDAY + dt.timedelta(day)


def grid_of(problem, text):
    from solvers.formats.roster_file import grid_from_rows

    return grid_from_rows(problem, [["off" if code == "-" else code for code in row] for row in text.split()])


def set_up_ward():
    from scheduling.catalogue.entries.days_off import DaysOffTogether
    from scheduling.catalogue.entries.patterns import LoneShift
    from scheduling.catalogue.entries.people import Apart
    from scheduling.catalogue.entries.rest import RestBetweenShifts
    from scheduling.catalogue.entries.stretches import Stretch
    from scheduling.catalogue.entries.weekends import WholeWeekends
    from tests.factories import make_leave, make_request, make_user, make_ward

    unit = make_ward(name="Busy ward")
    staff = list(unit.staff.all())
    for person in staff:
        person.email = f"{person.name.lower()}@example.org"
        person.user = None if person is staff[0] else make_user(person.name.lower())
        person.save()
    seniors = unit.groups.create(name="Seniors", is_senior=True)
    staff[0].groups.add(seniors)
    day = unit.duties.get(code="D")
    for weekday in range(7):
        unit.demand_settings.get().lines.create(duty=day, group=seniors, weekday=weekday, minimum=1)
    apart = Apart(f"staff:{staff[4].pk}", f"staff:{staff[5].pk}", whole_day=True)
    for entry in (RestBetweenShifts(11), Stretch(most=4), apart):
        unit.rules.create(kind=entry.kind, settings=entry.dump())
    for entry in (DaysOffTogether(), WholeWeekends(), LoneShift(f"shift:{day.shift_id}")):
        unit.rules.create(kind=entry.kind, settings=entry.dump(), weight=5)
    make_request(staff[3], on(2), on(3), must=True)
    make_leave(staff[5], on(0))
    return unit, staff


def publish_week(unit, staff, nurse):
    from scheduling.selectors.problem import build_problem
    from scheduling.selectors.rosters import month_of
    from scheduling.services.breaks import allow_breaks, book_agency
    from scheduling.services.publishing import publish
    from scheduling.services.rosters import create_roster
    from scheduling.services.runs import create_run

    from scheduling.models.jobs import Job

    demand = unit.demand_settings.get()
    problem = build_problem(unit, MONDAY, 7, demand)
    run = create_run(unit, problem, staff, nurse, demand=demand)
    Job.objects.update(state=Job.State.FINISHED)
    grid = grid_of(problem, WEEK)
    grid[5, 0] = problem.code_index["AL"]
    roster = create_roster(unit, problem, grid, staff, nurse, run=run)
    gaps = [each for each in month_of(roster).open_breaks if each.is_gap and each.violation.days == (6,)]
    book_agency(roster, next(gap.key for gap in gaps if gap.violation.rule.staff), "D", "Bank Bea", nurse)
    short_rest = next(each for each in month_of(roster).open_breaks if each.violation.person == 2)
    allow_breaks(roster, [short_rest.key], "Her own wish", nurse)
    return publish(roster, nurse, "Short of staff")


def draft_from_file(unit, staff, nurse):
    """Its rules have no keys. It has an allowed violation and an open one, a pin, and typed leave."""
    from dataclasses import replace

    from scheduling.selectors.problem import build_problem
    from scheduling.selectors.rosters import month_of
    from scheduling.services.breaks import allow_breaks
    from scheduling.services.editing import Change, edit_cells, set_pins
    from scheduling.services.rosters import create_roster

    from solvers.rules import Pattern, Total

    rules = (Pattern(label="No day after a night", sequence=("N", "D")), Total(of="work", max=2))
    problem = replace(build_problem(unit, on(14), 3, None), rules=rules)
    roster = create_roster(unit, problem, grid_of(problem, "NDD ND- --- --- --- ---"), staff, nurse)
    keys = [each.key for each in month_of(roster).open_breaks if each.violation.person == 0]
    allow_breaks(roster, keys, "As in the file", nurse)
    set_pins(roster, [(0, 0)], True, nurse)
    edit_cells(roster, [Change(2, 0, "off", "AL")], nurse)


def use_the_portal(unit, staff, nurse):
    from scheduling.selectors.survey_items import offered_rules
    from scheduling.services import surveys, swaps
    from scheduling.services.account_links import invite
    from scheduling.services.portal_requests import ask

    from scheduling.models.links import AccountLink, CalendarFeed
    from scheduling.models.requests import Request

    swaps.accept_swap(swaps.ask_swap(staff[1], on(0), staff[4].pk), staff[4])
    swaps.offer_shift(staff[1], on(1))
    day_off = unit.hospital.today() + dt.timedelta(90)
    ask(Request(staff=staff[2], first_day=day_off, last_day=day_off, kind=Request.Kind.OFF))
    survey = surveys.open_survey(unit, "What matters?", offered_rules(unit), on(0), nurse)
    survey.respondents.first().answers.create(first=0, second=1, strength=3)
    surveys.email_links(survey)
    CalendarFeed.objects.create(staff=staff[1])
    (FOLDER / "invitation.txt").write_text(invite(staff[0]).token + "\n")
    AccountLink.objects.update(expires_at=dt.datetime(2099, 1, 1, tzinfo=dt.UTC))  # so that the tests last


def queue_jobs(unit, branch, nurse):
    from scheduling.selectors.pools import PoolFigures
    from scheduling.selectors.problem import build_problem
    from scheduling.services.allocations import Study, start_allocation
    from scheduling.services.comparisons import create_comparison
    from scheduling.services.runs import RunOptions, create_run

    from scheduling.models.pools import Pool
    from tests.factories import make_ward

    quickly, demand = RunOptions(time_limit=1), branch.demand_settings.get()
    for kind, start in (("run", on(28)), ("sample_run", on(35))):
        problem = build_problem(branch, start, 7, demand)
        create_run(
            branch, problem, list(branch.staff.all()), nurse, options=quickly, demand=demand, kind=kind
        )
    create_comparison(branch, problem, [("Usual", "auto", {})], range(1), 1, nurse)
    pool = Pool.objects.create(name="Branches")
    for member in (branch, make_ward(name="Other branch", hospital=unit.hospital)):
        pool.members.create(unit=member, monthly_patients=900, patients_per_group_day=30, staff_per_day=3)
    study = Study(PoolFigures(pool).network(on(56), 7), ("even",), 10, (), range(1))
    start_allocation(pool, study, quickly, nurse, {}, "Ten people")


def fill():
    from scheduling.services.publishing import begin_change
    from scheduling.services.sick_calls import report_sick

    from scheduling.models.allocation import Loan
    from tests.factories import make_administrator, make_ward

    unit, staff = set_up_ward()
    nurse = make_administrator(username="head", email="head@example.org")
    nurse.headed_units.add(unit)
    published = publish_week(unit, staff, nurse)
    begin_change(published, nurse)
    draft_from_file(unit, staff, nurse)
    use_the_portal(unit, staff, nurse)
    report_sick(published, 1, on(2), on(2), None, nurse)
    branch = make_ward(name="Branch", hospital=unit.hospital)
    lent = branch.staff.create(name="Lent Lena")
    Loan.objects.create(staff=lent, to_unit=unit, first_day=on(0), last_day=on(6))
    queue_jobs(unit, branch, nurse)


def main():
    from django.core.management import call_command
    from django.db import connection

    with tempfile.TemporaryDirectory() as home:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="roster_site.settings",
            WARDROTA_HOME=home,
            DATABASE_URL="",
            REDIS_URL="",
            WARDROTA_URL="http://localhost:8000",
            WARDROTA_SMTP_HOST="localhost",  # Mail is only queued, since no worker runs.
        )
        django.setup()
        FOLDER.mkdir()
        call_command("migrate", verbosity=0)
        fill()
        call_command("backup", FOLDER / "backup.zip")
        connection.close()
        database = Path(home, "wardrota.sqlite3").read_bytes()
        (FOLDER / "wardrota.sqlite3.gz").write_bytes(gzip.compress(database))


if __name__ == "__main__":
    main()
