from django.urls import path

from scheduling.imports import views as imports

urlpatterns = [
    path("units/import/", imports.import_unit, name="import_unit"),
    path("units/import/<int:upload_id>/", imports.import_unit_preview, name="import_unit_preview"),
    path("units/<int:unit_id>/import/", imports.import_start, name="import_start"),
    path("units/<int:unit_id>/import/<int:upload_id>/", imports.import_preview, name="import_preview"),
    path("units/<int:unit_id>/import/template/", imports.import_template, name="import_template"),
    path("units/<int:unit_id>/import/forget/<int:alias_id>/", imports.import_forget, name="import_forget"),
]
