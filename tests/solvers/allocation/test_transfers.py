from solvers.allocation.transfers import Move, Site, Worker, propose_moves

SENIOR, CT = frozenset({"senior"}), frozenset({"ct"})


def moves(sites, workers, cost=lambda lender, borrower: 1):
    return propose_moves(sites, workers, cost)


def test_nobody_moves_where_the_counts_are_met():
    assert moves([Site(2), Site(1)], [Worker(0), Worker(0), Worker(1)]) == []


def test_the_first_who_are_willing_go():
    workers = [Worker(0, movable=False), Worker(0), Worker(0), Worker(0)]
    assert moves([Site(2), Site(2)], workers) == [Move(1, 1), Move(2, 1)]


def test_only_those_with_the_skill_go():
    assert moves([Site(1), Site(1, CT)], [Worker(0), Worker(0, CT)]) == [Move(1, 1)]


def test_a_chain_is_used_where_no_direct_move_has_the_skill():
    sites = [Site(1), Site(1), Site(1, CT)]
    assert moves(sites, [Worker(0), Worker(0), Worker(1, CT)]) == [Move(0, 1), Move(2, 2)]


def test_a_unit_keeps_its_seniors_even_if_another_stays_short():
    sites = [Site(1, minimums={"senior": 2}), Site(1)]
    assert moves(sites, [Worker(0, SENIOR), Worker(0, SENIOR)]) == []


def test_a_unit_short_of_seniors_swaps_for_one():
    sites = [Site(2, minimums={"senior": 1}), Site(1, minimums={"senior": 1})]
    assert moves(sites, [Worker(0, SENIOR), Worker(0, SENIOR), Worker(1)]) == [Move(0, 1), Move(2, 0)]


def test_cost_chooses_among_the_fewest_moves_and_never_adds_one():
    def cost(lender, borrower):
        return {(0, 2): 9, (1, 3): 9, (0, 3): 5, (1, 2): 5}.get((lender, borrower), 0)

    assert moves([Site(0), Site(0), Site(1), Site(1)], [Worker(0), Worker(1)], cost) == [
        Move(0, 3),
        Move(1, 2),
    ]
    assert moves([Site(0), Site(1), Site(1)], [Worker(0), Worker(1)], lambda *pair: 9 * (pair == (0, 2))) == [
        Move(0, 2)
    ]


def test_a_pool_with_too_few_people_robs_no_unit_of_its_share():
    assert moves([Site(2), Site(3)], [Worker(0), Worker(0), Worker(0), Worker(1)]) == [Move(0, 1)]


def test_people_are_taken_from_the_unit_with_most_to_spare():
    workers = [Worker(0), Worker(1), Worker(1), Worker(1)]
    assert moves([Site(0), Site(0), Site(1)], workers) == [Move(1, 2)]
