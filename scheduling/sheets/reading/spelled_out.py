"""Writes out spells of leave day by day, where there is no page to ask on."""

from django.utils.translation import gettext as _

from scheduling.sheets.reading.found import FoundRoster
from scheduling.sheets.reading.remarks import find_spells
from scheduling.sheets.reading.usual_codes import meaning_of
from scheduling.sheets.text import short


def fill_in_spells(roster: FoundRoster) -> None:
    """Puts the leave that a remark stands for on each of its days. A doubtful remark stays as typed."""
    for spell in find_spells(roster, _is_leave, lambda text: meaning_of(text) is not None):
        days = spell.readings[0]
        if spell.is_certain:
            spell.person.codes |= dict.fromkeys(days, spell.remark._replace(text=spell.code))
            note = _("%(place)s: “%(text)s” is read as %(code)s from %(first)s to %(last)s.")
        else:
            note = _("%(place)s: “%(text)s” may stand for more days than its own, and is left as typed.")
        found = {"place": roster.page.place(*spell.remark[1:]), "text": short(spell.remark.text)}
        roster.notes.append(note % {**found, "code": spell.code, "first": days[0], "last": days[-1]})


def _is_leave(code: str) -> bool:
    return bool((meaning := meaning_of(code)) and meaning.is_leave)
