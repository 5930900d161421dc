from django.urls import path

from scheduling.accounts.views import users
from scheduling.personal_data import views as personal_data

urlpatterns = [
    path("users/", users.user_list, name="user_list"),
    path("users/new/", users.user_edit, name="user_create"),
    path("users/<int:user_id>/", users.user_edit, name="user_edit"),
    path("users/<int:user_id>/export/", personal_data.person_export, name="user_export"),
    path("users/<int:user_id>/anonymise/", personal_data.person_anonymise, name="user_anonymise"),
    path("people/", personal_data.personal_data_list, name="personal_data_list"),
    path("people/<int:staff_id>/export/", personal_data.person_export, name="person_export"),
    path("people/<int:staff_id>/anonymise/", personal_data.person_anonymise, name="person_anonymise"),
]
