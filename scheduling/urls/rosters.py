"""Rosters, their versions, sick calls and Today."""

from django.urls import URLPattern, URLResolver, include, path

from scheduling.planning.views.reruns import roster_rerun, roster_take_in_loans, roster_vary
from scheduling.rosters.views import comparison as roster_comparison
from scheduling.rosters.views import edits as roster_edits
from scheduling.rosters.views import rosters
from scheduling.rosters.views import versions as roster_versions
from scheduling.sick_calls import views as sick_calls

one_roster = [
    path("", rosters.roster_detail, name="roster_detail"),
    path("findings/", rosters.roster_findings, name="roster_findings"),
    path("history/", rosters.roster_history, name="roster_history"),
    path("updates/", roster_edits.roster_updates, name="roster_updates"),
    path("edit/", roster_edits.roster_edit, name="roster_edit"),
    path("undo/", roster_edits.roster_undo, name="roster_undo"),
    path("redo/", roster_edits.roster_redo, name="roster_redo"),
    path("pin/", roster_edits.roster_pin, name="roster_pin"),
    path("allow/", roster_edits.roster_allow, name="roster_allow"),
    path("agency/", roster_edits.roster_agency, name="roster_agency"),
    path("agency/cancel/", roster_edits.roster_agency_cancel, name="roster_agency_cancel"),
    path("publish/", roster_versions.roster_publish, name="roster_publish"),
    path("change/", roster_versions.roster_change, name="roster_change"),
    path("loans/", roster_take_in_loans, name="roster_take_in_loans"),
    path("discard/", roster_versions.roster_discard, name="roster_discard"),
    path("rerun/", roster_rerun, name="roster_rerun"),
    path("alternatives/", roster_vary, name="roster_vary"),
    path("sick-call/", sick_calls.roster_sick_report, name="roster_sick_report"),
]

one_sick_call = [
    path("", sick_calls.roster_sick_call, name="roster_sick_call"),
    path("repair/", sick_calls.roster_sick_repair, name="roster_sick_repair"),
    path("accept/", sick_calls.roster_sick_accept, name="roster_sick_accept"),
    path("decline/", sick_calls.roster_sick_decline, name="roster_sick_decline"),
    path("again/", sick_calls.roster_sick_again, name="roster_sick_again"),
]

one_unit: list[URLPattern | URLResolver] = [
    path("today/", rosters.today, name="today"),
    path("rosters/", rosters.roster_list, name="roster_list"),
    path("rosters/compare/", roster_comparison.roster_compare, name="roster_compare"),
    path("rosters/<int:roster_id>/", include(one_roster)),
    path(
        "runs/<int:run_id>/alternatives/", roster_comparison.roster_alternatives, name="roster_alternatives"
    ),
    path("sick-calls/<int:call_id>/", include(one_sick_call)),
]

urlpatterns = [path("units/<int:unit_id>/", include(one_unit))]
