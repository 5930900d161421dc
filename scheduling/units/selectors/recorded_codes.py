"""The recorded times that would lose their meaning if a duty were renamed or deleted."""

from django.db.models import QuerySet

from scheduling.codes.roles import MARKS
from scheduling.models.actuals import Actual
from scheduling.models.units import Duty, Shift
from scheduling.units.selectors.published import codes_by_roster, published_rosters


def times_that_need(row: Shift | Duty) -> QuerySet[Actual]:
    """The records that name its code on a day for which no published roster says what that code is."""
    codes = {row.code} if isinstance(row, Duty) else set(row.duties.values_list("code", flat=True))
    records = Actual.objects.filter(unit=row.unit_id).exclude(state=Actual.State.DECLINED)
    spellings = {code: [code, *(code + mark for mark in MARKS)] for code in codes}
    named = records.filter(code__in=[each for found in spellings.values() for each in found])
    if not named.exists():
        return records.none()
    for roster in codes_by_roster(list(published_rosters(row.unit).values_list("pk", flat=True))).values():
        known = [each for code in codes if code in roster.problem.code_index for each in spellings[code]]
        named = named.exclude(code__in=known, date__range=(roster.problem.start, roster.problem.dates[-1]))
    return named
