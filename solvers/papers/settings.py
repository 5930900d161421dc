"""Each paper's settings, with its values as the defaults. Importing this compiles nothing."""

from dataclasses import dataclass

from solvers.settings import SolverInfo, setting

MOST_ITERATIONS = 1_000_000
MOST_MEMBERS = 500


@dataclass(frozen=True)
class Echolocation:
    """The bats' loudness and pulse rate (Chen and Zeng, Table 2). Alpha and gamma are Yang's usual 0.9.

    Attributes:
        loudness_low: The lowest loudness that a bat starts with.
        loudness_high: The highest loudness that a bat starts with.
        pulse_low: The lowest pulse rate.
        pulse_high: The highest pulse rate.
        alpha: The share of its loudness that a bat keeps after a success.
        gamma: How fast the pulse rate grows.
    """

    loudness_low: float = setting(0.9, "Lowest starting loudness", low=0, high=1)
    loudness_high: float = setting(1.0, "Highest starting loudness", low=0, high=1)
    pulse_low: float = setting(0.05, "Lowest pulse rate", low=0, high=1)
    pulse_high: float = setting(0.2, "Highest pulse rate", low=0, high=1)
    alpha: float = setting(0.9, "Loudness kept after a success (alpha)", low=0, high=1)
    gamma: float = setting(0.9, "Growth of the pulse rate (gamma)", low=0, high=10)


@dataclass(frozen=True)
class BatSettings(Echolocation):
    """The settings of the solver "bat".

    Attributes:
        iterations: How many iterations to run.
        members: The number of bats.
        tree: Whether to build the first rosters with the decision tree.
        greedy: Whether to improve rosters with the greedy search.
    """

    iterations: int = setting(400, "Iterations", low=1, high=MOST_ITERATIONS)
    members: int = setting(10, "Bats", low=1, high=MOST_MEMBERS)
    tree: bool = setting(True, "Start from the decision tree")
    greedy: bool = setting(True, "Use the greedy search")


@dataclass(frozen=True)
class ThreePhaseSettings(Echolocation):
    """The settings of the solvers "bat1", "bat2" and "bat3".

    Attributes:
        iterations: How many iterations to run.
        members: The number of bats.
    """

    iterations: int = setting(1000, "Iterations", low=1, high=MOST_ITERATIONS)
    members: int = setting(5, "Bats", low=1, high=MOST_MEMBERS)


@dataclass(frozen=True)
class SwarmSettings:
    """The settings of the solver "pso-repair", with the values that both swarm papers use.

    Attributes:
        iterations: How many iterations to run.
        members: The number of particles.
        inertia: The share of its velocity that a particle keeps.
        c1: How strongly a particle is drawn to its own best roster.
        c2: How strongly a particle is drawn to the swarm's best roster.
    """

    iterations: int = setting(400, "Iterations", low=1, high=MOST_ITERATIONS)
    members: int = setting(10, "Particles", low=1, high=MOST_MEMBERS)
    inertia: float = setting(0.8, "Inertia weight", low=0, high=1)
    c1: float = setting(2.0, "Pull of a particle's own best (c1)", low=0, high=4)
    c2: float = setting(2.0, "Pull of the swarm's best (c2)", low=0, high=4)


@dataclass(frozen=True)
class PsoSettings(SwarmSettings):
    """The settings of the solver "pso".

    Attributes:
        tree: Whether to build the first rosters with the decision tree.
        greedy: Whether to improve rosters with the greedy search.
    """

    tree: bool = setting(True, "Start from the decision tree")
    greedy: bool = setting(True, "Use the greedy search")


ANT_PRESETS = {"aco1": (1.0, 5.0, 0.5), "aco2": (0.1, 2.0, 0.01)}  # alpha, beta, rho


@dataclass(frozen=True)
class AntSettings:
    """The settings of the solver "aco", which is Ramli et al.'s ant colony.

    Attributes:
        preset: "aco1" or "aco2", the paper's two choices of alpha, beta and rho.
        iterations: How many iterations to run.
        members: The number of ants.
        alpha: The weight of pheromone in an ant's choice; None for the preset's.
        beta: The weight of the heuristic in an ant's choice; None for the preset's.
        rho: The share of pheromone that evaporates in an iteration; None for the preset's.
        q: The constant that scales how much pheromone is laid.
        ranks: How many of the best ants lay pheromone, counting the best roster so far.
        stagnation: The search stops after this many iterations without improvement.
    """

    preset: str = setting("aco1", "Preset", choices=tuple(ANT_PRESETS))
    iterations: int = setting(100, "Iterations", low=1, high=MOST_ITERATIONS)
    members: int = setting(60, "Ants", low=1, high=MOST_MEMBERS)
    alpha: float | None = setting(None, "Weight of pheromone (alpha; aco1 1, aco2 0.1)", low=0, high=10)
    beta: float | None = setting(None, "Weight of the heuristic (beta; aco1 5, aco2 2)", low=0, high=10)
    rho: float | None = setting(None, "Evaporation (rho; aco1 0.5, aco2 0.01)", low=0.001, high=0.999)
    q: float = setting(100.0, "Pheromone constant (Q)", low=0.001, high=1_000_000)
    ranks: int = setting(6, "Ranked ants, with the best so far (sigma)", low=1, high=MOST_MEMBERS)
    stagnation: int = setting(20, "Stop after iterations without gain", low=1, high=MOST_ITERATIONS)

    def alpha_beta_rho(self) -> tuple[float, float, float]:
        """Returns alpha, beta and rho, taking the preset's for any that is not given."""
        alpha, beta, rho = ANT_PRESETS[self.preset]
        return (
            alpha if self.alpha is None else self.alpha,
            beta if self.beta is None else self.beta,
            rho if self.rho is None else self.rho,
        )


PAPER_METHODS = {
    "bat": SolverInfo(
        "Bat algorithm",
        "Chen and Zeng (2020): bats, with a decision-tree start and a greedy search.",
        BatSettings,
        search="solvers.papers.bat:search",
    ),
    "pso": SolverInfo(
        "Particle swarm",
        "Chen and Zeng (2020): a swarm, with a decision-tree start and a greedy search.",
        PsoSettings,
        search="solvers.papers.pso:search",
    ),
    "bat1": SolverInfo(
        "Three-phase bats 1",
        "BA1: bats that try exchanging two people's shifts on one day.",
        ThreePhaseSettings,
        search="solvers.papers.three_phase:search_bat1",
    ),
    "bat2": SolverInfo(
        "Three-phase bats 2",
        "BA2: bats that try mirroring one day's shifts, first person with last.",
        ThreePhaseSettings,
        search="solvers.papers.three_phase:search_bat2",
    ),
    "bat3": SolverInfo(
        "Three-phase bats 3",
        "BA3: bats that try exchanging two whole days of equal demand.",
        ThreePhaseSettings,
        search="solvers.papers.three_phase:search_bat3",
    ),
    "pso-repair": SolverInfo(
        "Particle swarm with repairs",
        "Chen, Huang, Chiang and Chen (2020): a swarm of daily displacements, with two repairs.",
        SwarmSettings,
        search="solvers.papers.pso_repair:search",
    ),
    "aco": SolverInfo(
        "Ant colony",
        "Ramli, Abd Rahman and Rohim (2019): nights assigned first, then ants with hill climbing.",
        AntSettings,
        search="solvers.papers.aco:search",
    ),
}
