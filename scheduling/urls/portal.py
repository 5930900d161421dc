from django.urls import path, register_converter

from scheduling.portal.views import inbox
from scheduling.portal.views import requests as portal_requests
from scheduling.portal.views import shifts as portal
from scheduling.swaps import views as portal_swaps
from scheduling.swaps.views import request_inbox_swap
from scheduling.web.converters import DayConverter

register_converter(DayConverter, "day")

urlpatterns = [
    path("me/", portal.portal, name="portal"),
    path("me/roster/", portal.portal_roster, name="portal_roster"),
    path("me/totals/", portal.portal_me, name="portal_me"),
    path("me/notices/", portal.portal_notices, name="portal_notices"),
    path("me/notices/<int:newest_id>/read/", portal.portal_notices_read, name="portal_notices_read"),
    path("me/calendar/renew/", portal.portal_feed_renew, name="portal_feed_renew"),
    path("me/calendar/revoke/", portal.portal_feed_revoke, name="portal_feed_revoke"),
    path("me/calendar/shifts.ics", portal.portal_calendar_file, name="portal_calendar_file"),
    path("t/calendar/<slug:token>/shifts.ics", portal.calendar_feed, name="calendar_feed"),
    path("me/requests/", portal_requests.portal_requests, name="portal_requests"),
    path("me/requests/new/", portal_requests.portal_ask, name="portal_ask"),
    path("me/requests/<int:request_id>/withdraw/", portal_requests.portal_withdraw, name="portal_withdraw"),
    path("me/shifts/<day:day>/", portal_swaps.portal_shift, name="portal_shift"),
    path("me/shifts/<day:day>/offer/", portal_swaps.portal_offer, name="portal_offer"),
    path("me/shifts/<day:day>/ask/", portal_swaps.portal_swap_ask, name="portal_swap_ask"),
    path("me/swaps/", portal_swaps.portal_swaps, name="portal_swaps"),
    path("me/swaps/<int:swap_id>/accept/", portal_swaps.portal_swap_accept, name="portal_swap_accept"),
    path("me/swaps/<int:swap_id>/end/", portal_swaps.portal_swap_end, name="portal_swap_end"),
    path("units/<int:unit_id>/inbox/", inbox.request_inbox, name="request_inbox"),
    path(
        "units/<int:unit_id>/inbox/requests/<int:request_id>/",
        inbox.request_inbox_decide,
        name="request_inbox_decide",
    ),
    path("units/<int:unit_id>/inbox/swaps/<int:swap_id>/", request_inbox_swap, name="request_inbox_swap"),
]
