"""Units from the presets, with a published roster that is written by hand and need keep no rule."""

import datetime as dt

from scheduling.models.rosters import Roster
from scheduling.units.services.presets import apply_preset
from tests.factories import make_staff, make_unit
from tests.support.wards import draft_of

MONDAY = dt.date(2047, 3, 4)
# Just what the acute ward needs: by day 5 nurses and 3 assistants, and at night 3 and 2.
FULL_DAY = {
    "Senior 1": "LD*",
    "Senior 2": "N*",
    **{f"Nurse {number}": "LD" for number in (1, 2, 3, 4)},
    **{f"Nurse {number}": "N" for number in (5, 6)},
    "Nurse 9": "-",
    **{f"Assistant {number}": "LD" for number in (1, 2, 3)},
    **{f"Assistant {number}": "N" for number in (4, 5)},
}


def make_service(preset, people=None, **fields):
    """`people` leads from each name to the name of their group, if any."""
    unit = make_unit(**fields)
    apply_preset(unit, preset, MONDAY)
    for name, group in (people or {}).items():
        make_staff(unit, name, [group] if group else [])
    return unit


def in_force(draft):
    """Publishes a draft without checking it."""
    draft.state = Roster.State.PUBLISHED
    draft.save()
    return draft


def acute_ward(changes=None, days=1, **fields):
    """The unit, and its people by name. Each day is `FULL_DAY`, and the first has these other cells."""
    grades = {name: name.split()[0].removeprefix("Nurse") for name in FULL_DAY}
    unit = make_service("acute_england", grades, **fields)
    first = FULL_DAY | (changes or {})
    in_force(
        draft_of(unit, MONDAY, *(" ".join([first[name], *[FULL_DAY[name]] * (days - 1)]) for name in first))
    )
    return unit, {person.name: person for person in unit.staff.all()}
