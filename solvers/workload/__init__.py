"""Workload balance, phase 3 of the three-phase bat algorithms. It can follow any method."""

from solvers.workload.balancing import BalanceResult, balance, can_balance, mean_loads, spread

__all__ = ["BalanceResult", "balance", "can_balance", "mean_loads", "spread"]
