"""Yearly leave allowances, limits on how many are away, and the year planner."""
