"""Finds the rows that a browser must draw again although nobody has edited them.

Leave that is typed for one person changes everybody's fair shares, and leave, loans and other rosters change
while a page is open. So the page keeps a stamp of each row's marks and hours, and sends it with each request.
"""

from zlib import crc32

from scheduling.rosters.grid.findings import Finding
from scheduling.rosters.grid.month import GridRow, MonthGrid

MOST_STAMPS = 200  # In a larger roster several rows share one, so that they all still fit in an address.
DIGITS = 6


def stamp_of_rows(month: MonthGrid) -> str:
    sums = [0] * min(len(month.rows), MOST_STAMPS)
    for row in month.rows:
        place = row.position % MOST_STAMPS
        sums[place] = crc32(repr(_shown(month, row)).encode(), sums[place])
    return "".join(f"{each:08x}"[:DIGITS] for each in sums)


def rows_to_redraw(rows: int, seen: str, stamp: str) -> set[int]:
    """The positions for which the browser's stamp, `seen`, differs from the present one."""
    starts = (DIGITS * (position % MOST_STAMPS) for position in range(rows))
    return {row for row, at in enumerate(starts) if seen[at : at + DIGITS] != stamp[at : at + DIGITS]}


def _shown(month: MonthGrid, row: GridRow) -> object:
    """All that a row is drawn from besides its own cells. Wording the messages would take far longer."""
    findings = {id(each): each for found in (row.notes, *row.marks.values()) for each in found}
    totals, facts = month.totals[row.position], month.context.people[row.position] if month.context else None
    return (
        list(map(_essence, findings.values())),
        (totals.weekends, totals.leave, round(totals.due)),
        facts and [(day, leave.minutes, leave.is_booked) for day, leave in facts.leave.items()],
        facts and [(day, known.code) for day, known in facts.elsewhere.items()],
        (totals.worked, totals.over, month.actual_marks[row.position])
        if row.position in month.actual_marks
        else (),
    )


def _essence(finding: Finding) -> object:
    violation = finding.violation
    rule = violation.rule
    limits = getattr(rule, "min", None), getattr(rule, "max", None)
    return rule.label, limits, violation.days[:1], violation.charges, finding.reason
