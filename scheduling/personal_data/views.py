"""An administrator's pages to hand a person their data, or to anonymise them."""

import json
from typing import cast

from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.core.serializers.json import DjangoJSONEncoder
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import require_administrator
from scheduling.accounts.forms.users import UserSearchForm
from scheduling.accounts.views.users import PAGE_SIZE
from scheduling.models.staff import Staff
from scheduling.personal_data.selectors import personal_data, staff_matching
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.web.downloads import download
from scheduling.web.messages import reporting


def personal_data_list(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    search = UserSearchForm(request.GET)
    page = Paginator(staff_matching(search.words()), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "personal_data/people.html", {"page": page, "search": search})


def person_export(request: HttpRequest, **key: int) -> HttpResponse:
    require_administrator(request.user)
    staff, user = _person(**key)
    text = json.dumps(personal_data(staff, user), cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)
    return download(text.encode(), str(staff or user), "json")


def person_anonymise(request: HttpRequest, **key: int) -> HttpResponse:
    require_administrator(request.user)
    staff, user = _person(**key)
    back = reverse("personal_data_list" if "staff_id" in key else "user_list")
    if request.method == "POST":
        with reporting(request, _("They are anonymised.")):
            anonymise(staff, user, by=cast(User, request.user))
        return redirect(back)
    context = {
        "title": _("Anonymise %(name)s?") % {"name": staff or user},
        "message": _(
            "Their name, contact details, notes, login and private links are removed for good, and they "
            "leave today at the latest. Their shifts stay in every roster under “Former staff”, so totals "
            "and cover do not change. Backups and files downloaded earlier still hold the name."
        ),
        "submit": _("Anonymise"),
        "cancel_url": back,
    }
    return render(request, "web/confirm_page.html", context)


def _person(staff_id: int | None = None, user_id: int | None = None) -> tuple[Staff | None, User | None]:
    """One person's staff record and login, found by either."""
    if staff_id is not None:
        staff = get_object_or_404(Staff, pk=staff_id)
        return staff, staff.user
    user = get_object_or_404(User, pk=user_id)
    return getattr(user, "staff", None), user
