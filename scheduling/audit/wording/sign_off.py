"""The audit trail's words for roles, and for the approval of rosters."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from scheduling.models.periods import period_name


def _roster(values: Mapping[str, Any]) -> dict[str, Any]:
    period = period_name(dt.date.fromisoformat(values["start"]), values["days"])
    return {"period": period, "version": values["version"]}


WORDING = {
    "head_nurses_added": lambda _values: _("Appointed a head nurse."),
    "head_nurses_removed": lambda _values: _("Took away the role of head nurse."),
    "approvers_added": lambda _values: _("Appointed an approver."),
    "approvers_removed": lambda _values: _("Took away the role of approver."),
    "readers_added": lambda _values: _("Gave read-only access."),
    "readers_removed": lambda _values: _("Took away read-only access."),
    "approval_required": lambda _values: _("Switched on approval before publishing."),
    "approval_not_required": lambda _values: _("Switched off approval before publishing."),
    "roster_sent": lambda values: _("Sent %(period)s, version %(version)d, for approval.") % _roster(values),
    "roster_withdrawn": lambda values: (
        _("Withdrew %(period)s, version %(version)d, from approval.") % _roster(values)
    ),
    "roster_approved": lambda values: _("Approved %(period)s, version %(version)d.") % _roster(values),
    "roster_sent_back": lambda values: _("Sent back %(period)s, version %(version)d.") % _roster(values),
    "roster_urgent": lambda values: (
        _("Published %(period)s, version %(version)d, as an urgent change.") % _roster(values)
    ),
    "roster_seen": lambda values: (
        _("Saw the urgent change in %(period)s, version %(version)d.") % _roster(values)
    ),
}
