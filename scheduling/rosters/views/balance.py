"""A roster's workload before and after balancing."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from scheduling.access import require_manager
from scheduling.rosters.grid.workloads import load_table
from scheduling.rosters.selectors.balance import balance_of
from scheduling.rosters.selectors.rosters import managed_roster_or_404
from scheduling.rosters.services.balance import save_balanced
from scheduling.web.messages import reporting


@require_http_methods(["GET", "HEAD", "POST"])
def roster_balance(request: HttpRequest, unit_id: int, roster_id: int) -> HttpResponse:
    roster = managed_roster_or_404(request.user, unit_id, roster_id)
    if request.method == "POST":
        with reporting(request, _("The balanced roster is saved as a new draft.")):
            roster = save_balanced(roster, require_manager(request.user))
        return redirect(roster)
    problem, balance = balance_of(roster)
    loads = balance and load_table(problem, balance)
    return render(
        request, "rosters/balance/detail.html", {"unit": roster.unit, "roster": roster, "loads": loads}
    )
