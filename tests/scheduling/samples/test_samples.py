"""The presets and the sample hospital."""

import datetime as dt

import numpy as np
import pytest

from scheduling.catalogue.presets import PRESETS
from scheduling.models.runs import Run
from scheduling.models.units import Unit
from scheduling.planning.services.runs import RunOptions, create_run
from scheduling.samples import imaging, load_demo, nursery, sample_hospital
from scheduling.units.services.presets import apply_preset
from solvers.check import check
from solvers.formats.problem_file import read_problem
from solvers.rules import Cover
from tests.factories import make_staff, make_unit, make_ward
from tests.scheduling.catalogue.support import problem_for

pytestmark = pytest.mark.django_db


def test_the_demo_loads_once_with_the_imaging_centre_first():
    hospital = load_demo()
    units = list(Unit.objects.all())
    load_demo()
    assert list(Unit.objects.all()) == units
    assert (units[0].name, units[0].staff.count(), units[0].demand_settings.count()) == (
        "Imaging centre",
        16,
        10,
    )
    for unit in hospital.units.all():
        for start in (hospital.today(), dt.date(2019, 6, 1)):
            assert problem_for(unit, start, 30, unit.demand_settings.first()).rules


def queue_sample(unit):
    problem, staff = problem_for(unit, demand=unit.demand_settings.get()), list(unit.staff.all())
    create_run(unit, problem, staff, None, options=RunOptions(time_limit=1), kind="sample_run")


def test_the_demo_only_queues_the_wards_month():
    hospital = load_demo()
    run = Run.objects.get()
    assert (run.job.state, run.job.kind, run.rosters.count()) == ("queued", "sample_run", 0)
    assert run.start <= hospital.today() <= run.end


@pytest.mark.parametrize(("staff", "states"), [(6, ["published", "draft"]), (2, ["draft", "draft"])])
def test_a_sample_run_is_published_unless_it_breaks_a_rule_or_comes_second(run_jobs, staff, states):
    unit = make_ward(staff=staff)
    queue_sample(unit)
    queue_sample(unit)
    run_jobs()
    assert [roster.state for roster in unit.rosters.order_by("pk")] == states


def test_the_imaging_centre_scores_as_the_papers_ten_settings(shared):
    unit, rng = imaging.load(sample_hospital()), np.random.default_rng(0)
    unit.rules.filter(kind="even_share").delete()
    unit.rest_kinds.all().delete()
    for number, setting in zip(range(1, 11), unit.demand_settings.all(), strict=True):
        case = read_problem(shared / f"cases/imaging-{number:02}.json")
        ours = problem_for(unit, case.start, case.days, setting)
        assert ours.codes == case.codes
        grid = np.maximum(rng.integers(-6, len(case.codes), (16, 30)), 0).astype(np.int16)
        assert (check(ours, grid).hard, check(ours, grid).penalty) == (
            check(case, grid).hard,
            check(case, grid).penalty,
        )


def test_the_imaging_centres_even_shares_are_the_fair_cases():
    unit = imaging.load(sample_hospital())
    problem = problem_for(unit, dt.date(2019, 6, 1), 30, unit.demand_settings.first())
    assert {rule.label: (rule.min, rule.max) for rule in problem.rules if "even share" in rule.label} == {
        "An even share of shifts": (17, 18),
        "An even share of nights": (5, 6),
        "An even share of weekend shifts": (5, 6),
    }


def test_the_nursery_has_the_papers_days_off():
    unit = nursery.load(sample_hospital())
    problem = problem_for(unit, demand=unit.demand_settings.get())
    assert (unit.off_label, *problem.codes[1:4]) == ("WO", "NO", "PO", "AO")
    assert (len(problem.staff), len(problem.people("Senior"))) == (39, 15)


@pytest.mark.parametrize("preset", [key for key in PRESETS if key != "blank"])
def test_a_preset_needs_only_its_staff(preset):
    unit = make_unit()
    apply_preset(unit, preset)
    make_staff(unit)
    problem = problem_for(unit, days=31, demand=unit.demand_settings.get())
    assert any(isinstance(rule, Cover) for rule in problem.rules)
    assert any(shift.night for shift in problem.shifts)
