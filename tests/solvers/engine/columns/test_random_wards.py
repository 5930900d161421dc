"""Pricing against every row, and the master against GLOP, on rules like those of real wards."""

import numpy as np
import pytest

from solvers.rules import SCALE
from tests.solvers.engine.columns.random_wards import DAYS, NAMES, random_ward
from tests.solvers.engine.columns.test_pricing import price

PEOPLE = range(len(NAMES))


@pytest.fixture(params=range(5))
def ward(request):
    return random_ward(request.param)


def draws_of_prices(ward, tables):
    return np.random.default_rng(ward.seed).uniform(-12, 4, (4, len(tables.covers.day))) * SCALE


def assert_converges_to(truth, relaxation):
    bounds = []
    for _ in range(60):
        relaxation.converge(3, 0)
        bounds.append(relaxation.proved_bound())
    assert max(bounds) <= truth + 1e-3
    assert bounds[-1] == pytest.approx(truth, abs=SCALE / 20)
    assert relaxation.value == pytest.approx(truth, abs=SCALE / 20)


@pytest.mark.parametrize("counters_fit_in_table", [True, False])
def test_pricing_finds_the_cheapest_row_and_proves_it(ward, counters_fit_in_table):
    incumbent, root = ward.start()
    assert np.diff(incumbent.tables.counters.start).min() >= 10
    root.sub.resources.too_large[:] = not counters_fit_in_table
    for prices in draws_of_prices(ward, incumbent.tables):
        for person in PEOPLE:
            reduced = ward.reduced_costs(incumbent.tables, person, prices)
            row, bound = price(root, person, prices)
            (found,) = reduced[(ward.rows[person] == row).all(axis=1)]
            assert (found, bound) == pytest.approx((reduced.min(), reduced.min()))


def test_pricing_some_days_finds_the_cheapest_row_that_keeps_the_other_days(ward):
    inside = slice(1, DAYS - 1)  # The weekend is inside, and windows reach out on both sides.
    incumbent, part = ward.start(range(DAYS)[inside])
    for prices in draws_of_prices(ward, incumbent.tables):
        for person in PEOPLE:
            rows, kept = ward.rows[person], incumbent.current.grid[person]
            fits = (rows[:, [0, -1]] == kept[[0, -1]]).all(axis=1)
            reduced = ward.reduced_costs(incumbent.tables, person, prices)
            row, _ = price(part, person, prices)
            (found,) = reduced[fits & (rows[:, inside] == row[: DAYS - 2]).all(axis=1)]
            assert found == pytest.approx(reduced[fits].min())


def test_a_narrow_beam_never_claims_too_high_a_bound(ward):
    incumbent, root = ward.start()
    root.sub.resources.too_large[:] = True
    for prices in draws_of_prices(ward, incumbent.tables):
        for person in PEOPLE:
            least = ward.reduced_costs(incumbent.tables, person, prices).min()
            assert max(price(root, person, prices, width=1)[1] for _ in range(5)) <= least + 1e-6


def test_the_master_reaches_the_linear_programmes_value_and_its_bound_never_passes_it(ward):
    assert_converges_to(ward.relaxed_optimum(), ward.start()[1])


def test_so_it_does_once_a_cell_is_denied_its_leading_code(ward):
    incumbent, root = ward.start()
    root.converge(20, 0)
    leading_code, largest_share = root.leading_codes()
    person, day = np.unravel_index(largest_share.argmin(), largest_share.shape)
    others = np.arange(incumbent.tables.codes) != leading_code[person, day]
    root.restrict(np.int32([person]), np.int32([day]), others[None])
    assert_converges_to(ward.relaxed_optimum(root.sub.allowed), root)
