import pytest

from solvers.allocation.staffing import with_head_count
from solvers.formats.problem_file import parse_problem, problem_text, read_problem
from solvers.problem import Person, ProblemError
from solvers.rules import Cover, Mentor, Request, Total
from tests.solvers.allocation.networks import clinic

STAFF = (Person("Ann", history=("D",)), Person("Bo"), Person("Cy"), Person("Di", ("senior",)))


def restaffed(heads, *rules):
    problem = with_head_count(clinic(staff=STAFF, rules=rules), heads, "A")
    assert parse_problem(problem_text(problem)) == problem
    return problem


@pytest.mark.parametrize(("heads", "seniors"), [(2, 1), (4, 1), (8, 2), (12, 3)])
def test_the_mix_of_groups_holds(heads, seniors):
    problem = restaffed(heads)
    assert [person.name for person in problem.staff] == [f"A{n:02}" for n in range(1, heads + 1)]
    assert len(problem.people("senior")) == seniors


def test_a_new_post_takes_standing_rules_but_no_leave_or_history():
    contract = Total(of="work", max=3, staff="Ann")
    leave = Request(want="off", days="2027-03-02", staff="Ann")
    apart = Cover(of="D", max=1, staff=("Ann", "Bo"))
    problem = restaffed(5, contract, leave, apart)
    assert [rule.staff for rule in problem.rules] == [("A01", "A05"), ("A01",), ("A01", "A02")]
    assert [person.history for person in problem.staff] == [("D",), (), (), (), ()]


def test_rules_go_with_their_people_but_cover_stays():
    rules = (Total(of="work", max=3, staff="Cy"), Cover(of="D", min=1, staff="senior"))
    mentor = Mentor(of="D", staff="Ann", mentors="senior")
    cover, mentored = restaffed(1, *rules, mentor).rules
    assert (cover.staff, cover.min, mentored.mentors) == ((), 1, ())


def test_a_post_is_never_named_like_a_group():
    problem = with_head_count(clinic(staff=(Person("Ann", ("A02",)),)), 2, "A")
    assert [person.name for person in problem.staff] == ["A-01", "A-02"]


def test_a_head_count_past_the_limit_is_refused():
    with pytest.raises(ProblemError, match="over the limit"):
        with_head_count(clinic(), 10**9)


@pytest.mark.parametrize("heads", [3, 30, 47])
def test_a_real_wards_problem_stays_valid(shared, heads):
    problem = with_head_count(read_problem(shared / "cases" / "ward-30.json"), heads, "W")
    assert len(parse_problem(problem_text(problem)).staff) == heads
