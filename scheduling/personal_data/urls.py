"""The routes for exporting and anonymising a person's data."""

from django.urls import path

from scheduling.personal_data import views

urlpatterns = [
    path("users/<int:user_id>/export/", views.person_export, name="user_export"),
    path("users/<int:user_id>/anonymise/", views.person_anonymise, name="user_anonymise"),
    path("people/", views.personal_data_list, name="personal_data_list"),
    path("people/<int:staff_id>/export/", views.person_export, name="person_export"),
    path("people/<int:staff_id>/anonymise/", views.person_anonymise, name="person_anonymise"),
]
