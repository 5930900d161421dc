"""The routes for the staff portal and the head nurse's inbox."""

from django.urls import path

from scheduling.portal.views import bulk_decisions, inbox, leave, requests, shifts

urlpatterns = [
    path("me/", shifts.portal, name="portal"),
    path("me/roster/", shifts.portal_roster, name="portal_roster"),
    path("me/totals/", shifts.portal_me, name="portal_me"),
    path("me/notices/", shifts.portal_notices, name="portal_notices"),
    path("me/notices/<int:newest_id>/read/", shifts.portal_notices_read, name="portal_notices_read"),
    path("me/calendar/renew/", shifts.portal_feed_renew, name="portal_feed_renew"),
    path("me/calendar/revoke/", shifts.portal_feed_revoke, name="portal_feed_revoke"),
    path("me/calendar/shifts.ics", shifts.portal_calendar_file, name="portal_calendar_file"),
    path("t/calendar/<slug:token>/shifts.ics", shifts.calendar_feed, name="calendar_feed"),
    path("me/leave/", leave.portal_leave, name="portal_leave"),
    path("me/requests/", requests.portal_requests, name="portal_requests"),
    path("me/requests/new/", requests.portal_ask, name="portal_ask"),
    path("me/requests/<int:request_id>/withdraw/", requests.portal_withdraw, name="portal_withdraw"),
    path("units/<int:unit_id>/inbox/", inbox.request_inbox, name="request_inbox"),
    path(
        "units/<int:unit_id>/inbox/requests/",
        bulk_decisions.request_inbox_decide_many,
        name="request_inbox_decide_many",
    ),
    path(
        "units/<int:unit_id>/inbox/requests/<int:request_id>/",
        inbox.request_inbox_decide,
        name="request_inbox_decide",
    ),
]
