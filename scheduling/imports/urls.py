"""The routes for importing spreadsheets."""

from django.urls import include, path

from scheduling.imports import views

one_unit = [
    path("import/", views.import_start, name="import_start"),
    path("import/<int:upload_id>/", views.import_preview, name="import_preview"),
    path("import/template/", views.import_template, name="import_template"),
    path("import/forget/<int:alias_id>/", views.import_forget, name="import_forget"),
]
urlpatterns = [
    path("units/import/", views.import_unit, name="import_unit"),
    path("units/import/<int:upload_id>/", views.import_unit_preview, name="import_unit_preview"),
    path("units/<int:unit_id>/", include(one_unit)),
]
