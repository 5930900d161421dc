"""One person with a row in every table of a lived month: backed up, exported and anonymised."""

import datetime as dt
from decimal import Decimal

import pytest
from django.apps import apps
from django.urls import reverse

from scheduling.backups.writing import write_backup
from scheduling.leave_balances import services as leave
from scheduling.leave_balances.results import LeaveYear
from scheduling.models.leave import AwayLimit
from scheduling.models.picks import PickWindow
from scheduling.open_shifts.services.claims import claim_shift
from scheduling.personal_data.services.anonymising import anonymise
from scheduling.sign_off.services import send_for_approval
from tests.factories import make_administrator
from tests.scheduling.backups.test_backups import everything, restore
from tests.scheduling.open_shifts.support import ROWS, TUESDAY, WEDNESDAY, Hospital
from tests.scheduling.payroll.support import exported, lock, thresholds
from tests.support.actuals import worked
from tests.support.staff_side import client_of, clock, march
from tests.support.wards import draft_of

__all__ = ["clock"]
NAME, NOTE, REASON = "Annunziata", "Her son was ill", "Moved house"
TABLES = (
    *("Actual", "Allowance", "Approval", "AuditEntry", "AwayLimit", "Claim", "LeaveAdjustment"),
    *("LeaveYearStart", "LockedHours", "LockedPeriod", "OpenShift", "OvertimeRule", "OwnAllowance"),
    *("Pick", "PickWindow", "Recount", "RosterNeeds"),
)


@pytest.fixture
def ann(transactional_db, clock):
    site, year = Hospital(), LeaveYear(dt.date(2026, 4, 1))
    unit, ann, kind = site.east, site.ann, site.east.rest_kinds.get(code="AL")
    ann.name = NAME
    ann.save()
    site.publish(*ROWS)
    claim_shift(site.offer(WEDNESDAY), ann)
    terms = leave.set_allowance(kind, year, Decimal("202.5"), site.head)
    leave.set_own_allowances(terms, year, {ann: Decimal("217.5")}, site.head)
    leave.adjust(terms, TUESDAY, {ann: Decimal("-7.5")}, REASON, site.head)
    leave.save_limit(AwayLimit(unit=unit, most=1), [kind], site.head)
    window = PickWindow.objects.create(
        unit=unit, start=march(15), end=march(21), opens_on=march(1), closes_on=march(10)
    )
    window.picks.create(staff=ann, date=march(15), shift=unit.shifts.first())
    clock.set(march(9))
    thresholds(unit, week_hours=Decimal("37.5"))
    lock(unit, march(1), march(7), site.head)
    worked(ann, TUESDAY, "LD", "07:00", "21:30", unpaid_minutes=60, note=NOTE)
    unit.needs_approval = True
    unit.save()
    send_for_approval(draft_of(unit, march(8), "LD LD LD LD LD LD LD"), site.head, reason="Nobody else")
    return ann


def test_a_restore_brings_back_every_row_and_the_same_payroll(ann, tmp_path):
    assert [name for name in TABLES if not apps.get_model("scheduling", name).objects.exists()] == []
    payroll, before = exported(march(1), march(14)), everything()
    write_backup(tmp_path / "backup.zip")
    anonymise(ann, ann.user, make_administrator())
    restore(tmp_path / "backup.zip")
    assert everything() == before
    assert exported(march(1), march(14)) == payroll


def test_her_export_has_it_all_and_anonymising_leaves_only_the_hours(ann):
    admin = make_administrator()
    data = client_of(admin).get(reverse("person_export", args=[ann.pk])).json()["staff"]
    kinds = ("own_leave_allowances", "leave_adjustments", "picks", "claims", "locked_payroll", "audit_trail")
    assert [kind for kind in kinds if not data[kind]] == []
    assert NOTE in [each["note"] for each in data["recorded_times"]]
    hours = sorted(row["Hours worked"] for row in exported(march(1), march(14)))
    anonymise(ann, ann.user, admin)
    stored = {label: repr(rows) for label, rows in everything().items()}
    assert [label for label, text in stored.items() if any(map(text.count, (NAME, NOTE, REASON)))] == []
    assert sorted(row["Hours worked"] for row in exported(march(1), march(14))) == hours
