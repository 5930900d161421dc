import re
from contextlib import nullcontext
from io import StringIO

from django.core.management import call_command

from scheduling.benchmarks import services
from scheduling.models.rosters import Roster


def test_it_publishes_a_services_roster_and_prints_its_rows_and_figures(db, monkeypatch):
    monkeypatch.setattr(services, "scratch_database", nullcontext)  # The test's own database is one.
    out = StringIO()
    options = "--service imaging --rosters 1 --time-limit 1 --threads 1 --rows"
    call_command("benchmark", "services", *options.split(), stdout=out)
    text, roster = out.getvalue(), Roster.objects.get()
    assert (roster.unit.name, roster.is_published, roster.days) == ("Radiology", True, 28)
    printed = [row.split() for row in re.findall(r"Radiographer \d\d (.*)", text)]
    assert printed == [["-" if code == "off" else code for code in row.codes] for row in roster.rows.all()]
    assert "After 4 weeks" in text
    for figure in ("most hours in 7 days", "room changes", "a fair share of nights", "their contract"):
        assert re.search(rf"{figure}.* \d", text, re.IGNORECASE), figure
