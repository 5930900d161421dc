"""Scores a roster straight from the rules. It shares no code with the search, so it can verify it."""

from solvers.check.report import UNGRANTED, Report, Violation, check

__all__ = ["UNGRANTED", "Report", "Violation", "check"]
