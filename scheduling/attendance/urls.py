"""The routes of attendance."""

from django.urls import path

from scheduling.attendance.views import (
    board,
    recording,
    recording_inbox,
    recording_lists,
    recording_portal,
    roles,
)

urlpatterns = [
    path("board/", board.board, name="board"),
    path("units/<int:unit_id>/today/", board.today, name="today"),
    path("units/<int:unit_id>/times/", recording_lists.recorded_times, name="recorded_times"),
    path(
        "units/<int:unit_id>/times/reports/",
        recording_inbox.recorded_times_switch,
        name="recorded_times_switch",
    ),
    path("units/<int:unit_id>/times/role/", roles.record_role, name="record_role"),
    path("units/<int:unit_id>/times/whose/", recording_lists.record_someone, name="record_someone"),
    path("units/<int:unit_id>/times/<int:staff_id>/", recording.record_day, name="record_day"),
    path(
        "units/<int:unit_id>/times/<int:staff_id>/correct/", recording.record_correct, name="record_correct"
    ),
    path("units/<int:unit_id>/times/<int:staff_id>/remove/", recording.record_remove, name="record_remove"),
    path("units/<int:unit_id>/inbox/times/", recording_inbox.request_inbox_times, name="request_inbox_times"),
    path(
        "units/<int:unit_id>/inbox/times/<int:actual_id>/",
        recording_inbox.request_inbox_time,
        name="request_inbox_time",
    ),
    path("me/times/", recording_portal.portal_times, name="portal_times"),
    path("me/times/report/", recording_portal.portal_times_report, name="portal_times_report"),
    path("me/times/withdraw/", recording_portal.portal_times_withdraw, name="portal_times_withdraw"),
]
