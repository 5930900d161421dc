"""The routes for open shifts and floats."""

from django.urls import include, path

from scheduling.open_shifts.views import floats, offering, offers, own

one_unit = [
    path("open-shifts/", offers.open_shift_list, name="open_shift_list"),
    path("open-shifts/new/", offering.open_shift_offer, name="open_shift_offer"),
    path("open-shifts/gaps/", offering.open_shift_gaps, name="open_shift_gaps"),
    path("open-shifts/<int:offer_id>/", offers.open_shift, name="open_shift"),
    path("open-shifts/<int:offer_id>/withdraw/", offers.open_shift_withdraw, name="open_shift_withdraw"),
    path("open-shifts/<int:offer_id>/keep/", offers.open_shift_keep, name="open_shift_keep"),
    path("open-shifts/<int:offer_id>/give/", offers.open_shift_give, name="open_shift_give"),
    path("claims/<int:claim_id>/choose/", offers.open_shift_choose, name="open_shift_choose"),
    path("claims/<int:claim_id>/decline/", offers.open_shift_decline, name="open_shift_decline"),
    path("claims/<int:claim_id>/cancel/", offers.open_shift_cancel, name="open_shift_cancel"),
    path("floats/new/", floats.float_create, name="float_create"),
    path("floats/<int:actual_id>/undo/", floats.float_undo, name="float_undo"),
]
urlpatterns = [
    path("units/<int:unit_id>/", include(one_unit)),
    path("me/open-shifts/", own.portal_open_shifts, name="portal_open_shifts"),
    path("me/open-shifts/<int:offer_id>/claim/", own.portal_claim, name="portal_claim"),
    path("me/claims/<int:claim_id>/take-back/", own.portal_claim_back, name="portal_claim_back"),
]
