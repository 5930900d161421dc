"""Puts the audit trail into words. Each module here has the `WORDING` of one feature's actions."""

import pkgutil
from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from typing import Any

from scheduling.models.audit import AuditEntry

Wording = Mapping[str, Callable[[Mapping[str, Any]], str]]  # by action: from an entry's values to a sentence


def in_words(entry: AuditEntry) -> str:
    """What was done. The page shows who did it, to whom, for which day and any note beside it."""
    return _wording()[entry.action](entry.values)


@cache
def _wording() -> Wording:
    modules = (import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))
    return {action: words for module in modules for action, words in module.WORDING.items()}
