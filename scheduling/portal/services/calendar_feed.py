"""Making and revoking a person's calendar link."""

from scheduling.models.links import CalendarFeed, new_token
from scheduling.models.staff import Staff


def renew_feed(staff: Staff) -> CalendarFeed:
    """Makes a new calendar link, which revokes the old one."""
    return CalendarFeed.objects.update_or_create(staff=staff, defaults={"token": new_token()})[0]


def revoke_feed(staff: Staff) -> None:
    CalendarFeed.objects.filter(staff=staff).delete()
