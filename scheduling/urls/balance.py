from django.urls import path

from scheduling.rosters.views import balance

urlpatterns = [
    path(
        "units/<int:unit_id>/rosters/<int:roster_id>/balance/", balance.roster_balance, name="roster_balance"
    ),
]
