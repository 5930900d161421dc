"""Whether two requests of one person can both be met on the same day."""

from scheduling.models.requests import Request
from scheduling.models.units import Duty

Kind = Request.Kind


class RequestComparer:
    """Compares requests by the duties that they name. It reads each shift's duties only once."""

    def __init__(self) -> None:
        self._duties_by_shift: dict[int, frozenset[int]] = {}

    def clash(self, one: Request, other: Request) -> bool:
        """Whether the two requests conflict: no shift, leave or day off would meet both."""
        if one.kind == other.kind == Kind.LEAVE:
            return one.rest_id != other.rest_id
        if other.kind == Kind.WANT:
            one, other = other, one
        if one.kind != Kind.WANT:
            return False  # Staying at home meets leave, a day off and any request against a shift.
        if other.kind == Kind.WANT:
            return self._duties(one).isdisjoint(self._duties(other))
        if other.kind == Kind.AVOID:
            return self._duties(one) <= self._duties(other)
        return True

    def same(self, one: Request, other: Request) -> bool:
        """Whether both ask for the same thing, however firmly."""
        return (
            one.kind == other.kind
            and one.rest_id == other.rest_id
            and self._duties(one) == self._duties(other)
        )

    def covers(self, old: Request, new: Request) -> bool:
        """Whether `new` adds nothing to `old`: it is a repeat, or a day off during leave."""
        if old.kind == Kind.LEAVE and new.kind == Kind.OFF:
            return True
        return old.is_hard == new.is_hard and self.same(old, new)

    def _duties(self, request: Request) -> frozenset[int]:
        if request.duty_id:
            return frozenset([request.duty_id])
        shift_id = request.shift_id
        if shift_id is None:
            return frozenset()
        if shift_id not in self._duties_by_shift:
            duties = frozenset(Duty.objects.filter(shift=shift_id).values_list("pk", flat=True))
            # A shift without duties gets a number that no duty has, so that it equals only itself.
            self._duties_by_shift[shift_id] = duties or frozenset([-shift_id])
        return self._duties_by_shift[shift_id]


def clashing_requests(request: Request) -> list[Request]:
    """The person's approved requests that cannot be met together with this one."""
    comparer = RequestComparer()
    others = request.staff.requests.approved().touching(request.first_day, request.last_day)
    return [
        other for other in others.select_related("rest", "shift", "duty") if comparer.clash(other, request)
    ]
