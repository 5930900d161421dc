from django.urls import path

from scheduling.reports.views import fairness
from scheduling.units.views import rules

urlpatterns = [
    path("units/<int:unit_id>/rules/", rules.rule_list, name="rule_list"),
    path("units/<int:unit_id>/rules/new/", rules.rule_catalogue, name="rule_catalogue"),
    path("units/<int:unit_id>/rules/new/<slug:kind>/", rules.rule_create, name="rule_create"),
    path("units/<int:unit_id>/rules/<int:rule_id>/", rules.rule_edit, name="rule_edit"),
    path("units/<int:unit_id>/rules/<int:rule_id>/switch/", rules.rule_switch, name="rule_switch"),
    path("units/<int:unit_id>/rules/<int:rule_id>/delete/", rules.rule_delete, name="rule_delete"),
    path("units/<int:unit_id>/fairness/", fairness.fairness, name="fairness"),
]
