import pytest

from scheduling.catalogue.entries.rest import RestBetweenShifts
from scheduling.planning.selectors.problem import build_problem
from scheduling.planning.services.runs import create_run
from scheduling.units.services.rules import add_rule
from tests.factories import make_administrator, make_ward
from tests.scheduling.rosters.support import on


@pytest.fixture
def nurse(db, client):
    """Somebody who may run every unit, logged in."""
    user = make_administrator(first_name="Head", last_name="Nurse")
    client.force_login(user)
    return user


@pytest.fixture
def colleague(db):
    return make_administrator(first_name="Deputy")


@pytest.fixture
def solved(run_jobs):
    def finish(run):
        run_jobs()
        run.refresh_from_db()
        return run.rosters.get()

    return finish


@pytest.fixture
def week(nurse, solved):
    unit = make_ward()
    add_rule(unit, RestBetweenShifts(11))
    demand = unit.demand_settings.get()
    return solved(
        create_run(unit, build_problem(unit, on(0), 7, demand), list(unit.staff.all()), nurse, demand=demand)
    )
