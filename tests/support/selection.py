"""A pytest plugin that says how many workers there are, which tests go first, and what each test needs."""

import os
from pathlib import Path

import pytest

# A test gets each of these marks by using one of its fixtures, so `-m` can choose tests by what they need.
MARKED_FIXTURES = {
    "browser": {"browser"},
    "database": {"db", "transactional_db", "live_server", "postgres", "broker", "stores"},
}


@pytest.hookimpl(optionalhook=True, tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return worker_count([config.invocation_params.dir / argument for argument in config.args], cores)


def worker_count(targets, cores):
    """A worker takes a whole file at a time. With work for only one, pytest runs the tests itself."""
    paths = {Path(str(target).partition("::")[0]) for target in targets}
    files = {file for path in paths for file in (path.rglob("test_*.py") if path.is_dir() else [path])}
    count = min(len(files), cores)
    return count if count > 1 else 0


def pytest_itemcollected(item):
    for mark, fixtures in MARKED_FIXTURES.items():
        if fixtures.intersection(item.fixturenames):
            item.add_marker(mark)
    if item.get_closest_marker("django_db"):
        item.add_marker("database")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """Workers take the longest files first, so that none is left with a long one when the others are done."""
    if not hasattr(config, "workerinput"):
        return
    places = {}
    for item in items:
        places[item.path] = min(_place(item), places.get(item.path, _place(item)))
    items.sort(key=lambda item: (places[item.path], item.path))


def _place(item):
    marks = ("processes", "slow", "browser", "database")
    return next((place for place, mark in enumerate(marks) if item.get_closest_marker(mark)), len(marks))
