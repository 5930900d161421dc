"""The exception that a service raises when it refuses a change."""


class RefusalError(Exception):
    """A service refused a change and saved nothing. The message says why, and can be shown to the user."""
