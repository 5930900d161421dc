import pytest

from solvers.compare import (
    mean_curve,
    pairwise_tests,
    penalty_shares,
    rank_sum_test,
    summarise,
)


def test_a_summary_has_the_sample_deviation_and_the_five_numbers():
    summary = summarise([5, 1, 3, 2, 4])
    assert (summary.count, summary.mean, summary.sd) == (5, 3, pytest.approx(2.5**0.5))
    assert (summary.best, summary.lower_quartile, summary.median) == (1, 2, 3)
    assert (summary.upper_quartile, summary.worst) == (4, 5)


def test_one_value_has_no_spread():
    assert summarise([7]).sd == 0


def test_two_samples_of_thirty_that_never_overlap_give_the_papers_rank_sum():
    """Chen et al. (2020), Table 5: HRA1 against HRA3 has W = 1,365 and p = 0.000."""
    test = rank_sum_test([105 + i / 10 for i in range(30)], [83 + i / 10 for i in range(30)])
    assert (test.w, test.u) == (1365, 900)
    assert test.p < 0.0005
    assert test.significant
    assert not test.first_is_lower
    assert test.interval[0] < test.shift == pytest.approx(22)
    assert test.interval[1] > 22


def test_small_samples_get_the_exact_p_and_no_interval():
    test = rank_sum_test([1, 2, 3], [4, 5, 6])
    assert test.p == pytest.approx(2 / 20)
    assert test.first_is_lower
    assert test.interval is None


def test_samples_that_are_all_alike_do_not_differ():
    test = rank_sum_test([0, 0, 0], [0, 0])
    assert (test.p, test.shift, test.significant) == (1, 0, False)


@pytest.mark.parametrize("call", [lambda: summarise([]), lambda: rank_sum_test([], [1])])
def test_an_empty_sample_is_refused(call):
    with pytest.raises(ValueError, match="value"):
        call()


def test_every_pair_with_enough_values_is_tested():
    tests = pairwise_tests({"a": [1, 2], "b": [3, 4], "lone": [1], "c": [5, 6]})
    assert [(one, other) for one, other, _ in tests] == [
        ("a", "b"),
        ("a", "c"),
        ("b", "c"),
    ]


def test_a_mean_curve_starts_when_all_have_a_roster_and_holds_the_last_values():
    curves = [[(1, 8), (3, 2)], [(2, 4)]]
    assert mean_curve(curves, [0, 1, 2, 3, 9]) == [None, None, 6, 3, 3]


def test_shares_are_of_the_summed_penalty_and_leave_out_zeros():
    shares = penalty_shares(
        [
            {"lone day": 1, "kept": 0},
            {"lone night": 2, "lone day": 0},
            {"lone night": 1},
        ]
    )
    assert list(shares.items()) == [("lone night", 0.75), ("lone day", 0.25)]
    assert penalty_shares([{"kept": 0}]) == {}
