from io import StringIO

from django.core.management import call_command


def test_it_sets_our_figures_beside_the_published_ones(shared):
    out = StringIO()
    parts = ("--only", "ants", "--only", "balance")
    call_command("benchmark", "papers", "--cases", str(shared / "cases"), "--seeds", "1", *parts, stdout=out)
    assert "| nursery | aco1 | best 10 |" in out.getvalue()
    assert "published: 51-53%" in out.getvalue()
