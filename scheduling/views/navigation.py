"""The header's menus. Each role is shown only the pages that are open to it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from django.http import HttpRequest
from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _

from scheduling.models.units import Unit
from scheduling.selectors.access import managed_units, own_staff

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Section:
    """A menu entry, and the beginnings of the route names that belong to it."""

    title: StrOrPromise
    route: str
    covers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Link:
    title: StrOrPromise
    url: str
    current: bool = False
    group: str = ""


@dataclass
class Menus:
    unit: Unit | None = None
    units: list[Link] = field(default_factory=list)
    tabs: list[Link] = field(default_factory=list)
    more: list[Link] = field(default_factory=list)
    administration: list[Link] = field(default_factory=list)
    account: list[Link] = field(default_factory=list)

    @property
    def more_title(self) -> StrOrPromise:
        return next((link.title for link in self.more if link.current), _("More"))


TABS = (
    Section(_("Plan"), "unit_home", ("run_detail", "run_report")),
    Section(_("Rosters"), "roster_list", ("roster_",)),
    Section(_("Today"), "today"),
    Section(_("Leave and wishes"), "request_grid"),
    Section(_("Inbox"), "request_inbox"),
    Section(_("Staff"), "staff_list", ("staff_", "group_")),
    Section(_("Demand"), "demand_list", ("demand_",)),
    Section(_("Rules"), "rule_list", ("rule_",)),
)
MORE = (
    Section(_("Past runs"), "run_list"),
    Section(_("Fairness"), "fairness"),
    Section(_("Surveys"), "survey_list", ("survey_",)),
    Section(_("Compare methods"), "comparison_list", ("comparison_",)),
    Section(_("Import a spreadsheet"), "import_start", ("import_",)),
    Section(
        _("Shifts and duties"),
        "shift_list",
        ("shift_", "duty_", "subunit_", "rest_", "patient_"),
    ),
    Section(_("Holidays"), "holiday_list", ("holiday_",)),
    Section(_("Unit settings"), "unit_settings"),
    Section(_("Staff logins"), "account_list", ("account_",)),
)
ADMINISTRATION = (
    Section(_("Hospitals and units"), "hospital_list"),
    Section(_("Share staff"), "allocation_list"),
    Section(_("Downloads"), "export_list"),
    Section(_("Users"), "user_list"),
    Section(_("Workers"), "worker_list"),
)
PORTAL = Section(_("My shifts"), "portal")
PASSWORD = Section(_("Change password"), "password_change")


def menus_for(request: HttpRequest, unit: object) -> Menus:
    """The menus of a logged-in user. A unit's tabs show only to those who manage it."""
    route = (request.resolver_match and request.resolver_match.url_name) or ""
    managed = list(managed_units(request.user).select_related("hospital").order_by("hospital__name", "name"))
    menus = Menus(
        units=[
            Link(
                each.name,
                reverse("unit_home", args=[each.pk]),
                each == unit,
                each.hospital.name,
            )
            for each in managed
        ],
        account=_links((PORTAL, PASSWORD) if own_staff(request.user) else (PASSWORD,), route),
    )
    if request.user.is_superuser:
        menus.administration = _links(ADMINISTRATION, route)
    if isinstance(unit, Unit) and unit in managed:
        menus.unit = unit
        menus.tabs = _links(TABS, route, unit.pk)
        menus.more = _links(MORE, route, unit.pk)
    return menus


def _links(sections: tuple[Section, ...], route: str, *args: int) -> list[Link]:
    links = []
    for section in sections:
        try:
            url = reverse(section.route, args=args)
        except NoReverseMatch:
            continue
        links.append(Link(section.title, url, route.startswith((section.route, *section.covers))))
    return links
