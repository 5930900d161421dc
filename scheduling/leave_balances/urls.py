"""The routes of leave balances."""

from django.urls import include, path

from scheduling.leave_balances.views import balances, planner, settings

unit_routes = [
    path("planner/", planner.leave_planner, name="leave_planner"),
    path("balances/", balances.leave_balances, name="leave_balances"),
    path("balances/excel/", balances.leave_balances_excel, name="leave_balances_excel"),
    path("balances/<int:staff_id>/", balances.leave_statement, name="leave_statement"),
    path("own-allowances/", balances.own_allowances, name="leave_own_allowances"),
    path("adjustments/new/", balances.adjustment_create, name="leave_adjustment_create"),
    path(
        "adjustments/<int:adjustment_id>/delete/", balances.adjustment_delete, name="leave_adjustment_delete"
    ),
    path("settings/", settings.leave_settings, name="leave_settings"),
    path("year/", settings.leave_year, name="leave_year"),
    path("allowances/new/", settings.allowance_form, name="leave_allowance_create"),
    path("allowances/<int:allowance_id>/", settings.allowance_form, name="leave_allowance_edit"),
    path("allowances/<int:allowance_id>/delete/", settings.allowance_delete, name="leave_allowance_delete"),
    path("limits/new/", settings.limit_form, name="leave_limit_create"),
    path("limits/<int:limit_id>/", settings.limit_form, name="leave_limit_edit"),
    path("limits/<int:limit_id>/delete/", settings.limit_delete, name="leave_limit_delete"),
]
urlpatterns = [path("units/<int:unit_id>/leave/", include(unit_routes))]
