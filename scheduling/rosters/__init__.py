"""Saved rosters: the grid, editing, versions, publishing and the rules that a roster violates."""
