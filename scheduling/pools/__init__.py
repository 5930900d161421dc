"""Sharing staff among units: pools, allocations and loans."""
