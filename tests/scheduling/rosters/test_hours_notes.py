"""The hours that the grid shows."""

from scheduling.rosters.views.hours_notes import signed_hours


def test_rounded_hours_still_add_up():
    short = -(7 * 60 + 9)
    shown = [signed_hours(short + forward * 60) for forward in (0, 6, 10)]
    assert shown == ["\N{MINUS SIGN}7.1", "\N{MINUS SIGN}1.1", "+2.9"]
    assert [signed_hours(minutes) for minutes in (-2, 0, 120)] == ["0", "0", "+2"]
