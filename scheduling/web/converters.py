"""The path converter for dates in URLs."""

import datetime as dt


class DayConverter:
    regex = r"2\d{3}-\d{2}-\d{2}"

    def to_python(self, value: str) -> dt.date:
        return dt.date.fromisoformat(value)

    def to_url(self, value: dt.date | str) -> str:
        return str(value)
