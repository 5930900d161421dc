"""Exports that come back after edits in the file, on the site, or both."""

import pytest

from scheduling.imports.services import merging
from scheduling.models.requests import Request
from scheduling.reports.selectors.downloads import roster_book
from scheduling.rosters.services.drafts import discard, new_version
from scheduling.rosters.services.editing import Change, edit_cells
from scheduling.rosters.services.publishing import begin_change, publish, publish_change
from scheduling.units.selectors.leave_hours import paid_leave
from tests.scheduling.imports.test_rosters import ROTA, SHEET
from tests.scheduling.sheets.support import MARCH, opened, saved
from tests.support.wards import draft_of, rows_of


@pytest.fixture
def draft(unit):
    return draft_of(unit, MARCH[0], *["D D D D D D D"] * 3)


def edit(roster, day, code):
    edit_cells(roster, [Change(0, day, roster.rows.first().codes[day], code)], None)


def edited(export, **cells):
    book = opened(export)
    for address, text in cells.items():
        book["Roster"][address] = text
    return saved(book)


def clashes(preview):
    return [question for question in preview["form"].questions if question.name.startswith("clash")]


def newest(unit):
    return rows_of(unit.rosters.first())[0]


@pytest.mark.parametrize("since", ["edited", "replaced", "being changed", "discarded"])
def test_edits_on_the_site_and_in_the_file_both_stand(client, send, unit, draft, since):
    edit(draft, 6, "E")
    export = roster_book(draft)
    if since in ("replaced", "being changed"):
        publish(draft, None, "Short")
    if since == "replaced":
        present = publish_change(draft, {(0, 0): "N"}, None, "Swap")
    else:
        present = {"being changed": begin_change, "discarded": new_version}.get(since, lambda *_: draft)(
            draft, None
        )
        edit(present, 0, "N")
    if since == "discarded":
        discard(draft)
    file = edited(export, D5="al", H5="D")
    preview = send("roster", file)
    assert "1 cell has changed on the site" in preview.response.text
    page = client.get(preview.imported().url)
    assert [version.roster for version in page.context["versions"]] == [present, unit.rosters.first()]
    assert newest(unit) == "N D AL D D D D"
    assert send("roster", file)["outcome"].changes == []


@pytest.mark.parametrize(("most", "expected"), [(100, "N E N D D D D"), (1, "N N N D D D D")])
def test_cells_that_clash_are_asked_about(send, unit, draft, monkeypatch, most, expected):
    monkeypatch.setattr(merging, "MOST_QUESTIONS", most)
    export = roster_book(draft)
    for day in range(3):
        edit(draft, day, "N")
    preview = send("roster", edited(export, B5="", C5="E", D5="n"))
    asked = clashes(preview)
    assert [question.proposal for question in asked] == [""] * min(most, 2)
    assert preview.confirm().status_code == 200
    preview.imported(dict(zip((question.text for question in asked), ("site", "file"), strict=False)))
    assert newest(unit) == expected


def test_an_answer_lapses_when_the_cell_changes_again(send, draft):
    export = roster_book(draft)
    edit(draft, 0, "N")
    preview = send("roster", edited(export, B5="E"))
    edit(draft, 0, "off")
    assert preview.confirm({clashes(preview)[0].text: "file"}).status_code == 200


def test_an_export_of_the_first_release_asks_about_cells_that_were_edited(send, unit, draft):
    export = roster_book(draft)
    edit(draft, 0, "N")
    preview = send("roster", edited(export, A2=f"Version 1 · Draft · Wardrota #{draft.pk}", C5="E"))
    assert "does not say whether it was exported before or after" in preview.response.text
    (question,) = clashes(preview)
    preview.imported({question.text: "site"})
    assert newest(unit) == "N E D D D D D"


def test_an_export_whose_version_is_gone_says_so(send, unit, draft):
    export = roster_book(draft)
    draft_of(unit, MARCH[0], *["E D D D D D D"] * 3)
    discard(draft)
    assert "cannot be told from yours" in send("roster", export).response.text


def test_a_discarded_import_leaves_no_leave(send, unit):
    preview = send("roster", [SHEET[0], ["S01", *"DDDD", "AL", "AL"], *ROTA[1:]])
    assert "History grants no leave" in preview.response.text
    preview.imported()
    discard(unit.rosters.get())
    person = unit.staff.first()
    assert (Request.objects.count(), paid_leave([person.pk], MARCH[0], MARCH[-1])[person.pk]) == (0, {})
