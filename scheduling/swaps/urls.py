"""The routes for offering, answering and approving swaps."""

from django.urls import path, register_converter

from scheduling.swaps import views
from scheduling.web.converters import DayConverter

register_converter(DayConverter, "day")

urlpatterns = [
    path("me/shifts/<day:day>/", views.portal_shift, name="portal_shift"),
    path("me/shifts/<day:day>/offer/", views.portal_offer, name="portal_offer"),
    path("me/shifts/<day:day>/ask/", views.portal_swap_ask, name="portal_swap_ask"),
    path("me/swaps/", views.portal_swaps, name="portal_swaps"),
    path("me/swaps/<int:swap_id>/accept/", views.portal_swap_accept, name="portal_swap_accept"),
    path("me/swaps/<int:swap_id>/end/", views.portal_swap_end, name="portal_swap_end"),
    path(
        "units/<int:unit_id>/inbox/swaps/<int:swap_id>/", views.request_inbox_swap, name="request_inbox_swap"
    ),
]
