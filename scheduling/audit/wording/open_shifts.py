"""The words for open shifts and floats."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from scheduling.audit.wording import Wording
from scheduling.models.actuals import PayTag


def _saying(sentence: Any) -> Callable[[Mapping[str, Any]], str]:
    return lambda values: str(sentence) % values


def _offered(values: Mapping[str, Any]) -> str:
    return ngettext(
        "Offered %(places)d place on %(code)s, paid as: %(tag)s.",
        "Offered %(places)d places on %(code)s, paid as: %(tag)s.",
        values["places"],
    ) % {**values, "tag": PayTag(values["tag"]).label}


WORDING: Wording = {
    "shift_offered": _offered,
    "offer_withdrawn": _saying(_("Withdrew the offer of %(code)s.")),
    "offer_kept": _saying(_("Kept %(code)s on offer as an extra shift.")),
    "offer_lost_its_duty": _saying(_("The offer of %(code)s ended, as the new version lacks that duty.")),
    "shift_claimed": _saying(_("Claimed the open shift %(code)s.")),
    "claim_taken_back": _saying(_("Took back their claim on %(code)s.")),
    "claim_chosen": _saying(_("Chose their claim on %(code)s.")),
    "claim_declined": _saying(_("Declined their claim on %(code)s.")),
    "claim_lapsed": _saying(_("Their claim on %(code)s lapsed, as they could no longer take it.")),
    "shift_given": _saying(_("Gave them the open shift %(code)s.")),
    "booking_cancelled": _saying(_("Cancelled their booking for the open shift %(code)s.")),
    "booking_fell_through": _saying(_("Their booking for %(code)s ended, as they can no longer work it.")),
    "floated": _saying(_("Floated them from %(code)s to %(there)s in %(to)s.")),
    "float_undone": _saying(_("Undid their float to %(there)s in %(to)s.")),
}
