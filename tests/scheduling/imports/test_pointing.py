"""The sheet in a roster's preview, correcting it by pointing, and the layout that a unit remembers."""

from django.urls import reverse

from scheduling.models.imports import SheetLayout
from scheduling.models.units import Unit
from tests.scheduling.imports.conftest import Preview
from tests.scheduling.sheets.support import NAMES, NUMBERS, as_xlsx, people
from tests.support.html_forms import forms_of


def sheet(title="March 2027", days=31, names=NAMES, more=()):
    """The last row looks like any other, and only the ward knows that it is not theirs."""
    rows = people([*names, "Zoe Visitor"], days)
    return [[title], ["Name", *NUMBERS[:days]], *rows[:-1], *more, rows[-1]]


def click(preview, what, cell):
    form = next(form for form in forms_of(preview.response.text, preview.url) if "runs" in form.values)
    return Preview(
        preview.client, preview.client.get(form.action, form.values | {"point": what, "at": cell}).url
    )


def follow(preview, link):
    return Preview(preview.client, link)


def marks(preview, column):
    return [row.cells[column].mark for row in preview["sheet"].rows]


def names(preview):
    return [person.name.text for person in preview["found"].people]


def imported(preview, **fields):
    shifts = {text: "new-shift" for text, asked in preview.asked.items() if asked.topic == "code"}
    return preview.imported(shifts, **fields)


def test_one_click_mends_a_reading_and_the_unit_remembers_it(send, unit, client):
    preview = send("roster", sheet())
    assert marks(preview, 0) == ["", "", *["name"] * 7]
    assert marks(preview, 1)[:3] == ["", "date", "shift"]
    preview = click(preview, "skip-row", "C9")
    assert (names(preview), marks(preview, 0)[-1]) == (NAMES, "out")
    assert "Left out: row 9 “Zoe Visitor”." in preview.response.text
    assert not SheetLayout.objects.exists()
    imported(preview)
    assert not unit.staff.filter(name="Zoe Visitor").exists()

    april = send("roster", sheet("April 2027", 30, NAMES[1:]))
    assert april["found"].rows() == people(NAMES[1:], 30)
    assert "The layout that the unit remembers from" in april.response.text
    assert names(follow(april, april["afresh"]))[-1] == "Zoe Visitor"

    odd = send("roster", sheet("April 2027", 30, more=[["Gus Novak"]]))
    assert (odd["form"], odd["sheet"].rows[8].cells[0].in_question) == (None, True)
    assert "does not quite fit" in odd.response.text
    assert client.post(odd.url, {"import": ""}).status_code == 200
    assert names(follow(odd, odd["as_shown"])) == [*NAMES, "Gus Novak"]

    undated = send("roster", sheet("", 30))
    assert "first day" in undated["question"]
    assert names(undated.reread(start="2027-04-01")) == NAMES

    other = send(
        "roster", [["April 2027"], ["No.", "Name", *NUMBERS[:30]], *([7, *row] for row in people(days=30))]
    )
    assert "does not fit" in other.response.text
    assert names(other) == NAMES

    assert "The layout of the roster" in client.get(reverse("import_start", args=[unit.pk])).text
    client.post(reverse("import_forget_layout", args=[unit.pk]))
    assert names(follow(april, april.url))[-1] == "Zoe Visitor"


def test_a_new_unit_remembers_its_layout_until_it_is_deleted(send, unit):
    content = as_xlsx(sheets={"Notes": [["Nothing"]], "Plan": sheet()})
    preview = click(send("roster", content, "ward.xlsx", new_unit=True), "end", "A8")
    imported(preview, name="Ward 9", hospital=unit.hospital.pk)
    made = Unit.objects.get(name="Ward 9")
    assert names(send("roster", sheet("April 2027", 30), to=made)) == NAMES
    made.delete()
    assert not SheetLayout.objects.exists()


def test_a_sheet_that_cannot_be_read_is_shown_with_the_cell_in_question(send):
    rows = sheet()
    rows[3][2] = "#REF!"
    preview = send("roster", rows)
    assert "C4" in preview["fault"]
    assert preview["sheet"].rows[3].cells[2].in_question
    assert len(names(click(preview, "skip-row", "C4"))) == 6
    wrong = preview.reread(runs="across", names="A", dates="ZZ9")
    assert "ZZ9 is outside the sheet" in wrong.response.text
    assert wrong["form"] is None


def test_a_doubted_reading_can_be_looked_at(send):
    preview = send("roster", sheet(names=[*NAMES, "Anna Kowalska / Peter Smith"]))
    assert preview["form"] is None
    assert preview["sheet"].rows[8].cells[0].in_question
    chosen = follow(preview, preview["rivals"][0].link)
    assert len(names(chosen)) == 8
    assert chosen["rivals"][0].is_shown


def test_a_sheet_with_its_dates_last_can_be_pointed_at_and_is_not_remembered(client, send, unit):
    days = ([*names, f"2027-03-0{day}"] for day, names in enumerate([["S01", "S02"], ["S03", "S01"]] * 3, 1))
    preview = send("roster", [["D", "N", "Date"], *days])
    assert not preview["is_rough"]
    pointed = Preview(client, preview["as_shown"])
    assert pointed["is_pointed"]
    assert pointed["found"].rows() == preview["found"].rows()
    pointed.imported()
    assert not SheetLayout.objects.exists()
