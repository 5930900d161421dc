"""Random numbers cheap enough for millions of moves a second: Steele, Lea and Flood's SplitMix64."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from solvers.jit import inline

RngState = NDArray[np.uint64]  # [1]


def new_rng_state(rng: Generator) -> RngState:
    return rng.integers(2**63, size=1, dtype=np.uint64)


@inline
def _random_bits(rng_state: RngState) -> int:
    """31 random bits."""
    rng_state[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (rng_state[0] ^ (rng_state[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(33))  # type: ignore[return-value]


@inline
def random_below(rng_state: RngState, stop: int) -> int:
    return _random_bits(rng_state) * stop >> 31


@inline
def random_uniform(rng_state: RngState) -> float:
    """Strictly between 0 and 1."""
    return (_random_bits(rng_state) + 0.5) / 2.0**31
