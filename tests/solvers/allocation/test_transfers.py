from solvers.allocation.transfers import ProposedMove, StaffingTarget, TransferCandidate, propose_moves

SENIOR, CT = frozenset({"senior"}), frozenset({"ct"})


def moves(sites, workers, cost=lambda lender, borrower: 1):
    return propose_moves(sites, workers, cost)


def test_nobody_moves_where_the_counts_are_met():
    assert (
        moves(
            [StaffingTarget(2), StaffingTarget(1)],
            [TransferCandidate(0), TransferCandidate(0), TransferCandidate(1)],
        )
        == []
    )


def test_the_first_who_are_willing_go():
    workers = [
        TransferCandidate(0, movable=False),
        TransferCandidate(0),
        TransferCandidate(0),
        TransferCandidate(0),
    ]
    assert moves([StaffingTarget(2), StaffingTarget(2)], workers) == [ProposedMove(1, 1), ProposedMove(2, 1)]


def test_only_those_with_the_skill_go():
    assert moves(
        [StaffingTarget(1), StaffingTarget(1, CT)], [TransferCandidate(0), TransferCandidate(0, CT)]
    ) == [ProposedMove(1, 1)]


def test_a_chain_is_used_where_no_direct_move_has_the_skill():
    sites = [StaffingTarget(1), StaffingTarget(1), StaffingTarget(1, CT)]
    assert moves(sites, [TransferCandidate(0), TransferCandidate(0), TransferCandidate(1, CT)]) == [
        ProposedMove(0, 1),
        ProposedMove(2, 2),
    ]


def test_a_unit_keeps_its_seniors_even_if_another_stays_short():
    sites = [StaffingTarget(1, minimums={"senior": 2}), StaffingTarget(1)]
    assert moves(sites, [TransferCandidate(0, SENIOR), TransferCandidate(0, SENIOR)]) == []


def test_a_unit_short_of_seniors_swaps_for_one():
    sites = [StaffingTarget(2, minimums={"senior": 1}), StaffingTarget(1, minimums={"senior": 1})]
    assert moves(
        sites, [TransferCandidate(0, SENIOR), TransferCandidate(0, SENIOR), TransferCandidate(1)]
    ) == [ProposedMove(0, 1), ProposedMove(2, 0)]


def test_cost_chooses_among_the_fewest_moves_and_never_adds_one():
    def cost(lender, borrower):
        return {(0, 2): 9, (1, 3): 9, (0, 3): 5, (1, 2): 5}.get((lender, borrower), 0)

    assert moves(
        [StaffingTarget(0), StaffingTarget(0), StaffingTarget(1), StaffingTarget(1)],
        [TransferCandidate(0), TransferCandidate(1)],
        cost,
    ) == [
        ProposedMove(0, 3),
        ProposedMove(1, 2),
    ]
    assert moves(
        [StaffingTarget(0), StaffingTarget(1), StaffingTarget(1)],
        [TransferCandidate(0), TransferCandidate(1)],
        lambda *pair: 9 * (pair == (0, 2)),
    ) == [ProposedMove(0, 2)]


def test_a_pool_with_too_few_people_robs_no_unit_of_its_share():
    assert moves(
        [StaffingTarget(2), StaffingTarget(3)],
        [TransferCandidate(0), TransferCandidate(0), TransferCandidate(0), TransferCandidate(1)],
    ) == [ProposedMove(0, 1)]


def test_people_are_taken_from_the_unit_with_most_to_spare():
    workers = [TransferCandidate(0), TransferCandidate(1), TransferCandidate(1), TransferCandidate(1)]
    assert moves([StaffingTarget(0), StaffingTarget(0), StaffingTarget(1)], workers) == [ProposedMove(1, 2)]
