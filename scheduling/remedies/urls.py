"""The routes for finding and applying remedies."""

from django.urls import URLPattern, URLResolver, include, path

from scheduling.remedies import views

one_search = [
    path("", views.remedy_list, name="remedy_list"),
    path("progress/", views.remedy_progress, name="remedy_progress"),
    path("stop/", views.remedy_stop, name="remedy_stop"),
    path("again/", views.remedy_again, name="remedy_again"),
    path("apply/<int:number>/", views.remedy_apply, name="remedy_apply"),
]
one_unit: list[URLPattern | URLResolver] = [
    path("remedies/", views.for_period, name="remedies_for_period"),
    path("rosters/<int:roster_id>/remedies/", views.for_draft, name="remedies_for_draft"),
    path("remedies/<int:search_id>/", include(one_search)),
]
urlpatterns = [path("units/<int:unit_id>/", include(one_unit))]
