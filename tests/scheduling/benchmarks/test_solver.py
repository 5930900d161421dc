from io import StringIO

from django.core.management import call_command


def rows_of(*arguments):
    out = StringIO()
    call_command("benchmark", *map(str, arguments), stdout=out)
    head, _, *rows = (line.strip("| ").split(" | ") for line in out.getvalue().splitlines() if "|" in line)
    return [dict(zip(head, row, strict=True)) for row in rows]


def test_the_solver_suite_reports_the_referees_count(shared):
    (row,) = rows_of("solver", "--data", shared, "--only", "ward-30", "--no-peer")
    assert (row["Case"], row["Best known"]) == ("ward-30", "57")
    assert row["Ours"] == "none" or float(row["Ours"].replace(",", "")) >= 57


def test_the_stopping_suite_has_a_figure_for_each_way_to_stop(shared):
    (row,) = rows_of("stopping", shared / "cases/imaging-01.json")
    assert row.pop("Case") == "imaging-01"
    assert len(row) == 6
    assert all(float(late) >= 0 for late in row.values())
