"""The routes for asking what a wish or leave would take, and for the answer."""

from django.urls import include, path

from scheduling.wishes import views

one_unit = [
    path("rosters/<int:roster_id>/enquiry/", views.enquiry_about_wish, name="enquiry_about_wish"),
    path("inbox/requests/<int:request_id>/enquiry/", views.enquiry_about_leave, name="enquiry_about_leave"),
    path("enquiries/<int:enquiry_id>/", views.enquiry_detail, name="enquiry_detail"),
    path("enquiries/<int:enquiry_id>/take/", views.enquiry_take, name="enquiry_take"),
]
urlpatterns = [path("units/<int:unit_id>/", include(one_unit))]
