"""Layouts that a user points out on a sheet, and that a unit remembers."""
