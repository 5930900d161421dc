"""The audit trail's page, and recorded times as personal data."""

import pytest
from django.urls import reverse

from scheduling.audit.services import log_action
from scheduling.errors import RefusalError
from scheduling.models.actuals import Actual
from scheduling.models.audit import AuditEntry
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.units.selectors.deletion import deletion_blockers, dependants
from scheduling.units.services.rows import delete_row
from tests.factories import make_administrator, make_shift, make_staff, make_unit
from tests.support.actuals import moment
from tests.support.recording import RecordingWard, text_of
from tests.support.staff_side import client_of, clock, march

__all__ = ["clock"]
pytestmark = pytest.mark.django_db


@pytest.fixture
def ward(clock):
    clock.set(march(10), 12)
    ward = RecordingWard("LD - -", "- LD -")
    ward.record("late", time="07:30")
    ward.correct("shift:LD", end="20:00", note="Bus strike")
    ward.record("note", day=1, staff=ward.ben, note="Covered for Ann")
    return ward


def test_the_trail_says_who_did_what_and_is_filtered_and_paged(ward):
    url = reverse("unit_audit", args=[ward.unit.pk])
    AuditEntry.objects.update(at=moment(ward.unit, march(10), "12:00"))
    said = text_of(ward.client.get(url))
    assert "to: Rostered shift LD, 07:30-20:00, 60 min unpaid. It was: Rostered shift LD, 07:30-19:30" in said
    assert all(words in said for words in ("Hilda", "Bus strike"))

    def count(**query):
        return len(ward.client.get(url, query).context["entries"])

    assert (count(staff=ward.ben.pk), count(first=march(1), last=march(1))) == (1, 2)
    assert (count(first=march(10)), count(first=march(3), last=march(9))) == (3, 0)
    assert "cannot be before the first" in ward.client.get(url, {"first": march(2), "last": march(1)}).text
    for _ in range(50):
        log_action(ward.unit, "time_reports_on", ward.head)
    assert (count(), count(page=2)) == (50, 3)


def test_times_are_exported_and_anonymising_keeps_only_the_hours(ward):
    admin = make_administrator()
    ward.record("note", note="Upset")
    exported = client_of(admin).get(reverse("person_export", args=[ward.ann.pk])).json()["staff"]
    assert {each["note"] for each in exported["recorded_times"]} == {"Bus strike", "Upset"}
    assert len(exported["audit_trail"]) == 3
    anonymise(ward.ann, ward.ann.user, admin)
    left = {"", f"Covered for Former staff {ward.ann.pk}"}
    assert set(Actual.objects.values_list("note", flat=True)) == left
    assert set(AuditEntry.objects.values_list("note", flat=True)) == left
    assert ward.hours() == (11.5, 0)


def test_what_recorded_times_keep_from_being_deleted_or_renamed(ward):
    bea = make_staff(make_unit(ward.unit.hospital, is_bank=True), "Bea")
    make_shift(ward.unit, "TW", "Twilight", 18, 300)
    ward.record("extra", staff=bea, code="TW")
    ward.record("sick", day=1, staff=ward.ben, time="09:00")
    duty = ward.unit.duties.get(code="TW")
    for row in (bea, bea.unit, duty, duty.shift, ward.unit.rest_kinds.get(code="SL")):
        with pytest.raises(RefusalError, match="1 recorded time"):
            delete_row(row)
    assert not deletion_blockers(ward.unit.duties.get(code="LD"))
    for route, row in (("duty_edit", duty), ("shift_edit", duty.shift)):
        assert (
            "Recorded times use this code"
            in ward.client.get(reverse(route, args=[ward.unit.pk, row.pk])).text
        )
    assert "4 recorded times" in dependants(ward.unit)
    delete_row(ward.unit)
    assert (Actual.objects.count(), AuditEntry.objects.count()) == (0, 0)
