"""The route of a unit's audit trail."""

from django.urls import path

from scheduling.audit import views

urlpatterns = [path("units/<int:unit_id>/audit/", views.unit_audit, name="unit_audit")]
