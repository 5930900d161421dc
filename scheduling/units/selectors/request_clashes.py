"""Whether two requests of one person can both be met on the same day."""

from collections import defaultdict

from scheduling.codes.leave import LONGEST_HALF_DAY
from scheduling.codes.parts import is_during
from scheduling.models.requests import Request
from scheduling.models.units import Combination, Duty, Shift
from scheduling.units.selectors.vocabulary import solver_shift

Kind = Request.Kind
TARGETS = ("rest", "shift", "duty", "combination__first", "combination__second")  # for `select_related`


class RequestComparer:
    """Compares requests by the duties that they name. It reads each shift's duties only once."""

    def __init__(self) -> None:
        self._duties_by_shift: dict[int, frozenset[int]] = {}
        self._shifts: dict[int, Shift] = {}  # by duty id
        self._standby_beside: dict[int, dict[int, set[int]]] = {}  # by unit id, and then the work's duty id

    def clash(self, one: Request, other: Request) -> bool:
        """Whether the two requests conflict: no shift, leave or day off would meet both."""
        if one.kind == other.kind == Kind.LEAVE:
            # A day holds one kind of leave, and is either whole or half.
            return one.rest_id != other.rest_id or bool(one.part) != bool(other.part)
        if other.kind == Kind.WANT:
            one, other = other, one
        if one.kind != Kind.WANT:
            return False  # Staying at home meets leave, a day off and any request against a shift.
        wanted, named = self._duties(one), self._duties(other)
        if other.kind == Kind.WANT:
            if one.combination and other.combination:
                return wanted != named
            return wanted.isdisjoint(named) and not (
                self._is_beside(one, other) or self._is_beside(other, one)
            )
        if other.kind == Kind.AVOID:
            if other.combination:
                return bool(one.combination) and wanted == named
            return not wanted.isdisjoint(named) if one.combination else wanted <= named
        return not (other.part and self._fits_other_half(one, other.part))

    def same(self, one: Request, other: Request) -> bool:
        """Whether both ask for the same thing, however firmly."""
        return (
            (one.kind, one.rest_id, one.part) == (other.kind, other.rest_id, other.part)
            and bool(one.combination) == bool(other.combination)
            and self._duties(one) == self._duties(other)
        )

    def covers(self, old: Request, new: Request) -> bool:
        """Whether `new` adds nothing to `old`: it is a repeat, or a day off during a whole day of leave."""
        if old.kind == Kind.LEAVE and new.kind == Kind.OFF:
            return not old.part
        return old.is_hard == new.is_hard and self.same(old, new)

    def _fits_other_half(self, wanted: Request, part_of_day: str) -> bool:
        """Whether the work fits beside half a day of leave. A must needs a shift that a run puts there."""
        shift = self._shift(wanted)
        if shift is None or not shift.is_work or is_during(solver_shift(shift), part_of_day):
            return False
        return not wanted.must or shift.paid_minutes <= LONGEST_HALF_DAY

    def _is_beside(self, work: Request, standby: Request) -> bool:
        """Whether a run may put that standby beside that work. Nobody gets a double shift by two wishes."""
        shift = self._shift(standby)
        if shift is None or shift.kind != Shift.Kind.STANDBY or work.combination:
            return False
        if shift.unit_id not in self._standby_beside:
            beside = self._standby_beside.setdefault(shift.unit_id, defaultdict(set))
            placed = Combination.objects.filter(unit=shift.unit_id, placed=True)
            for first, second in placed.values_list("first", "second"):
                beside[first].add(second)
        beside_work = (self._standby_beside[shift.unit_id][duty] for duty in self._duties(work))
        return any(self._duties(standby) & each for each in beside_work)

    def _shift(self, request: Request) -> Shift | None:
        if not request.duty_id:
            return request.shift
        if request.duty_id not in self._shifts:
            self._shifts[request.duty_id] = Shift.objects.get(duties=request.duty_id)
        return self._shifts[request.duty_id]

    def _duties(self, request: Request) -> frozenset[int]:
        if request.duty_id:
            return frozenset([request.duty_id])
        shift_id = request.shift_id
        if shift_id is None:
            both = request.combination
            return frozenset([both.first_id, both.second_id] if both else [])
        if shift_id not in self._duties_by_shift:
            duties = frozenset(Duty.objects.filter(shift=shift_id).values_list("pk", flat=True))
            # A shift without duties gets a number that no duty has, so that it equals only itself.
            self._duties_by_shift[shift_id] = duties or frozenset([-shift_id])
        return self._duties_by_shift[shift_id]


def are_two_halves(one: Request, other: Request) -> bool:
    """Whether they are a morning and an afternoon of one kind of leave, which together are a whole day."""
    return bool(one.part and other.part) and one.part != other.part and one.rest_id == other.rest_id


def is_half_of(half: Request, whole: Request) -> bool:
    return bool(half.part) and not whole.part and half.rest_id == whole.rest_id


def clashing_requests(request: Request) -> list[Request]:
    """The person's approved requests that cannot be met together with this one."""
    comparer = RequestComparer()
    others = request.staff.requests.approved().touching(request.first_day, request.last_day)
    return [other for other in others.select_related(*TARGETS) if comparer.clash(other, request)]
