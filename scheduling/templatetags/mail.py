"""Failed emails, for the pages that send notices."""

from typing import Any

from django import template

from scheduling.models.units import Unit
from scheduling.notices.selectors import failed_notices
from scheduling.notices.services.mail import can_email

register = template.Library()


@register.inclusion_tag("notices/failures.html", takes_context=True)
def mail_failures(context: template.Context, unit: Unit) -> dict[str, Any]:
    """The unit's notices that the mail server refused, or that were given up."""
    mails = list(failed_notices(unit)) if can_email() else []
    names = sorted({(mail.staff and mail.staff.name) or str(mail.user or mail.address) for mail in mails})
    return {"unit": unit, "mails": mails, "names": names, "request": context.get("request")}
