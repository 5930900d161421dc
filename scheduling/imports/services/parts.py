"""A roster's cells that hold several parts or half a day of leave, such as `E+L` and `AL/2`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.codes.days import leave_codes
from scheduling.codes.parts import HALF, JOIN, TYPED_HALF, CodeError, with_code
from scheduling.imports.services.codes import Cell, Codes
from scheduling.imports.services.questions import Answers, ImportQuestion, ImportResult
from scheduling.models.units import Duty, RestKind, Unit
from scheduling.sheets.reading import words
from scheduling.sheets.reading.found import CellText
from scheduling.sheets.text import same, short
from scheduling.units.selectors.vocabulary import bare_problem, solver_rest
from solvers.problem import OFF

Piece = tuple[str, bool]  # a part's text, and whether it was marked as half a day


class DayOfParts(NamedTuple):
    code: str
    duties: tuple[Duty, ...]  # work by its starting time, then standby
    leave: RestKind | None = None  # for half of the day
    half: str = ""  # "am" or "pm"


class RosterCodes(Codes):
    """Reads a cell of several parts piece by piece, and asks only about the pieces that are unknown.

    A text that the unit knows whole, as a code or from an earlier answer, keeps that meaning.
    """

    def day(self, text: str) -> Cell | DayOfParts:
        return self._days[text] if text in self._days else self.meaning(text)

    def is_open(self, text: str) -> bool:
        """Whether the text's meaning waits for an answer."""
        texts = [piece for piece, _half in self._waiting[text][1]] if text in self._waiting else [text]
        return text not in self._days and any(same(each) in self._unknown for each in texts)

    def settle(self, unit: Unit, answers: Answers, outcome: ImportResult) -> None:
        super().settle(unit, answers, outcome)
        for entry, pieces in sorted(self._waiting.values(), key=lambda each: (each[0].row, each[0].column)):
            try:
                self._days[entry.text] = _day_of([(self.meaning(text), half) for text, half in pieces])
            except CodeError as error:
                found = {"text": short(entry.text), "reason": error}
                message = _("“%(text)s” cannot be one day. %(reason)s Change that cell, or your answers.")
                raise self.page.fault(entry.row, entry.column, message % found) from None

    def _to_match(self, entries: list[CellText]) -> Iterator[CellText]:
        self._days: dict[str, DayOfParts] = {}
        self._waiting: dict[str, tuple[CellText, list[Piece]]] = {}  # those with an unknown piece
        self._doubts: dict[str, str] = {}  # why a text that looks like parts is asked about whole
        self._alone = {same(entry.text) for entry in entries}
        for entry in entries:
            pieces = self._pieces(entry.text)
            if not pieces or self._is_known(entry.text):
                yield entry
            elif all(self._is_known(text) for text, _half in pieces):
                try:
                    self._days[entry.text] = _day_of([(self.meaning(text), half) for text, half in pieces])
                except CodeError as error:
                    self._doubts[same(entry.text)] = str(error)
                    yield entry
            elif entry.text in self._unasked or not self._looks_like_parts(entry.text, pieces):
                self._doubts[same(entry.text)] = ""
                yield entry
            else:
                self._waiting[entry.text] = entry, pieces
                yield from (entry._replace(text=text) for text, _half in pieces)

    def _pieces(self, text: str) -> list[Piece]:
        """None of them if the text is a plain code, which `N+` is."""
        pieces = [
            (piece, False) if self._is_known(piece) else _without_half(piece)
            for piece in map(str.strip, text.split(JOIN))
        ]
        is_plain = len(pieces) == 1 and not pieces[0][1]
        return [] if is_plain or not all(piece for piece, _half in pieces) else pieces

    def _looks_like_parts(self, text: str, pieces: list[Piece]) -> bool:
        """Tells `U/2` and `D+OC` from a ward's own codes, such as `CT/2`, or a `D+1` with its own times."""
        unknown = [piece for piece, _half in pieces if not self._is_known(piece)]
        if text.endswith(HALF) or all(
            same(each) in self._alone or same(each) in self.legend for each in unknown
        ):
            return True
        if len(pieces) == 1:
            return words.LEAVE.occur_in(unknown[0])
        return not (same(text) in self.legend and self.legend[same(text)].hours)

    def _question(self, entry: CellText) -> ImportQuestion:
        """Proposes no shift without times for what may be parts."""
        question, key = super()._question(entry), same(entry.text)
        if self._doubts.get(key):
            found = {"place": self.page.place(entry.row, entry.column), "reason": self._doubts[key]}
            detail = _("%(place)s. %(reason)s Change it in the file, or say what it stands for.") % found
            return replace(question, proposal="", detail=detail)
        if key in self._doubts and not question.hours and key not in self.legend:
            return replace(question, proposal="")
        return question


def part_texts(texts: Iterable[str]) -> set[str]:
    """The pieces that these cells may be made of."""
    return {_without_half(piece.strip())[0] for text in texts for piece in text.split(JOIN)} - {""}


def duties_of(day: Cell | DayOfParts) -> tuple[Duty, ...]:
    return day.duties if isinstance(day, DayOfParts) else (day,) if isinstance(day, Duty) else ()


def _without_half(piece: str) -> Piece:
    return TYPED_HALF.sub("", piece), bool(TYPED_HALF.search(piece))


def _day_of(parts: list[tuple[Cell, bool]]) -> DayOfParts:
    """Makes the day as the grid would, if the parts' own codes were typed. Raises CodeError."""
    duties = {cell.code: cell for cell, _half in parts if isinstance(cell, Duty)}
    rests = {cell.code: cell for cell, _half in parts if isinstance(cell, RestKind)}
    bare = bare_problem({duty.shift for duty in duties.values()}, list(duties.values()))
    bare = replace(bare, rests=(*map(solver_rest, rests.values()), *bare.rests))
    typed = JOIN.join((cell.code if cell else OFF) + HALF * half for cell, half in parts)
    problem, code = with_code(bare, typed)
    order = next((duty.parts for duty in problem.duties if duty.code == code), ())
    worked = tuple(duties[part] for part in order if part in duties)
    leave = leave_codes(problem).get(code)
    return DayOfParts(code, worked, rests[leave.code], leave.part) if leave else DayOfParts(code, worked)
