"""Accepting a plan, which lends people for its period, and taking it back."""

from collections.abc import Collection, Iterable

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.models.allocation import Allocation, Loan
from scheduling.models.notices import Notice
from scheduling.models.units import Unit
from scheduling.selectors.allocation_results import Results
from scheduling.selectors.rosters import published_rosters
from scheduling.selectors.transfers import loans_of, propose, why_no_loans
from scheduling.services.allocations import lock
from scheduling.services.errors import RefusalError
from scheduling.services.notices import tell


@transaction.atomic
def accept_plan(allocation: Allocation, method: str, kept: Collection[int], signature: str) -> None:
    """Make the loans that were shown. `signature` is the shown proposal's, and must still be today's."""
    lock(allocation.pool)
    # Units can be in several pools, and no two may lend the same person.
    list(
        Unit.objects.select_for_update(no_key=True)
        .filter(pk__in=[each["unit"] for each in allocation.hospitals])
        .order_by("pk")
    )
    allocation.refresh_from_db()
    if allocation.accepted_method:
        raise RefusalError(_("This plan has been accepted already."))
    if reason := why_no_loans(allocation):
        raise RefusalError(reason)
    proposal = propose(allocation, Results(allocation).split(method), kept)
    if proposal.signature != signature:
        raise RefusalError(
            _("Staff or rosters have changed meanwhile. Check this new proposal, and accept again.")
        )
    Loan.objects.bulk_create(
        Loan(
            allocation=allocation,
            staff=transfer.staff,
            to_unit=transfer.to.unit,
            first_day=allocation.start,
            last_day=allocation.end,
            cost=transfer.cost,
        )
        for transfer in proposal.transfers
    )
    allocation.accepted_method = method
    allocation.save(update_fields=["accepted_method"])
    _tell(allocation, loans_of(allocation), _("You are lent to %(unit)s for %(period)s"))


@transaction.atomic
def withdraw_plan(allocation: Allocation) -> None:
    lock(allocation.pool)
    loans = list(loans_of(allocation))
    published = published_rosters(None, allocation.start, allocation.end)
    if roster := published.filter(rows__staff__in=[loan.staff_id for loan in loans]).first():
        refusal = _(
            "%(unit)s has published %(period)s with people from this plan, so their loans must stand."
        )
        raise RefusalError(refusal % {"unit": roster.unit, "period": roster.period})
    _tell(allocation, loans, _("You are no longer lent to %(unit)s for %(period)s"))
    allocation.loans.all().delete()
    allocation.accepted_method = ""
    allocation.save(update_fields=["accepted_method"])


def _tell(allocation: Allocation, loans: Iterable[Loan], subject: str) -> None:
    path = f"{reverse('portal')}?month={allocation.start:%Y-%m}"
    tell(
        Notice(
            staff=loan.staff, subject=subject % {"unit": loan.to_unit, "period": allocation.period}, path=path
        )
        for loan in loans
    )
