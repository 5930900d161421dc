"""A first grid: day by day, meet cover as cheaply as the days so far allow."""

import numpy as np

from solvers.jit import inner, kernel
from solvers.problem import Grid
from solvers.tables.arrays import Ints, Tables
from solvers.tables.dice import Dice, below, uniform
from solvers.tables.scoring import cover_cell, new_counts, step

HARD_COST = 1e13
PASSES = 2


@kernel
def first_grid(tables: Tables, dice: Dice) -> Grid:
    grid = np.zeros((tables.people, tables.days), np.int16)
    _fill(tables, dice, grid, tables.automata.start.copy(), new_counts(tables))
    return grid


@inner
def _fill(tables: Tables, dice: Dice, grid: Grid, states: Ints, counts: Ints) -> None:
    cells = tables.cells
    for day in range(tables.days):
        for person in range(tables.people):
            grid[person, day] = cells.choices[cells.kind[person, day], 0]
            cover_cell(tables.covers, person, day, grid[person, day], 1, counts)
        opener = below(dice, tables.people)
        for turn in range(PASSES * tables.people):
            person = (opener + turn) % tables.people
            cover_cell(tables.covers, person, day, grid[person, day], -1, counts)
            kind, least = cells.kind[person, day], np.inf
            for code in cells.choices[kind, : cells.choice_count[kind]]:
                _, hard, soft = step(tables, person, day, states[person], code)
                cover_hard, cover_soft = cover_cell(tables.covers, person, day, code, 1, counts)
                cover_cell(tables.covers, person, day, code, -1, counts)
                # The first pass takes only those who can step in freely; the second meets cover regardless.
                urgency = 0.9 if turn < tables.people else 4.0
                cost = HARD_COST * (hard + urgency * cover_hard) + soft + cover_soft + uniform(dice)
                if cost < least:
                    least, grid[person, day] = cost, code
            cover_cell(tables.covers, person, day, grid[person, day], 1, counts)
        for person in range(tables.people):
            states[person], _, _ = step(tables, person, day, states[person], grid[person, day])
