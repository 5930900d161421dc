"""The routes for comparing solver methods."""

from django.urls import include, path

from scheduling.comparisons import views

one_unit = [
    path("comparisons/", views.comparison_list, name="comparison_list"),
]
one_comparison = [
    path("", views.comparison_detail, name="comparison_detail"),
    path("again/", views.comparison_again, name="comparison_again"),
    path("excel/", views.comparison_excel, name="comparison_excel"),
    path("stop/", views.comparison_stop, name="comparison_stop"),
    path("delete/", views.comparison_delete, name="comparison_delete"),
]
urlpatterns = [
    path("units/<int:unit_id>/", include(one_unit)),
    path("units/<int:unit_id>/comparisons/<int:comparison_id>/", include(one_comparison)),
]
