"""What leave that has just been saved has overdrawn or overfilled."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from scheduling.leave_balances.results import amount_name, dates_from, few_stretches
from scheduling.leave_balances.selectors.absences import Standing
from scheduling.leave_balances.selectors.away import AwayCount
from scheduling.leave_balances.selectors.balances import LeaveLedger
from scheduling.leave_balances.selectors.policy import LeavePolicy, units_with_policy
from scheduling.units.services.request_changes import RequestDays


def excesses_of(saved: Sequence[RequestDays]) -> list[str]:
    """Sentences for the head nurse. They cover the people's own units, and any that has them on loan."""
    leave = [days for days in saved if days.request.rest_id]
    if not leave:
        return []
    first, last = min(days.first for days in leave), max(days.last for days in leave)
    lines: list[str] = []
    for unit in units_with_policy({days.person for days in leave}, first, last):
        policy = LeavePolicy(unit)
        if policy.allowances and (own := [days for days in leave if days.person.unit_id == unit.pk]):
            lines += _overdrawn(policy, own, last)
        if policy.limits:
            lines += _overfilled(AwayCount(policy, first, last), leave)
    return list(dict.fromkeys(lines))


def _overdrawn(policy: LeavePolicy, leave: Sequence[RequestDays], last: dt.date) -> Iterator[str]:
    people = {days.person for days in leave}
    ledger = LeaveLedger(policy, people, policy.year(policy.year_of(last).number + 1))
    for days in leave:
        person, kind, years = days.person, days.request.rest, policy.years_of(days.first, days.last)
        if kind is None or not any(policy.terms(kind.pk, year) for year in years):
            continue
        for year in [*years, policy.year(years[-1].number + 1)]:
            balance = ledger.balance(person.pk, kind, year)
            if balance and balance.left < 0 and (year in years or balance.taken + balance.booked):
                amount = amount_name(balance.overdrawn, balance.in_days)
                words = {"name": person.name, "kind": kind, "year": year, "amount": amount}
                yield _("%(name)s: %(kind)s %(year)s is now overdrawn by %(amount)s.") % words
        if uncounted := [
            each.date
            for each in ledger.absences[person.pk]
            if each.standing == Standing.NEVER_ROSTERED and days.first <= each.date <= days.last
        ]:
            wording = _(
                "%(name)s: the balance counts %(days)s only once the published roster has this leave."
            )
            yield wording % {"name": person.name, "days": few_stretches(uncounted)}


def _overfilled(count: AwayCount, leave: Sequence[RequestDays]) -> Iterator[str]:
    over = defaultdict(set)
    for days in leave:
        for limit in count.limits_on(days.person, days.request.rest.code) if days.request.rest else ():
            for date in dates_from(days.first, days.last):
                day, pk, part = count.under(limit)[date], days.person.pk, days.request.part
                if day.most is not None and day.has(pk, part) and day.others(pk, part) >= day.most:
                    over[limit].add(date)
    for limit, dates in over.items():
        worst = max((count.under(limit)[date] for date in sorted(dates)), key=lambda day: day.away)
        wording = _(
            "%(unit)s, %(who)s: too many are away on %(days)s: up to %(away)d, and the most is %(most)d."
        )
        yield wording % {
            "unit": count.unit,
            "who": limit,
            "days": few_stretches(dates),
            "away": worst.away,
            "most": worst.most,
        }
