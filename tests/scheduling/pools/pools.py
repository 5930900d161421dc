"""A pool of two small wards that each need 5, staffed 8 and 4."""

import datetime as dt

from django.urls import reverse

from scheduling.models.allocation import Allocation
from scheduling.models.pools import Pool
from tests.factories import make_ward

FIRST, LAST = dt.date(2031, 3, 3), dt.date(2031, 3, 9)


def make_pool():
    pool = Pool.objects.create(name="Wards", working_days=20)
    for name, heads in (("North", 8), ("South", 4)):
        unit = make_ward(heads, name=name)
        for person in unit.staff.all():
            person.name = f"{name} {person.name}"
            person.save()
        pool.members.create(unit=unit, monthly_patients=1000, patients_per_group_day=30, staff_per_day=3)
    return pool


def ask(client, pool, **changes):
    values = {"first_day": FIRST, "last_day": LAST, "total": 12, "replications": 1, "methods": ["best"]}
    return client.post(reverse("pool_detail", args=[pool.pk]), values | changes)


def start(client, pool, **changes):
    response = ask(client, pool, **changes)
    assert response.status_code == 302, response.context["form"].errors
    return Allocation.objects.first()
