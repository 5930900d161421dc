import pytest

from solvers.engine import stall_criterion as stall_criterion
from solvers.monitor import Monitor
from tests.solvers.problems import ward


class Clocked(Monitor):
    seconds = 0.0


@pytest.mark.parametrize(
    ("penalty_at_2", "share_of_the_machine", "ends"), [(99_990, 1, 4), (90_000, 1, 8), (90_000, 0.5, 10)]
)
def test_only_a_real_gain_renews_it_and_only_work_uses_it_up(
    monkeypatch, penalty_at_2, share_of_the_machine, ends
):
    monitor = Clocked(ward([]))
    monkeypatch.setattr(stall_criterion.time, "process_time", lambda: monitor.seconds * share_of_the_machine)
    criterion = stall_criterion.StallCriterion(monitor)
    while not criterion.is_met():
        monitor.offer(monitor.problem.empty_grid(), (0, 100_000))
        criterion.is_met()
        monitor.seconds += 1
        if monitor.seconds == 2:
            monitor.offer(monitor.problem.empty_grid(), (0, penalty_at_2))
    assert monitor.seconds == ends


@pytest.mark.parametrize(("hard", "ends"), [(0, 14), (1, 68)])
def test_steady_gains_do_not_keep_a_ward_waiting_past_its_budget(monkeypatch, hard, ends):
    monitor = Clocked(ward([]))
    monkeypatch.setattr(stall_criterion.time, "process_time", lambda: monitor.seconds)
    criterion = stall_criterion.StallCriterion(monitor)
    while not criterion.is_met():
        monitor.seconds += 1
        monitor.offer(monitor.problem.empty_grid(), (hard, 10**9 // int(monitor.seconds)))
    assert monitor.seconds == ends
