from django.urls import path

from scheduling.reports.views import downloads as exports

urlpatterns = [
    path("units/<int:unit_id>/rosters/<int:roster_id>/excel/", exports.roster_excel, name="roster_excel"),
    path("downloads/", exports.export_list, name="export_list"),
    path("downloads/rosters/", exports.export_rosters, name="export_rosters"),
    path("downloads/payroll/", exports.export_payroll, name="export_payroll"),
]
