"""The routes for importing spreadsheets."""

from django.urls import include, path

from scheduling.imports.views import preview, start

one_unit = [
    path("import/", start.import_start, name="import_start"),
    path("import/<int:upload_id>/", preview.import_preview, name="import_preview"),
    path("import/template/", start.import_template, name="import_template"),
    path("import/forget/<int:alias_id>/", start.import_forget, name="import_forget"),
    path("import/forget/layout/", start.import_forget_layout, name="import_forget_layout"),
]
urlpatterns = [
    path("units/import/", start.import_unit, name="import_unit"),
    path("units/import/<int:upload_id>/", preview.import_unit_preview, name="import_unit_preview"),
    path("units/<int:unit_id>/", include(one_unit)),
]
