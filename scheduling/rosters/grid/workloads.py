"""A workload balance as plain data, which a page draws and a run can keep."""

import math
from typing import Any

from solvers.problem import Problem
from solvers.workload import BalanceResult


def load_table(problem: Problem, balance: BalanceResult) -> dict[str, Any]:
    """The `loads` variable of templates/rosters/balance/loads.html. People with no shift are left out."""
    lines = zip(problem.staff, balance.before.tolist(), balance.after.tolist(), strict=True)
    return {
        "people": [
            [person.name, round(before, 2), round(after, 2)]
            for person, before, after in lines
            if not math.isnan(before)
        ],
        "sd_before": balance.sd_before,
        "sd_after": balance.sd_after,
        "cut_percent": round(100 * balance.spread_reduction),
        "changes": balance.changes,
    }
