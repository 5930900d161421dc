from scheduling.models.allocation import Loan
from scheduling.planning.selectors.problem import build_problem
from tests.factories import make_leave, make_staff, make_ward
from tests.scheduling.rosters.support import on


def test_borrowed_peoples_kinds_of_leave_are_not_merged_by_their_name(db):
    unit = make_ward()
    for code, minutes in (("ST", 480), ("SU", 0), ("ST", 480)):
        home = make_ward(hospital=unit.hospital)
        home.rest_kinds.create(code=code, name="Study leave", minutes=minutes)
        person = make_staff(home)
        Loan.objects.create(staff=person, to_unit=unit, first_day=on(0), last_day=on(6))
        make_leave(person, on(0), code=code)
    rests = build_problem(unit, on(0), 7, None).rests
    assert [(rest.code, rest.minutes) for rest in rests if rest.name == "Study leave"] == [
        ("ST", 480),
        ("SU", 0),
    ]
