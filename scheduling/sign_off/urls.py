"""The routes for approving rosters."""

from django.urls import include, path

from scheduling.sign_off import views

one_unit = [
    path("rosters/<int:roster_id>/send/", views.roster_send, name="roster_send"),
    path("approvals/<int:approval_id>/", views.approval_detail, name="approval_detail"),
    path("approvals/<int:approval_id>/withdraw/", views.approval_withdraw, name="approval_withdraw"),
]
urlpatterns = [
    path("approvals/", views.approval_list, name="approval_list"),
    path("approvals/seen/", views.approval_seen, name="approval_seen"),
    path("units/<int:unit_id>/", include(one_unit)),
]
