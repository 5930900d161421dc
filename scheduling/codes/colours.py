"""Each code's colour, on the pages and in Excel: warm by day, cool in the evening, dark at night."""

from collections.abc import Iterable
from itertools import cycle
from typing import NamedTuple

from scheduling.codes.parts import away_codes
from solvers.problem import OFF, Problem, Shift


class Tone(NamedTuple):
    """A background and a text colour, as RRGGBB.

    `name` is the CSS class after "tone-" in static/rosters/colours.css.
    """

    name: str
    fill: str
    ink: str
    pattern: str = ""  # drawn over the fill, so that the tone is told apart in black and white too


MORNING = (
    Tone("amber", "FFE7A3", "5C4200"),
    Tone("peach", "FFD3B5", "6B3208"),
    Tone("lime", "DCEDB0", "3A4D0B"),
    Tone("sand", "E6D9C3", "54411D"),
)
EVENING = (
    Tone("teal", "B5E5DC", "0A4A41"),
    Tone("sky", "C4E0FA", "12446E"),
    Tone("lilac", "E1D6F7", "43297A"),
)
NIGHT = (
    Tone("indigo", "454F9E", "FFFFFF"),
    Tone("plum", "7B4A8F", "FFFFFF"),
    Tone("pine", "2C6B5C", "FFFFFF"),
)
LEAVE = Tone("leave", "FBE0EC", "7D2149")
REST = Tone("rest", "E2E7EB", "3D4C55")
DAY_OFF = Tone("off", "FFFFFF", "55656F")
LEAVES = (
    LEAVE,
    Tone("leave2", "FFDCD6", "7A1F14", "rising"),
    Tone("leave3", "EEE3FA", "4A2478", "dots"),
    Tone("leave4", "DFF2E1", "1C4F27", "across"),
    Tone("leave5", "FFF4D6", "5C4200", "upright"),
    Tone("leave6", "DFEDFA", "12446E", "falling"),
)
RESTS = (REST, Tone("rest2", "E2E7EB", "2B3840", "squares"), Tone("rest3", "ECE7DF", "40382B", "dots"))
AWAY = Tone("away", "FFFFFF", "3D4C55", "crossed")
TONES = (*MORNING, *EVENING, *NIGHT, *LEAVES, *RESTS, AWAY, DAY_OFF)

_INITIALS = {"D": MORNING, "M": MORNING, "E": EVENING, "L": EVENING, "N": NIGHT}


def shift_tones(shifts: Iterable[Shift]) -> dict[str, Tone]:
    """Gives each shift's code a tone that suits its starting time.

    No tone is used twice until all are taken.
    """
    tones: dict[str, Tone] = {}
    again = cycle((*MORNING, *EVENING, *NIGHT))
    for shift in shifts:
        free = (tone for tone in (*_family(shift), *EVENING, *MORNING, *NIGHT) if tone not in tones.values())
        tones[shift.code] = next(free, None) or next(again)
    return tones


def rest_tones(kinds: Iterable[tuple[str, bool]]) -> dict[str, Tone]:
    """Gives each kind of rest a tone, in the unit's order. A kind is its code and whether it is leave."""
    leaves, rests = cycle(LEAVES), cycle(RESTS)
    return {code: next(leaves if is_leave else rests) for code, is_leave in kinds}


def code_tones(problem: Problem) -> dict[str, Tone]:
    """The tone of every code in the problem. A duty takes its shift's, and half a day of leave its kind's."""
    by_shift = shift_tones(problem.shifts)
    kinds = [rest for rest in problem.rests if not rest.shift and not rest.half_of]
    tones = rest_tones((rest.code, rest.fixed) for rest in kinds) | dict.fromkeys(away_codes(problem), AWAY)
    return {
        OFF: DAY_OFF,
        **{
            rest.code: by_shift.get(rest.shift or "") or tones.get(rest.half_of or rest.code, LEAVE)
            for rest in problem.rests
        },
        **{duty.code: by_shift[duty.shift] for duty in problem.duties},
    }


def _family(shift: Shift) -> tuple[Tone, ...]:
    if shift.night:
        return NIGHT
    if shift.start is None:
        return _INITIALS.get(shift.code[:1].upper(), MORNING)
    hour = int(shift.start.partition(":")[0])
    if 4 <= hour < 12:
        return MORNING
    return EVENING if 12 <= hour < 18 else NIGHT
