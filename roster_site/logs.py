"""Keeps private links and passwords out of the log."""

import logging
import re

TOKEN_IN_PATH = re.compile(r"(/t/[\w-]+/)[\w:-]+")
PASSWORD_IN_URL = re.compile(r"(://[^/:@\s]*:)[^@\s]+@")


class RedactingFormatter(logging.Formatter):
    """Every private link has the form /t/KIND/TOKEN, which the route test holds new ones to."""

    def format(self, record: logging.LogRecord) -> str:
        line = PASSWORD_IN_URL.sub(r"\1[hidden]@", super().format(record))
        return TOKEN_IN_PATH.sub(r"\1[hidden]", line)
