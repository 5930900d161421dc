"""Rostering as a library, with no Django. Programs import what they need from `solvers.api`."""

from solvers.compatibility import keep_old_names

keep_old_names(__file__)
