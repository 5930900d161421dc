from dataclasses import replace

import pytest

from solvers.allocation.network import StaffNeed, with_flexible_share
from solvers.allocation.network_file import read_network
from solvers.rules import Cover
from tests.solvers.allocation.networks import paper_network


def test_the_papers_branches_need_25_20_and_15():
    network = paper_network()
    assert network.needs == (25, 20, 15)
    assert network.workings[0].working == "2233 / (60 / 15 \N{MULTIPLICATION SIGN} 22) = 25.38"
    assert [network.shortfall(total) for total in (50, 60, 80)] == [10, 0, 0]


@pytest.mark.parametrize(("patients", "heads"), [(49, 2), (50, 3), (70, 4), (1, 1)])
def test_a_half_rounds_up_and_nobody_needs_less_than_one(patients, heads):
    assert StaffNeed(patients, 1, 1, 20).heads == heads


def test_sixty_at_work_is_three_quarters_of_eighty():
    assert with_flexible_share(60, 25) == 80
    assert with_flexible_share(60, 0) == 60


def test_a_hospital_given_anothers_size_is_its_copy_and_shares_its_rosters():
    network = paper_network().resized([15, 15, 9])
    a, b, _ = network.hospitals
    assert (b.name, b.fingerprint, network.needs) == ("B", a.fingerprint, (25, 25, 15))


def test_a_hospital_of_a_new_size_is_scaled():
    before = paper_network()
    after = before.resized([30, 12, 9])
    assert after.needs == (51, 20, 15)
    assert after.hospitals[0].fingerprint != before.hospitals[0].fingerprint
    covers = [rule for rule in after.hospitals[0].problem.rules if isinstance(rule, Cover)]
    assert [(rule.min, rule.max) for rule in covers] == [(10, 10)] * 3


def test_the_sample_branches_are_the_shared_cases(shared):
    def bare(problem):
        return problem.staff, problem.shifts, {replace(rule, label=None) for rule in problem.rules}

    network, total, _ = read_network(shared / "cases" / "network.json")
    assert total == 80
    assert network.workings == paper_network().workings
    for theirs, ours in zip(network.hospitals, paper_network().hospitals, strict=True):
        assert bare(theirs.problem) == bare(ours.problem)
