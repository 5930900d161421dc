"""A unit's rules, and the catalogue from which it adds more."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from scheduling.access import managed_unit_or_404
from scheduling.catalogue.entries import OFFERED, TOPICS
from scheduling.catalogue.entries.patterns import Rota
from scheduling.catalogue.entry import Entry
from scheduling.models.rules import UnitRule
from scheduling.units.forms.rules import RuleForm
from scheduling.units.selectors.rota_weeks import rota_weeks
from scheduling.units.selectors.rules import describe, describe_as, entry_of, rules_by_topic
from scheduling.units.selectors.suggestions import suggested_rules
from scheduling.units.selectors.vocabulary import UnitCells
from scheduling.units.services.rules import delete_rule, dismiss_suggestion, save_rule, switch_rule
from scheduling.web.messages import reporting
from scheduling.web.posts import one_editor_at_a_time

form_page = require_http_methods(["GET", "HEAD", "POST"])


@require_safe
def rule_list(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    context = {"unit": unit, "topics": rules_by_topic(unit), "suggested": suggested_rules(unit)}
    return render(request, "units/rules/list.html", context)


@require_POST
@one_editor_at_a_time
def rule_suggestion(request: HttpRequest, unit_id: int) -> HttpResponse:
    """Adds or dismisses the suggested rule whose key is posted as `add` or `dismiss`."""
    unit = managed_unit_or_404(request.user, unit_id)
    found = suggested_rules(unit).find(request.POST.get("add") or request.POST.get("dismiss", ""))
    if found is None:
        messages.info(request, _("That rule is no longer suggested, so nothing was changed."))
    elif request.POST.get("add"):
        added = _("“%(rule)s” is added. It applies from the next run.")
        with reporting(request, added % {"rule": found.rule.label}):
            save_rule(found.rule.row, found.rule.entry)
    else:
        dismiss_suggestion(unit, found.key)
        messages.success(
            request,
            _("“%(rule)s” is dismissed. It stays under “Other rules that may fit”.")
            % {"rule": found.rule.label},
        )
    return redirect("rule_list", unit_id)


@require_safe
def rule_catalogue(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    used = set(unit.rules.values_list("kind", flat=True))
    topics = {
        topic: [(entry.kind, entry.heading, entry.help) for entry in entries if entry.kind in OFFERED]
        for topic, entries in TOPICS.items()
    }
    return render(
        request, "units/rules/catalogue.html", {"unit": unit, "topics": topics.items(), "used": used}
    )


@form_page
@one_editor_at_a_time
def rule_create(request: HttpRequest, unit_id: int, kind: str) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    if kind not in OFFERED:
        raise Http404
    return _edit(request, UnitRule(unit=unit), OFFERED[kind]())


@form_page
@one_editor_at_a_time
def rule_edit(request: HttpRequest, unit_id: int, rule_id: int) -> HttpResponse:
    row = _managed_rule(request, unit_id, rule_id)
    return _edit(request, row, entry_of(row))


@require_POST
def rule_switch(request: HttpRequest, unit_id: int, rule_id: int) -> HttpResponse:
    row = _managed_rule(request, unit_id, rule_id)
    switch_rule(row, enabled="enabled" in request.POST)
    return redirect(_place_in_list(row))


@form_page
def rule_delete(request: HttpRequest, unit_id: int, rule_id: int) -> HttpResponse:
    row = _managed_rule(request, unit_id, rule_id)
    label = describe(row, UnitCells(row.unit).vocabulary()).label
    if request.method == "POST":
        delete_rule(row)
        messages.success(request, _("“%(rule)s” was deleted.") % {"rule": label})
        return redirect("rule_list", unit_id)
    context = {
        "unit": row.unit,
        "title": _("Delete “%(rule)s”?") % {"rule": label},
        "message": _("Later runs will not use it. Rosters that are already made keep it."),
        "cancel_url": _place_in_list(row),
    }
    return render(request, "web/confirm_page.html", context)


def _edit(request: HttpRequest, row: UnitRule, entry: Entry) -> HttpResponse:
    """Shows and saves a rule's form. htmx also posts it as it is filled in, and gets back only a preview."""
    words = UnitCells(row.unit).vocabulary()
    form = RuleForm(request.POST if request.method == "POST" else None, row, entry, words)
    previewing = "preview" in request.POST
    if form.is_valid() and not previewing:
        with reporting(request, _("The rule is saved. It applies from the next run.")):
            save_rule(row, form.entry)
        return redirect("rule_list", row.unit_id)
    context: dict[str, object] = {"unit": row.unit, "row": row, "form": form}
    if not form.errors and form.entry.is_complete():
        context["preview"] = describe_as(row, form.entry, words)
        if isinstance(form.entry, Rota):
            context["rota_weeks"] = rota_weeks(form.entry, words, row.unit.week_start)
    return render(
        request, "units/rules/form.html#preview" if previewing else "units/rules/form.html", context
    )


def _managed_rule(request: HttpRequest, unit_id: int, rule_id: int) -> UnitRule:
    return get_object_or_404(managed_unit_or_404(request.user, unit_id).rules, pk=rule_id)


def _place_in_list(row: UnitRule) -> str:
    return f"{reverse('rule_list', args=[row.unit_id])}#rule-{row.pk}"
