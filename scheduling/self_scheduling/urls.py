"""The routes of self-scheduling."""

from django.urls import path

from scheduling.self_scheduling.views import picks, windows

WINDOWS = "units/<int:unit_id>/self-scheduling/"
WINDOW = f"{WINDOWS}<int:window_id>/"

urlpatterns = [
    path("me/picks/<int:window_id>/", picks.portal_picks, name="portal_picks"),
    path(WINDOWS, windows.pick_window_list, name="pick_window_list"),
    path(f"{WINDOWS}new/", windows.pick_window_create, name="pick_window_create"),
    path(WINDOW, windows.pick_window, name="pick_window"),
    path(f"{WINDOW}dates/", windows.pick_window_edit, name="pick_window_edit"),
    path(f"{WINDOW}close/", windows.pick_window_close, name="pick_window_close"),
    path(f"{WINDOW}reopen/", windows.pick_window_reopen, name="pick_window_reopen"),
    path(f"{WINDOW}delete/", windows.pick_window_delete, name="pick_window_delete"),
    path(f"{WINDOW}staff/<int:staff_id>/", picks.pick_window_person, name="pick_window_person"),
]
