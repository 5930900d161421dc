"""The routes for reporting a sick call and choosing its cover."""

from django.urls import include, path

from scheduling.sick_calls import views

one_unit = [
    path("rosters/<int:roster_id>/sick-call/", views.roster_sick_report, name="roster_sick_report"),
]
one_sick_call = [
    path("", views.roster_sick_call, name="roster_sick_call"),
    path("repair/", views.roster_sick_repair, name="roster_sick_repair"),
    path("accept/", views.roster_sick_accept, name="roster_sick_accept"),
    path("decline/", views.roster_sick_decline, name="roster_sick_decline"),
    path("again/", views.roster_sick_again, name="roster_sick_again"),
]
urlpatterns = [
    path("units/<int:unit_id>/", include(one_unit)),
    path("units/<int:unit_id>/sick-calls/<int:call_id>/", include(one_sick_call)),
]
