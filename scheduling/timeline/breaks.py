"""The break of someone who works only a part of a shift."""

import datetime as dt


def break_taken(unpaid_minutes: int, worked: dt.timedelta, whole: dt.timedelta) -> int:
    """Someone who works more than half of the time is taken to have its break."""
    return unpaid_minutes if 2 * worked > whole else 0
