"""The arithmetic that the papers work through."""

import numpy as np
import pytest

from solvers.papers.bat_colony import bat_velocity, frequency
from solvers.papers.pheromone import Pheromone, Tour
from solvers.papers.position_updates import distance, exchange_at_random, mirror, rotate, shift_numbers
from solvers.papers.pso import cells_to_exchange, swarm_velocity
from solvers.papers.settings import PAPER_METHODS, AntSettings, PsoSettings
from solvers.papers.three_phase import days_of_equal_demand, swap_days
from solvers.rules import Cover, Request
from solvers.tables.build import build_tables
from solvers.tables.rng import new_rng_state
from tests.solvers.papers.wards import grid_of, imaging, rows_of, ward

# Chen and Zeng, section 3.3: one day of sixteen nurses.
POSITION = np.array([[1, 1, 1, 0, 2, 2, 2, 0, 3, 3, 3, 0, 0, 0, 0, 0]], np.int16).T.copy()
BEST = np.array([[1, 1, 0, 0, 1, 0, 2, 2, 0, 2, 3, 3, 3, 0, 0, 0]], np.int16).T.copy()
AS_NUMBERED = np.arange(4, dtype=np.int16)


def column(*people):
    return np.arange(len(people), dtype=np.int16)[list(people), None]


def test_the_two_positions_are_eight_apart():
    assert distance(AS_NUMBERED, POSITION, BEST).tolist() == [8]


def test_distance_is_by_day_and_sees_shifts_rather_than_subunits():
    problem = imaging(2, 2)
    one, other = ([[problem.code_index[code] for code in row] for row in rows] for rows in (
        [["R1", "R1"], ["P1", "off"]], [["P1", "R2"], ["R1", "C3"]]
    ))  # fmt: skip
    assert distance(shift_numbers(problem), np.int16(one), np.int16(other)).tolist() == [0, 2]


def test_a_bat_at_frequency_15_and_distance_8_exchanges_8_of_16_cells():
    assert frequency(beta=0.5, days=30) == 15
    assert bat_velocity(np.zeros(1), np.array([8]), 15, people=16).tolist() == [120 % 16] == [8]


def test_a_particle_reaches_velocity_9_04_and_exchanges_10_cells():
    velocity = swarm_velocity(PsoSettings(), np.array([1.3]), np.array([0]), np.array([8]), r1=0.3, r2=0.5)
    assert velocity.tolist() == [pytest.approx(9.04)]
    assert cells_to_exchange(velocity, people=16).tolist() == [10]


def test_a_velocity_exchanges_that_many_cells_in_pairs():
    problem = imaging(9, 3)
    before = np.repeat(np.arange(2, 11, dtype=np.int16)[:, None], 3, axis=1)
    after = before.copy()
    exchange_at_random(
        build_tables(problem), after, np.array([8, 0, 2]), new_rng_state(np.random.default_rng(0))
    )
    assert (after != before).sum(axis=0).tolist() == [8, 0, 2]
    assert (after[after[:, 0] - 2, 0] == before[:, 0]).all()


@pytest.mark.parametrize(
    ("places", "expected"),
    [(4, [4, 5, 6, 7, 0, 1, 2, 3]), (3, [3, 4, 5, 6, 7, 0, 1, 2]), (-1, [7, 0, 1, 2, 3, 4, 5, 6])],
)
def test_the_cyclic_move_gives_worker_1_the_shift_of_worker_5_after_four_movements(places, expected):
    grid = column(*range(8)) + 2
    rotate(build_tables(imaging(8, 1)), grid, np.array([places]))
    assert (grid[:, 0] - 2).tolist() == expected


@pytest.mark.parametrize("on_leave", range(4))
def test_the_cyclic_move_passes_over_leave(on_leave):
    problem = ward(4, 1, Request(staff=f"P{on_leave}", want="L"))
    rows = ["D", "E", "N"]
    rows.insert(on_leave, "L")
    grid = grid_of(problem, *rows)
    rotate(build_tables(problem), grid, np.array([1]))
    after = rows_of(problem, grid)
    assert after.pop(on_leave) == "L"
    assert after == ["E", "N", "D"]


@pytest.mark.parametrize(
    ("reference", "expected"),
    [(1, [7, 6, 2, 3, 4, 5, 1, 0]), (3, [7, 6, 5, 4, 3, 2, 1, 0]), (7, [7, 6, 5, 4, 3, 2, 1, 0])],
)
def test_mirroring_stops_at_the_reference_worker_or_the_middle(reference, expected):
    grid = column(*range(8)) + 2
    mirror(build_tables(imaging(8, 1)), grid, 0, reference)
    assert (grid[:, 0] - 2).tolist() == expected


def test_only_days_of_equal_demand_change_places_and_leave_stays():
    problem = ward(
        3,
        4,
        Cover(of="D", min=1),
        Cover(of="N", days=("Tue", "Thu"), min=1),
        Request(staff="P2", days="Mon", want="L"),
    )
    assert days_of_equal_demand(problem) == [[2], [3], [0], [1]]
    swapped = swap_days(build_tables(problem), grid_of(problem, "DD--", "-NDD", "L--N"), 0, 2)
    assert rows_of(problem, swapped) == ["-DD-", "DN-D", "L--N"]


def tour(code, penalty):
    return Tour(np.array([[code]], np.int16), penalty)


def test_a_better_ant_gains_q_over_its_penalty_and_a_worse_one_only_fades():
    pheromone = Pheromone((1, 1, 3), rho=0.5, q=100)
    pheromone.update_locally(tour(0, 40))
    assert pheromone.tau.ravel().tolist() == [0.5 + 100 / 40, 1, 1]
    pheromone.update_locally(tour(1, 50))
    assert pheromone.tau.ravel().tolist() == [3, 0.5, 1]
    pheromone.update_locally(tour(2, 10))
    assert pheromone.tau.ravel().tolist() == [3, 0.25, 0.5 + 100 / 10]


def test_the_global_update_pays_by_rank_and_most_to_the_best_so_far():
    pheromone = Pheromone((1, 1, 4), rho=0.5, q=100)
    pheromone.update_globally([tour(0, 80), tour(1, 20), tour(2, 50)], best=tour(3, 10), sigma=3)
    assert pheromone.tau.ravel().tolist() == [0.5, 0.5 + 2 * 100 / 20, 0.5 + 100 / 50, 0.5 + 3 * 100 / 10]


def test_the_ant_presets_are_the_papers_and_give_way_to_values():
    assert AntSettings().alpha_beta_rho() == (1, 5, 0.5)
    assert AntSettings(preset="aco2").alpha_beta_rho() == (0.1, 2, 0.01)
    assert AntSettings(preset="aco2", beta=0).alpha_beta_rho() == (0.1, 0, 0.01)


def test_the_default_sizes_are_the_papers():
    sizes = {
        name: (method.settings().iterations, method.settings().members)
        for name, method in PAPER_METHODS.items()
    }
    assert sizes == {
        **dict.fromkeys(("bat", "pso", "pso-repair"), (400, 10)),
        **dict.fromkeys(("bat1", "bat2", "bat3"), (1000, 5)),
        "aco": (100, 60),
    }
