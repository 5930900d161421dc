from django.urls import path

from scheduling.accounts.views import links as views
from scheduling.notices.views import mail

urlpatterns = [
    path("units/<int:unit_id>/accounts/", views.account_list, name="account_list"),
    path("units/<int:unit_id>/accounts/invite/", views.account_invite_all, name="account_invite_all"),
    path("units/<int:unit_id>/accounts/<int:staff_id>/link/", views.account_issue, name="account_issue"),
    path("units/<int:unit_id>/accounts/<int:staff_id>/revoke/", views.account_revoke, name="account_revoke"),
    path("users/<int:user_id>/reset-link/", views.user_reset_link, name="user_reset_link"),
    path("mail/progress/", mail.mail_progress, name="mail_progress"),
    path("units/<int:unit_id>/mail/dismiss/", mail.mail_dismiss, name="mail_dismiss"),
    path("password/forgot/", views.password_forgot, name="password_forgot"),
    path("t/account/<slug:token>/", views.account_link, name="account_link"),
]
