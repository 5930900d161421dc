"""Rostering as a library: read a problem, solve it, check the result. It knows nothing of Django."""

from solvers.compatibility import keep_old_names

keep_old_names(__file__)
