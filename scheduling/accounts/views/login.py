"""Logging in, and changing one's password."""

from django.contrib.auth import views as auth
from django.contrib.messages.views import SuccessMessageMixin
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from scheduling.accounts.forms.passwords import ChangePasswordForm, LoginForm
from scheduling.web.throttle import throttled

# django-axes limits the tries at one name. This limits one address's tries at all names together.
LOGINS_PER_ADDRESS = 300

log_in = throttled(LOGINS_PER_ADDRESS)(
    auth.LoginView.as_view(
        template_name="accounts/login.html", authentication_form=LoginForm, redirect_authenticated_user=True
    )
)


class PasswordChange(SuccessMessageMixin, auth.PasswordChangeView):
    template_name = "web/form_page.html"
    form_class = ChangePasswordForm
    extra_context = {"stacked": True, "cancel_url": reverse_lazy("home")}
    title = _("Change your password")
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed. You are logged out everywhere else.")
