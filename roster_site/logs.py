"""Keeps private links and passwords out of the log."""

import logging
import re

TOKEN_IN_PATH = re.compile(r"(?:(?<=/)|(?<=%2F))(?![a-z_-]+(?![\w:-]))[\w:-]{20,}")
PASSWORD_IN_URL = re.compile(r"(://[^/:@\s]*:)[^@\s]+@")


class RedactingFormatter(logging.Formatter):
    """Hides every long, random-looking part of a path, so a new kind of link is covered from the start."""

    def format(self, record: logging.LogRecord) -> str:
        line = PASSWORD_IN_URL.sub(r"\1[hidden]@", super().format(record))
        return TOKEN_IN_PATH.sub("[hidden]", line)
