"""The plain scorer. It counts straight from the rules, and shares nothing with the solvers' tables."""

from solvers.check.report import UNGRANTED, Report, Violation, check

__all__ = ["UNGRANTED", "Report", "Violation", "check"]
