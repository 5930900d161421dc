from scheduling.models.requests import Request
from scheduling.units.services.requests import record_request
from tests.factories import make_administrator, make_leave, make_ward
from tests.scheduling.rosters.support import on


def test_leave_of_another_kind_with_the_same_name_is_reported_as_replacing_it(db):
    unit = make_ward()
    person = unit.staff.first()
    unpaid = unit.rest_kinds.create(code="UL", name="Annual leave", minutes=0)
    make_leave(person, on(0), note="Wedding")
    entry = Request(first_day=on(0), last_day=on(0), kind=Request.Kind.LEAVE, rest=unpaid, must=True)
    (line,) = record_request(entry, [person], make_administrator()).replaced_lines()
    assert "replaces" in line
