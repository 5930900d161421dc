"""Importing whole rosters."""

import csv
import datetime as dt

import pytest
from django.urls import reverse

from scheduling.models.staff import HistoryDay
from scheduling.models.units import Unit
from scheduling.planning.selectors.problem import build_problem
from scheduling.rosters.selectors.rosters import names_of
from scheduling.rosters.services.publishing import publish
from tests.factories import make_staff
from tests.scheduling.sheets.support import MARCH, NUMBERS, as_xlsx, opened, people, saved

ROTA = people(["S01", "S02", "S03"], cycle=["D", "N", "E"])
SHEET = [["Name", *MARCH], *ROTA]


def rows_of(roster):
    rows = zip(names_of(roster), roster.rows.all(), strict=True)
    return [[name, *("" if code == "off" else code for code in row.codes)] for name, row in rows]


def test_a_roster_becomes_a_checked_draft_and_history_once(send, unit):
    preview = send("roster", SHEET)
    assert preview["outcome"].verdict == "The imported roster breaks no hard rule, with a penalty of 0."
    assert not unit.rosters.exists()
    assert preview.imported().url == unit.rosters.get().get_absolute_url()
    assert rows_of(unit.rosters.get()) == ROTA
    assert build_problem(unit, dt.date(2027, 4, 1), 30, None).staff[0].history[-3:] == tuple(ROTA[0][-3:])
    again = send("roster", SHEET)
    assert again["outcome"].changes == []
    again.imported({"What is it for?": "both"})
    assert (unit.rosters.count(), HistoryDay.objects.count()) == (1, 3 * 28)


def test_three_spellings_of_off_mean_one_thing_and_an_unlisted_code_is_asked_about(send, unit):
    rows = [SHEET[0], ["S01", "OFF", "off", "Off ", "Tw", "tw", "d", "AL"], *ROTA[1:]]
    preview = send("roster", rows)
    assert {text: question.proposal for text, question in preview.asked.items()} == {"Tw": ""}
    assert preview.confirm().status_code == 200
    preview.imported({"Tw": "E: Evening"})
    assert unit.rosters.get().rows.first().codes[:8] == ["off", "off", "off", "E", "E", "D", "AL", "off"]
    publish(unit.rosters.get(), None, "As it was worked")
    assert str(unit.staff.first().requests.get()) == "Annual leave"
    assert send("roster", rows).asked == {}


def test_the_filled_template_comes_back_and_empty_days_before_joining_break_nothing(client, send, unit):
    Unit.objects.update(default_start=MARCH[0], default_days=31)
    make_staff(unit, "Newcomer", joined=MARCH[19])
    book = opened(client.get(reverse("import_template", args=[unit.pk]), {"kind": "roster"}).content)
    for row, (_name, *codes) in enumerate(ROTA, 2):
        for column, code in enumerate(codes, 2):
            book.active.cell(row, column, code)
    assert "breaks no hard rule" in send("roster", saved(book))["outcome"].verdict


def test_leave_typed_into_an_export_waits_for_publishing(client, send, unit):
    send("roster", [*SHEET, ["Spare Hand", "", "D"]]).imported()
    book = opened(client.get(reverse("roster_excel", args=[unit.pk, unit.rosters.get().pk])).content)
    book["Roster"]["C8"] = "al"
    outcome = send("roster", saved(book))["outcome"]
    assert outcome.verdict.startswith("The imported roster breaks no hard rule")
    assert "1 day of leave will be granted when the draft is published, and not before." in outcome.changes


def test_the_month_is_asked_for(send, unit):
    preview = send("roster", [["", *NUMBERS], *ROTA])
    assert "no title gives the month" in preview["question"]
    preview.reread(start="2027-03-01").imported({"What is it for?": "history"})
    assert (unit.rosters.count(), HistoryDay.objects.count()) == (0, 3 * 28)


def test_an_edited_export_comes_back_as_a_new_version_with_its_differences(client, send, unit):
    send("roster", SHEET).imported()
    first = unit.rosters.get()
    publish(first, None)
    export = client.get(reverse("roster_excel", args=[unit.pk, first.pk])).content
    assert send("roster", export)["outcome"].changes == []
    unit.staff.filter(name="S01").update(name="Renamed since")
    book = opened(export)
    book["Roster"]["B5"] = "n"
    preview = send("roster", saved(book))
    assert preview["outcome"].cells == [("S01", MARCH[0], "D", "N")]
    assert preview["outcome"].verdict.startswith("The imported roster breaks hard rules in 2 places")
    assert "Version 1 breaks no hard rule" in preview["outcome"].verdict
    assert "compare" in preview.imported().url
    second = unit.rosters.get(version=2)
    assert (second.parent, second.is_draft, second.problem, rows_of(first)) == (
        first,
        True,
        first.problem,
        ROTA,
    )


@pytest.mark.parametrize(
    "legend",
    [
        [["E = Early 07:00-15:00, N = Night 21:30-07:00, U = Urlaub"]],
        [["E", "Early", dt.time(7), dt.time(15)], ["N", "Night (9:30pm-7am)"], ["U", "Urlaub"]],
        [["Early", "E", 7, 15], ["Night", "N", "21.30", "07.00"], ["Urlaub", "U", 0, 24]],
    ],
)
def test_an_old_roster_makes_a_unit_with_its_legend_and_demand(send, unit, legend):
    rows = people(cycle=["E", "E", "N", "", "U", ""])
    preview = send("roster", as_xlsx(sheets={"Rota": [SHEET[0], *rows], "Key": legend}), new_unit=True)
    preview.imported(name="CT/MRI", hospital=unit.hospital_id)
    new = Unit.objects.get(name="CT/MRI")
    assert list(new.shifts.values_list("code", "name", "start", "minutes", "is_night")) == [
        ("E", "Early", dt.time(7), 480, False),
        ("N", "Night", dt.time(21, 30), 570, True),
    ]
    assert new.rest_kinds.get().name == "Urlaub"
    assert set(new.demand_settings.get().lines.filter(duty__code="E").values_list("minimum", "maximum")) == {
        (2, 2)
    }
    assert (rows_of(new.rosters.get()), new.default_start, new.head_nurses.count()) == (
        rows,
        dt.date(2027, 4, 1),
        1,
    )


@pytest.mark.parametrize("month", ["2020-11", "2021-03"])
def test_a_real_care_centre(send, unit, shared, month):
    path = shared / "real" / f"care-centre-{month}.xlsx"
    send("roster", path.read_bytes(), new_unit=True).imported(name="Care", hospital=unit.hospital_id)
    new = Unit.objects.get(name="Care")
    expected = list(csv.reader(path.with_suffix(".csv").read_text(encoding="utf-8").splitlines()))[1:]
    assert rows_of(new.rosters.get()) == expected
    assert "U" in new.rest_kinds.values_list("code", flat=True)
    if month == "2021-03":
        send("staff", path.read_bytes(), to=new).imported()
        assert (new.staff.count(), new.groups.get(name="P").members.count()) == (24, 10)
