"""The chart of a workload balance."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.translation import gettext as _

register = template.Library()


@register.filter
def load_chart(people: Sequence[tuple[str, float, float]]) -> dict[str, Any]:
    return {
        "type": "bars",
        "labels": [name for name, *_loads in people],
        "yLabel": _("Workload per shift"),
        "series": [
            {"label": _("Before"), "values": [line[1] for line in people]},
            {"label": _("After"), "values": [line[2] for line in people]},
        ],
    }
