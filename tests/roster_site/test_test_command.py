"""How `manage.py test` shares the tests between the cores."""

import pytest

from tests.support.selection import worker_count


@pytest.mark.parametrize(
    ("targets", "cores", "workers"),
    [
        (["."], 2, 2),
        (["."], 16, 3),
        (["."], 1, 0),
        (["test_a.py"], 2, 0),
        (["test_a.py::test_one", "test_a.py::test_two[1]"], 2, 0),
        (["test_a.py", "test_b.py"], 4, 2),
        (["inner"], 2, 0),
    ],
)
def test_there_is_a_worker_for_each_core_that_has_a_file_to_run(tmp_path, targets, cores, workers):
    (tmp_path / "inner").mkdir()
    for name in ("test_a.py", "test_b.py", "inner/test_c.py", "inner/support.py"):
        (tmp_path / name).touch()
    assert worker_count([tmp_path / target for target in targets], cores) == workers


def test_a_test_is_marked_by_the_fixtures_that_its_own_fixtures_use(request, run_jobs):
    assert {mark.name for mark in request.node.iter_markers()} == {"database"}
