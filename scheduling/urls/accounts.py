from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from scheduling.accounts.views import login as accounts

urlpatterns = [
    path("login/", accounts.log_in, name="login"),
    path("logout/", login_not_required(LogoutView.as_view()), name="logout"),
    path("password/", accounts.PasswordChange.as_view(), name="password_change"),
]
