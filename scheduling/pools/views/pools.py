"""Pools of staff: their units, what each needs, and the form that starts an allocation."""

from dataclasses import replace
from typing import cast

from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduling.access import require_administrator
from scheduling.errors import RefusalError
from scheduling.models.allocation import Allocation
from scheduling.models.pools import Pool, PoolMember, Scenario
from scheduling.pools.forms.allocations import AllocationForm, AllocationSolverForm
from scheduling.pools.forms.pools import MemberForm, NewMemberForm, PoolForm
from scheduling.pools.selectors.need import least_by_unit
from scheduling.pools.selectors.pools import PoolFigures, pools
from scheduling.pools.services.allocations import delete_pool, start_allocation
from scheduling.units.services.rows import delete_row
from scheduling.units.views.rows import edit_page, save_form
from scheduling.web.messages import reporting
from scheduling.web.posts import one_editor_at_a_time, posted


def _pool(request: HttpRequest, pool_id: int) -> Pool:
    require_administrator(request.user)
    return get_object_or_404(Pool, pk=pool_id)


@require_safe
def allocation_list(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    return render(request, "pools/list.html", {"pools": pools()})


@one_editor_at_a_time
def pool_create(request: HttpRequest) -> HttpResponse:
    require_administrator(request.user)
    form = PoolForm(posted(request))
    if form.is_valid():
        save_form(form)
        return redirect(form.instance)
    context = {"title": _("New pool"), "form": form, "cancel_url": reverse("allocation_list")}
    return render(request, "web/form_page.html", context)


@one_editor_at_a_time
def pool_edit(request: HttpRequest, pool_id: int) -> HttpResponse:
    pool = _pool(request, pool_id)
    form, delete_url = PoolForm(posted(request), instance=pool), reverse("pool_delete", args=[pool_id])
    return edit_page(request, form, pool.get_absolute_url(), title=pool.name, delete_url=delete_url)


def pool_delete(request: HttpRequest, pool_id: int) -> HttpResponse:
    pool = _pool(request, pool_id)
    if request.method == "POST":
        with reporting(request, _("“%(name)s” is deleted.") % {"name": pool}):
            delete_pool(pool)
        return redirect("allocation_list")
    context = {
        "title": _("Delete “%(name)s”?") % {"name": pool},
        "message": _("Its figures, scenarios and allocations go with it. The units and their staff stay."),
        "cancel_url": pool.get_absolute_url(),
    }
    return render(request, "web/confirm_page.html", context)


def pool_detail(request: HttpRequest, pool_id: int) -> HttpResponse:
    pool = _pool(request, pool_id)
    figures = PoolFigures(pool)
    form = AllocationForm(figures, posted(request), _example(request, pool)) if figures.members else None
    advanced = AllocationSolverForm(posted(request))
    if form and form.is_valid() and advanced.is_valid():
        data, options = form.cleaned_data, advanced.options()
        study = replace(data["study"], seeds=range(options.seed, options.seed + data["replications"]))
        try:
            return redirect(
                start_allocation(
                    pool, study, options, cast(User, request.user), data["sizes"], data["keep_as"]
                )
            )
        except RefusalError as refusal:
            form.add_error(None, str(refusal))
    least = least_by_unit(pool)
    context = {
        "pool": pool,
        "figures": figures,
        "lines": [
            (member, name, staff, least.get(member.unit_id))
            for member, name, staff in zip(figures.members, figures.names, figures.staff_now, strict=True)
        ],
        "form": form,
        "advanced": advanced,
        "allocations": pool.allocations.all(),
    }
    return render(request, "pools/pool.html", context)


def _example(request: HttpRequest, pool: Pool) -> Scenario | Allocation | None:
    """The scenario or past allocation that the URL asks to fill the form from."""
    try:
        if "scenario" in request.GET:
            return get_object_or_404(pool.scenarios, pk=int(request.GET["scenario"]))
        if "like" in request.GET:
            return get_object_or_404(pool.allocations, pk=int(request.GET["like"]))
    except ValueError:
        raise Http404 from None
    return None


@one_editor_at_a_time
def pool_member_add(request: HttpRequest, pool_id: int) -> HttpResponse:
    pool = _pool(request, pool_id)
    form = NewMemberForm(posted(request), instance=PoolMember(pool=pool))
    return edit_page(request, form, pool.get_absolute_url(), title=_("Add a unit to the pool"))


@one_editor_at_a_time
def pool_member_edit(request: HttpRequest, pool_id: int, member_id: int) -> HttpResponse:
    pool = _pool(request, pool_id)
    member = get_object_or_404(pool.members, pk=member_id)
    form, delete_url = (
        MemberForm(posted(request), instance=member),
        reverse("pool_member_remove", args=[pool_id, member_id]),
    )
    return edit_page(request, form, pool.get_absolute_url(), title=str(member), delete_url=delete_url)


def pool_member_remove(request: HttpRequest, pool_id: int, member_id: int) -> HttpResponse:
    pool = _pool(request, pool_id)
    member = get_object_or_404(pool.members, pk=member_id)
    if request.method == "POST":
        with reporting(request, _("“%(name)s” has left the pool.") % {"name": member}):
            delete_row(member)
        return redirect(pool)
    context = {
        "title": _("Take “%(name)s” out of the pool?") % {"name": member},
        "message": _("The unit, its staff and any loans already made stay as they are."),
        "submit": _("Take it out"),
        "cancel_url": pool.get_absolute_url(),
    }
    return render(request, "web/confirm_page.html", context)


@require_POST
def pool_scenario_delete(request: HttpRequest, pool_id: int, scenario_id: int) -> HttpResponse:
    pool = _pool(request, pool_id)
    delete_row(get_object_or_404(pool.scenarios, pk=scenario_id))
    return redirect(pool)
