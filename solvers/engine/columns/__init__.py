"""Column generation with diving. A column is one person's row over a window of days.

`subproblem` selects a part of a roster. `pricing` finds each person's cheapest row at the covers' dual
prices, with `cost_to_go` and `beam`. `master` gives each row a share and updates the prices. `relaxation`
alternates the two through the kernels in `generation`, and `diving` fixes cells until the solution is whole.
"""
