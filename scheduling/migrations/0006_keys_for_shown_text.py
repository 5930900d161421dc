"""Recognises allowed violations and shared drafts by keys, where release 1.0.0 went by their shown text.

Both ways of marking a rule are copied here as they stood, and work on a roster's stored problem, so that
later changes to the app cannot change what this does.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.db import migrations
from django.utils.translation import gettext

Stored = dict[str, Any]

SHARED_NOTES = {"change": "Change to version %(version)d", "loans": "Loans taken into version %(version)d"}
UNGRANTED = {"rule": "request", "label": "fixed rest not granted"}


def words(selector: Any) -> Any:
    """A stored selector as a tuple, or None where there is none."""
    if selector is None:
        return None
    return (selector,) if isinstance(selector, str) else tuple(selector)


def digest(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def cells(rule: Stored) -> list[Any]:
    sequence = tuple(map(words, rule["sequence"])) if "sequence" in rule else None
    return [*(words(rule.get(name)) for name in ("of", "want", "avoid")), sequence]


def old_mark(rule: Stored) -> str:
    kind = rule["rule"]
    title = kind if rule.get("label") is None else rule["label"]
    among = words(rule.get("staff")) if kind == "cover" else None
    span = [rule.get("per", "roster"), rule.get("unit", "days")] if kind == "total" else [None, None]
    return digest(kind, title, among, cells(rule) + span)


def new_mark(rule: Stored) -> str:
    """For a hard rule, since no other has allowances."""
    if rule is UNGRANTED:
        return "ungranted"
    kind, key = rule["rule"], rule.get("key")
    source: object
    if key is None:
        limits = None if kind == "cover" else (rule.get("min", 0), rule.get("max"))
        source = (rule.get("label"), limits, words(rule.get("mentors")))
    else:
        source = key.partition(":")[0] if key.startswith(("request:", "limit:")) else key
    among = words(rule.get("staff")) if kind == "cover" and not (key or "").startswith("demand:") else None
    span: Any = None
    if kind == "total":
        days = words(rule.get("days"))
        span = (
            rule.get("per", "roster"),
            rule.get("unit", "days"),
            days and (days[0], rule.get("max") is None),
        )
    elif kind == "refusals":
        span = (rule.get("max"),)
    return digest(kind, source, among, cells(rule), span, "hard")


def binds(rule: Stored, problem: Stored, position: int | None) -> bool:
    if position is None or rule.get("staff") is None:
        return True
    person = problem["staff"][position]
    return bool({person["name"], *words(person.get("groups", ()))} & set(words(rule["staff"])))


def mark_translator(problem: Stored) -> Callable[[str, int | None], list[str]]:
    rules = defaultdict(list)
    for rule in (UNGRANTED, *problem.get("rules", ())):
        if rule.get("weight") is None:
            rules[old_mark(rule)].append(rule)

    def new_marks(mark: str, position: int | None) -> list[str]:
        """Rules that shared a title shared their allowances, so each keeps them. An unknown mark stays."""
        binding = [rule for rule in rules[mark] if binds(rule, problem, position)]
        return list(dict.fromkeys(map(new_mark, binding or rules[mark][:1]))) or [mark]

    return new_marks


def mark_rules_by_key(apps: Any, schema_editor: Any) -> None:
    database = schema_editor.connection.alias
    rosters, allowances, events = (
        apps.get_model("scheduling", name).objects.using(database)
        for name in ("Roster", "AllowedViolation", "RosterEvent")
    )
    steps = events.filter(action="allowed").exclude(undo_values=[])
    for roster_id in {*allowances.values_list("roster", flat=True), *steps.values_list("roster", flat=True)}:
        new_marks = mark_translator(rosters.values_list("problem", flat=True).get(pk=roster_id))
        for allowance in list(allowances.filter(roster=roster_id).order_by("pk")):
            for mark in new_marks(allowance.rule_mark, allowance.position):
                allowance.rule_mark = mark
                allowance.save(using=database)
                allowance.pk = None  # Any further mark gets a row of its own.
        for step in list(steps.filter(roster=roster_id)):
            step.undo_values[0] = [
                [position, new, *rest]
                for position, mark, *rest in step.undo_values[0]
                for new in new_marks(mark, position)
            ]
            step.save(using=database, update_fields=["undo_values"])


def mark_shared_drafts(apps: Any, schema_editor: Any) -> None:
    rosters = apps.get_model("scheduling", "Roster").objects.using(schema_editor.connection.alias)
    drafts = rosters.filter(state="draft", run=None, parent__isnull=False)
    for pk, note, version in list(drafts.values_list("pk", "note", "parent__version")):
        for purpose, wording in SHARED_NOTES.items():
            if note in {each % {"version": version} for each in (wording, gettext(wording))}:
                rosters.filter(pk=pk).update(shared_for=purpose)


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0005_roster_shared_for")]

    # Going back is done by restoring the backup that is made before an upgrade.
    operations = [
        migrations.RunPython(mark_rules_by_key, migrations.RunPython.noop),
        migrations.RunPython(mark_shared_drafts, migrations.RunPython.noop),
    ]
