"""The web app: units, staff, rules, runs and rosters."""

from solvers.compatibility import keep_old_names

keep_old_names(__file__)
