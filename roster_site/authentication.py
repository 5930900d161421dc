"""Who may be logged in."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User

from scheduling.selectors.users import is_leaver


class Backend(ModelBackend):
    """Django asks on every request, so a leaver's open sessions end with their last day."""

    def user_can_authenticate(self, user: Any) -> bool:
        return user.is_active and not is_leaver(user)

    def get_user(self, user_id: int) -> User | None:
        user = User.objects.select_related("staff__unit__hospital").filter(pk=user_id).first()
        return user if user and self.user_can_authenticate(user) else None
