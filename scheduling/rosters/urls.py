"""The routes for showing, editing and publishing rosters."""

from django.urls import include, path

from scheduling.rosters.views import balance, comparison, edits, rosters, versions

one_roster = [
    path("balance/", balance.roster_balance, name="roster_balance"),
    path("", rosters.roster_detail, name="roster_detail"),
    path("findings/", rosters.roster_findings, name="roster_findings"),
    path("history/", rosters.roster_history, name="roster_history"),
    path("updates/", edits.roster_updates, name="roster_updates"),
    path("edit/", edits.roster_edit, name="roster_edit"),
    path("undo/", edits.roster_undo, name="roster_undo"),
    path("redo/", edits.roster_redo, name="roster_redo"),
    path("pin/", edits.roster_pin, name="roster_pin"),
    path("allow/", edits.roster_allow, name="roster_allow"),
    path("agency/", edits.roster_agency, name="roster_agency"),
    path("agency/cancel/", edits.roster_agency_cancel, name="roster_agency_cancel"),
    path("publish/", versions.roster_publish, name="roster_publish"),
    path("discard/", versions.roster_discard, name="roster_discard"),
]
one_unit = [
    path("rosters/", rosters.roster_list, name="roster_list"),
    path("rosters/compare/", comparison.roster_compare, name="roster_compare"),
    path("runs/<int:run_id>/alternatives/", comparison.roster_alternatives, name="roster_alternatives"),
]
urlpatterns = [
    path("units/<int:unit_id>/rosters/<int:roster_id>/", include(one_roster)),
    path("units/<int:unit_id>/", include(one_unit)),
]
