"""The acute ward of England, with two teams that work two days on and two off, from Monday 1 March 2027.

Each team is just what a day needs: 5 nurses and 3 assistants on the long day, and 3 and 2 at night.
"""

import datetime as dt
from decimal import Decimal

from scheduling.leave_balances.results import LeaveYear
from scheduling.leave_balances.services import set_allowance
from scheduling.models.staff import Staff
from scheduling.units.services.units import create_bank
from tests.factories import make_administrator, make_approver, make_head_nurse, make_hospital, make_user
from tests.support.preset_wards import FULL_DAY, in_force, make_service
from tests.support.staff_side import march
from tests.support.wards import draft_of

# Nurse 1 of team A is "Nurse A1". Nurses 5 and 6, senior 2 and assistants 4 and 5 work the nights.
SHIFTS = {
    name.replace(" ", f" {team}"): code for team in "AB" for name, code in FULL_DAY.items() if code != "-"
}
DAYS = {
    "A": (1, 2, 5, 6, 9, 10, 13, 14, 17, 18, 21, 22, 25, 26),
    "B": (3, 4, 7, 8, 11, 12, 15, 16, 19, 20, 23, 24, 27, 28),
}


def team_of(name):
    return name[-2]


class AcuteWard:
    """Ward 1, with Ward 2 and a bank beside it. A full-timer has 202.5 h of annual leave from 1 April."""

    def __init__(self):
        hospital = make_hospital(timezone="Europe/London", country="GB", region="ENG")
        groups = {name: name.split()[0].removeprefix("Nurse") for name in SHIFTS}
        self.unit = make_service(
            "acute_england",
            groups,
            hospital=hospital,
            name="Ward 1",
            needs_approval=True,
            staff_report_times=True,
        )
        self.head, self.approver = make_head_nurse(self.unit), make_approver(self.unit)
        annual = self.unit.rest_kinds.get(code="AL")
        set_allowance(annual, LeaveYear(dt.date(2026, 4, 1)), Decimal("202.5"), self.head)
        self.other = make_service("acute_england", {"Wes": ""}, hospital=hospital, name="Ward 2")
        in_force(draft_of(self.other, march(15), "- - LD - - - -"))
        create_bank(hospital, "Bank", ["Bea"], make_administrator())

    def login_of(self, name):
        person = Staff.objects.get(name=name)
        person.user = person.user or make_user()
        person.save()
        return person.user

    def draft(self, leave):
        """`leave` has the days of annual leave, by name."""
        rows = (
            " ".join(
                "AL" if day in leave.get(name, ()) else SHIFTS[name] if day in DAYS[team_of(name)] else "-"
                for day in range(1, 29)
            )
            for name in self.unit.staff.values_list("name", flat=True)
        )
        return draft_of(self.unit, march(1), *rows)
