"""The routes for the report, downloads and the fairness page."""

from django.urls import path

from scheduling.reports.views import downloads, fairness, report

urlpatterns = [
    path("units/<int:unit_id>/rosters/<int:roster_id>/excel/", downloads.roster_excel, name="roster_excel"),
    path("downloads/", downloads.export_list, name="export_list"),
    path("downloads/rosters/", downloads.export_rosters, name="export_rosters"),
    path("units/<int:unit_id>/fairness/", fairness.fairness, name="fairness"),
    path("units/<int:unit_id>/report/", report.unit_report, name="unit_report"),
    path("units/<int:unit_id>/report/excel/", report.unit_report_excel, name="unit_report_excel"),
    path("report/", report.hospital_report, name="report"),
    path("report/excel/", report.hospital_report_excel, name="report_excel"),
]
