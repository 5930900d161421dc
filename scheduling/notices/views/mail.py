"""Shows whether queued emails were sent. A worker sends them after the page has been returned."""

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST
from django_htmx.http import HTMX_STOP_POLLING

from scheduling.access import is_administrator, managed_unit_or_404, managed_units, managers, require_manager
from scheduling.models.links import AccountLink
from scheduling.notices.services.mail import dismiss_failures

MOST_LINKS = 1000


def mail_progress(request: HttpRequest) -> HttpResponse:
    """The state of the emails for new links. Their page polls this until none is waiting."""
    user = require_manager(request.user)
    ids = [_as_id(text) for text in request.GET.get("links", "").split(",")[:MOST_LINKS]]
    links = AccountLink.objects.filter(pk__in=ids).prefetch_related("mails")
    if not is_administrator(user):
        units = managed_units(user)
        own_staff = Q(user__staff__unit__in=units) & ~Q(user__in=managers())
        links = links.filter(Q(staff__unit__in=units) | own_staff)
    waiting = any(mail.failed_at is None for link in links for mail in link.mails.all())
    status = 200 if waiting else HTMX_STOP_POLLING
    return render(request, "notices/progress.html", {"links": links}, status=status)


@require_POST
def mail_dismiss(request: HttpRequest, unit_id: int) -> HttpResponse:
    unit = managed_unit_or_404(request.user, unit_id)
    dismiss_failures(unit, newest_id=_as_id(request.POST.get("newest", "")))
    back = request.POST.get("next", "")
    if back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None):
        return redirect(back)
    return redirect("account_list", unit_id)


def _as_id(text: str) -> int:
    """Parses an id. Any other text gives 0, which matches no row."""
    return int(text) if text.isdecimal() and len(text) < 19 else 0
