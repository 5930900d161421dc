"""The routes of a unit's hours accounts."""

from django.urls import path

from scheduling.hours_accounts import views

urlpatterns = [
    path("units/<int:unit_id>/hours-accounts/", views.hours_accounts, name="hours_accounts"),
    path(
        "units/<int:unit_id>/hours-accounts/opening/", views.opening_balances, name="hours_accounts_opening"
    ),
]
