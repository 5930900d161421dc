"""The routes of payroll."""

from django.urls import path

from scheduling.payroll.views import downloads, hours, thresholds

urlpatterns = [
    path("downloads/payroll/", downloads.export_payroll, name="export_payroll"),
    path("units/<int:unit_id>/payroll/", hours.payroll_hours, name="payroll_hours"),
    path("units/<int:unit_id>/payroll/download/", downloads.payroll_download, name="payroll_download"),
    path("units/<int:unit_id>/overtime/", thresholds.payroll_overtime, name="payroll_overtime"),
]
