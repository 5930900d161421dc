"""Random numbers cheap enough for millions of moves a second: Steele, Lea and Flood's SplitMix64."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from solvers.jit import inline

Dice = NDArray[np.uint64]  # [1]


def new_dice(rng: Generator) -> Dice:
    return rng.integers(2**63, size=1, dtype=np.uint64)


@inline
def _bits(dice: Dice) -> int:
    """31 random bits."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (dice[0] ^ (dice[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(33))  # type: ignore[return-value]


@inline
def below(dice: Dice, stop: int) -> int:
    return _bits(dice) * stop >> 31


@inline
def uniform(dice: Dice) -> float:
    """Strictly between 0 and 1."""
    return (_bits(dice) + 0.5) / 2.0**31
