from django.urls import include, path

from scheduling.comparisons import views as comparisons

one = [
    path("", comparisons.comparison_detail, name="comparison_detail"),
    path("again/", comparisons.comparison_again, name="comparison_again"),
    path("excel/", comparisons.comparison_excel, name="comparison_excel"),
    path("stop/", comparisons.comparison_stop, name="comparison_stop"),
    path("delete/", comparisons.comparison_delete, name="comparison_delete"),
]

urlpatterns = [
    path("units/<int:unit_id>/comparisons/", comparisons.comparison_list, name="comparison_list"),
    path("units/<int:unit_id>/comparisons/<int:comparison_id>/", include(one)),
]
