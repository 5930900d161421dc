"""What an import proposes for unknown codes, and how shifts without times are flagged."""

import csv
import datetime as dt

import pytest
from django.urls import reverse

from scheduling.imports.services.proposals import Proposals
from scheduling.models.units import Unit
from scheduling.reports.selectors.downloads import roster_book
from scheduling.rosters.services.publishing import publish
from scheduling.sheets.page import Page
from scheduling.sheets.reading.legend import Explanation, hours_in
from tests.factories import make_administrator
from tests.scheduling.imports.test_rosters import ROTA, SHEET, rows_of
from tests.scheduling.sheets.support import opened


def proposals(preview):
    return {text: question.proposal for text, question in preview.asked.items() if question.topic == "code"}


@pytest.mark.parametrize(
    ("text", "name", "times", "expected"),
    [
        ("07:00-19:30", None, "", ("daytime", "07:00–19:30")),
        ("22-6", None, "", ("daytime", "22:00–06:00")),
        ("9-5", None, "", ("daytime", None)),
        ("7-7", None, "", ("daytime", None)),
        ("AL 8-12", None, "", (None, "08:00–12:00")),
        ("Course 05.03-12.03", None, "", (None, None)),
        ("Night", "12 hours", "", ("night", None)),
        ("X", "Rest day", "", ("off", None)),
        ("X", "Study day", "", ("leave", None)),
        ("X", "Urlaub", "0-24", ("annual", None)),
        ("X", "Night on call", "20-08", ("standby", "20:00–08:00")),
        ("X", "Dienst", "08:00-08:00", ("daytime", "08:00–08:00")),
        ("N", "Not available", "", (None, None)),
    ],
)
def test_legends_and_times_are_evidence_only_for_what_they_say(text, name, times, expected):
    legend = {text.lower(): Explanation(name, hours_in(times))} if name else {}
    found = Proposals(Page("", []), [text], legend, ()).of(text)
    assert (found.meaning and found.meaning.value, found.hours and str(found.hours)) == expected


def test_days_off_and_leave_are_not_proposed_as_shifts(send, shared):
    preview = send("roster", (shared / "sheets" / "codes_no_legend.xlsx").read_bytes(), new_unit=True)
    shifts = dict.fromkeys(("F1", "S1", "N1"), "new-shift")
    assert proposals(preview) == shifts | {"U": "new-leave", "(/)": "off", "Feiertag": "off"}
    assert "fit German, where it usually means annual leave" in preview.asked["U"].detail
    assert not any(question.hours for question in preview.asked.values())


def test_a_unit_is_offered_its_own_leave_and_night(send, unit):
    rows = [SHEET[0], ["S01", "Urlaub", "Nacht", "*", "D", "E"], ["S02", *"DE" * 4], ["S03", *"ED" * 4]]
    leave, night = unit.rest_kinds.get(code="AL"), unit.duties.get(code="N")
    assert proposals(send("roster", rows)) == {
        "Urlaub": f"restkind-{leave.pk}",
        "Nacht": f"duty-{night.pk}",
        "*": "",
    }


def test_remarks_become_spells_of_one_kind_of_leave(send, unit, shared):
    path = shared / "sheets" / "leave_as_remark.xlsx"
    preview = send("roster", path.read_bytes(), new_unit=True)
    assert proposals(preview) == dict.fromkeys("ELN", "new-shift") | {"AL": "new-leave"}
    assert "is read as 8 days of AL" in preview.response.text
    preview.imported(name="New", hospital=unit.hospital_id)
    new = Unit.objects.get(name="New")
    assert (
        rows_of(new.rosters.get()) == list(csv.reader(path.with_suffix(".csv").read_text().splitlines()))[1:]
    )
    assert new.rest_kinds.get().code == "AL"


def test_doubtful_remarks_are_asked_about(send, unit):
    rows = [SHEET[0], ["S01", "AL 3 days", "", "", "", "D", "AL (Spain)", "D"], *ROTA[1:]]
    preview = send("roster", rows, new_unit=True)
    (spell,) = (question for question in preview["form"].questions if question.topic == "option")
    assert (spell.proposal, proposals(preview)["AL (Spain)"]) == ("", "")
    answers = {spell.text: spell.choices[0][1], "AL (Spain)": "The same as “AL”"}
    preview.imported(answers, name="New", hospital=unit.hospital_id)
    assert rows_of(Unit.objects.get(name="New").rosters.get())[0][1:7] == ["AL", "AL", "AL", "", "D", "AL"]


def test_a_shift_without_times_is_flagged_until_it_has_some(client, send, unit):
    preview = send("roster", [SHEET[0], ["S01", "Tw", "D"], *ROTA[1:]])
    preview.imported({"Tw": "A new shift"})
    roster = unit.rosters.get()
    assert "Payroll would count Tw as 8 h" in send("roster", roster_book(roster)).response.text
    assert "No times" in client.get(reverse("shift_list", args=[unit.pk])).text
    assert (
        "Payroll will count Tw as 8 h"
        in client.get(reverse("roster_publish", args=[unit.pk, roster.pk])).text
    )
    publish(roster, None, "As it was worked")
    client.force_login(make_administrator())

    def flags():
        book = opened(client.get(reverse("export_payroll"), {"month": "2027-03"}).content)
        page = client.get(reverse("export_list"), {"month": "2027-03"}).text
        plain = client.get(reverse("export_payroll"), {"month": "2027-03", "format": "csv"}).text
        flagged = [row[3] for row in csv.reader(plain.splitlines()) if row[-1] == "Tw as 8 h"]
        return "Shifts without times" in book.sheetnames, "Tw as 8 h" in page, flagged

    assert flags() == (True, True, ["S01"])
    unit.shifts.filter(code="Tw").update(start=dt.time(16), minutes=360)
    send("roster", roster_book(roster)).imported()
    publish(unit.rosters.get(version=2), None, "With times")
    assert flags() == (False, False, [])
