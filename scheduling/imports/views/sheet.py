"""The part of a roster's preview that shows the sheet, and takes corrections by pointing."""

from dataclasses import replace
from typing import Any, NamedTuple

from django.http import HttpRequest, QueryDict

from scheduling.imports.forms.pointing import GESTURES, PointingForm
from scheduling.imports.forms.upload import ReadingForm
from scheduling.imports.services.layouts import Recall, layout_to_keep, recall_layout, with_vocabulary
from scheduling.models.imports import SheetLayout
from scheduling.models.units import Unit
from scheduling.sheets.errors import DoubtfulReadingError, SheetError
from scheduling.sheets.page import Page
from scheduling.sheets.pointing.layout import Cell, PointedLayout
from scheduling.sheets.pointing.marks import show_sheet
from scheduling.sheets.pointing.tracing import guess, trace
from scheduling.sheets.reading.found import FoundRoster, Hints
from scheduling.sheets.reading.rosters import find_roster
from solvers.errors import ProblemError

ABOUT_THE_FILE = ("sheet", "start", "order", "encoding", "roster")  # these outlast a change of layout


class Rival(NamedTuple):
    words: str
    found: FoundRoster
    link: str
    is_shown: bool


class SheetPanel:
    """Decides how a roster is read: as pointed, as chosen among rivals, as remembered, or afresh."""

    def __init__(self, request: HttpRequest, unit: Unit | None, reading: ReadingForm) -> None:
        self.query, self.path, self.unit, self.source = request.GET, request.path, unit, reading.source
        pages = [page for page in self.source.pages if page.name == self.query.get("sheet")]
        self.page = (pages or self.source.chosen(""))[0]
        self.form = PointingForm(self.query, self.page) if "runs" in self.query else None
        self.recall: Recall | None = None
        self.hints = Hints()
        self.found: FoundRoster | None = None  # set once the file is read

    def is_valid(self) -> bool:
        return self.form is None or self.form.is_valid()

    def after_pointing(self) -> str | None:
        """The address of the layout that a button has just changed, so that a reload does not repeat it."""
        if self.form and "point" in self.query and self.form.is_valid():
            return self._link_to(self.form.cleaned_data["layout"], at=self.query.get("at", ""))
        return None

    def settle(self, hints: Hints) -> Hints:
        """Adds the way of reading to the hints. Raises SheetError if the remembered layout is in doubt."""
        choice = self.query.get("reading", "")
        if self.form:
            hints = replace(hints, sheet=self.page.name, layout=self.form.cleaned_data["layout"])
        elif choice.isdecimal() and len(choice) < 3:
            hints = replace(hints, reading=int(choice))
        elif self.unit and "afresh" not in self.query:
            self.recall = recall = recall_layout(self.unit, self.source, hints)
            if recall and recall.page and not recall.agrees:
                self.page, hints = recall.page, replace(hints, sheet=recall.page.name, layout=recall.layout)
        self.hints = hints
        if self.recall and self.recall.misfit:
            raise self.recall.misfit
        return hints

    def layout_to_keep(self) -> SheetLayout | None:
        return layout_to_keep(self.found, self.hints, self.recall) if self.found else None

    def context(self, error: ProblemError | None) -> dict[str, Any]:
        doubt = error if isinstance(error, DoubtfulReadingError) else self._waived_doubt()
        found = self.found or (self.recall.found if self.recall else None)
        name, question = self._in_question(error or doubt)
        name = found.page.name if found else name
        self.page = next((page for page in self.source.pages if page.name == name), self.page)
        rivals = self._rivals(doubt)
        layout, is_exact = self._layout(found, rivals)
        values = PointingForm.values_of(layout)
        form = self.form or PointingForm(values, self.page)
        focus = form.cleaned_data.get("at") if self.form and form.is_valid() else None
        try:
            shown = show_sheet(self.page, layout, found, question, focus)
        except SheetError:
            return {}  # The merged cells overlap, as the page says already.
        return {
            "sheet": shown,
            "pointing": form,
            "gestures": GESTURES,
            "is_pointed": self.form is not None,
            "is_rough": found is not None and not is_exact,
            "has_question": question is not None,
            "rivals": rivals,
            "waived": doubt if doubt is not error else None,
            "recall": self.recall,
            "as_shown": self._link_to(layout),
            "afresh": self._link(afresh="1"),
            "about_the_file": [pair for pair in self._about_the_file().items() if pair[0] != "start"],
            "about_the_layout": [(key, self.query[key]) for key in (*values, "afresh") if key in self.query],
        }

    def _layout(self, found: FoundRoster | None, rivals: list[Rival]) -> tuple[PointedLayout, bool]:
        if layout := self.hints.layout or (self.recall and self.recall.layout):
            return layout, True
        start = found or next((one.found for one in rivals if one.found.page.name == self.page.name), None)
        try:
            return trace(start, self.hints.order) if start else (guess(self.page), False)
        except SheetError:
            return PointedLayout(), False

    def _waived_doubt(self) -> DoubtfulReadingError | None:
        """The doubt that the chosen reading settles, so that its rivals stay on offer."""
        if self.hints.reading is not None:
            try:
                find_roster(self.source, with_vocabulary(replace(self.hints, reading=None), self.unit))
            except SheetError as error:
                return error if isinstance(error, DoubtfulReadingError) else None
        return None

    def _rivals(self, doubt: DoubtfulReadingError | None) -> list[Rival]:
        people = self.query.getlist("people")
        return [
            Rival(words, found, self._link(reading=str(index), people=people), index == self.hints.reading)
            for index, (words, found) in enumerate(doubt.readings if doubt else ())
        ]

    def _in_question(self, error: ProblemError | None) -> tuple[str, Cell | None]:
        """The sheet that an error is about, and its cell as it stands there."""
        page: Page | None = getattr(error, "page", None)
        cell: Cell | None = getattr(error, "cell", None)
        if page is None:
            return self.page.name, None
        return page.name, (cell[1], cell[0]) if cell and page.turned else cell

    def _about_the_file(self) -> dict[str, str]:
        kept = {key: value for key in ABOUT_THE_FILE if (value := self.query.get(key))}
        return kept | ({"sheet": self.page.name} if len(self.source.pages) > 1 else {})

    def _link_to(self, layout: PointedLayout, **more: str) -> str:
        return self._link(**self._about_the_file() | PointingForm.values_of(layout) | more)

    def _link(self, **values: Any) -> str:
        query = QueryDict(mutable=True)
        for key, value in ({key: self.query.get(key) for key in ABOUT_THE_FILE} | values).items():
            if value:
                query.setlist(key, value if isinstance(value, list) else [value])
        return f"{self.path}?{query.urlencode()}"
