"""The routes for following and dismissing emails."""

from django.urls import path

from scheduling.notices.views import mail

urlpatterns = [
    path("mail/progress/", mail.mail_progress, name="mail_progress"),
    path("units/<int:unit_id>/mail/dismiss/", mail.mail_dismiss, name="mail_dismiss"),
]
