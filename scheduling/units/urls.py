"""The routes for setting up hospitals and units, and entering leave and wishes."""

from django.urls import URLPattern, URLResolver, include, path

from scheduling.units.views import (
    contracts,
    demand,
    hospitals,
    pay_bands,
    requests,
    roles,
    rules,
    shifts,
    staff,
    units,
)

code_patterns = [
    path(f"{kind.route}/{tail}", view, {"kind": kind}, name=f"{kind.route}_{action}")
    for kind in shifts.KINDS
    for action, tail, view in (
        ("create", "new/", shifts.code_create),
        ("edit", "<int:row_id>/", shifts.code_edit),
        ("delete", "<int:row_id>/delete/", shifts.code_delete),
    )
]
one_unit: list[URLPattern | URLResolver] = [
    path("rules/", rules.rule_list, name="rule_list"),
    path("rules/new/", rules.rule_catalogue, name="rule_catalogue"),
    path("rules/new/<slug:kind>/", rules.rule_create, name="rule_create"),
    path("rules/suggested/", rules.rule_suggestion, name="rule_suggestion"),
    path("rules/<int:rule_id>/", rules.rule_edit, name="rule_edit"),
    path("rules/<int:rule_id>/switch/", rules.rule_switch, name="rule_switch"),
    path("rules/<int:rule_id>/delete/", rules.rule_delete, name="rule_delete"),
    path("settings/", units.unit_settings, name="unit_settings"),
    path("settings/full-time/", contracts.unit_full_time, name="unit_full_time"),
    path("delete/", units.unit_delete, name="unit_delete"),
    path("pay-bands/", pay_bands.pay_band_list, name="pay_band_list"),
    path("pay-bands/new/", pay_bands.pay_band_create, name="pay_band_create"),
    path("pay-bands/<int:band_id>/", pay_bands.pay_band_edit, name="pay_band_edit"),
    path("pay-bands/<int:band_id>/delete/", pay_bands.pay_band_delete, name="pay_band_delete"),
    path("holidays/", hospitals.holiday_list, name="holiday_list"),
    path("shifts/", shifts.shift_list, name="shift_list"),
    path("shifts/", include(code_patterns)),
    path("shifts/two-parts/new/", shifts.combination_create, name="combination_create"),
    path("shifts/two-parts/<int:row_id>/remove/", shifts.combination_remove, name="combination_remove"),
    path("patients/", shifts.patient_counts, name="patient_counts"),
    path("staff/", staff.staff_list, name="staff_list"),
    path("staff/new/", staff.staff_create, name="staff_create"),
    path("staff/paste/", staff.staff_paste, name="staff_paste"),
    path("staff/<int:staff_id>/", staff.staff_edit, name="staff_edit"),
    path("staff/<int:staff_id>/contracts/", contracts.staff_contracts, name="staff_contracts"),
    path("staff/<int:staff_id>/delete/", staff.staff_delete, name="staff_delete"),
    path("staff/<int:staff_id>/limits/new/", staff.limit_create, name="staff_limit_create"),
    path("limits/<int:limit_id>/delete/", staff.limit_delete, name="staff_limit_delete"),
    path("groups/new/", staff.group_create, name="group_create"),
    path("groups/<int:group_id>/", staff.group_edit, name="group_edit"),
    path("groups/<int:group_id>/delete/", staff.group_delete, name="group_delete"),
    path("demand/", demand.demand_list, name="demand_list"),
    path("demand/new/", demand.demand_create, name="demand_create"),
    path("demand/<int:setting_id>/", demand.demand_table, name="demand_table"),
    path("demand/<int:setting_id>/date/", demand.demand_date, name="demand_date"),
    path("demand/<int:setting_id>/skill-mix/", demand.demand_need, name="demand_need"),
    path("demand/<int:setting_id>/time-of-day/", demand.demand_hours, name="demand_hours"),
    path("demand/<int:setting_id>/time-of-day/edit/", demand.demand_hours_edit, name="demand_hours_edit"),
    path("demand/<int:setting_id>/several-shifts/", demand.demand_shifts, name="demand_shifts"),
    path("demand/roles/new/", roles.role_create, name="demand_role_create"),
    path("demand/roles/<int:role_id>/", roles.role_edit, name="demand_role_edit"),
    path("demand/roles/<int:role_id>/delete/", roles.role_delete, name="demand_role_delete"),
    path("demand/<int:setting_id>/edit/", demand.demand_edit, name="demand_edit"),
    path("demand/<int:setting_id>/delete/", demand.demand_delete, name="demand_delete"),
    path("leave/", requests.request_grid, name="request_grid"),
    path("leave/new/", requests.request_create, name="request_grid_create"),
    path("leave/<int:request_id>/hours/", requests.leave_hours, name="request_grid_hours"),
    path("leave/<int:request_id>/delete/", requests.request_delete, name="request_grid_delete"),
    path("last-days/", requests.history_grid, name="history_grid"),
]
urlpatterns = [
    path("hospitals/", hospitals.hospital_list, name="hospital_list"),
    path("hospitals/regions/", hospitals.hospital_regions, name="hospital_regions"),
    path("hospitals/new/", hospitals.hospital_create, name="hospital_create"),
    path("hospitals/<int:hospital_id>/", hospitals.hospital_edit, name="hospital_edit"),
    path("hospitals/<int:hospital_id>/delete/", hospitals.hospital_delete, name="hospital_delete"),
    path("units/new/", units.unit_create, name="unit_create"),
    path("units/upload/", units.unit_upload, name="unit_upload"),
    path("units/<int:unit_id>/", include(one_unit)),
]
