"""Workload balance, phase 3 of the three-phase bat algorithms. It can follow any method."""

from solvers.workload.balancing import Balance, balance, can_balance, mean_loads, spread

__all__ = ["Balance", "balance", "can_balance", "mean_loads", "spread"]
