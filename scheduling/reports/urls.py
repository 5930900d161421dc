"""The routes for downloads and the fairness page."""

from django.urls import path

from scheduling.reports.views import downloads, fairness

urlpatterns = [
    path("units/<int:unit_id>/rosters/<int:roster_id>/excel/", downloads.roster_excel, name="roster_excel"),
    path("downloads/", downloads.export_list, name="export_list"),
    path("downloads/rosters/", downloads.export_rosters, name="export_rosters"),
    path("units/<int:unit_id>/fairness/", fairness.fairness, name="fairness"),
]
