"""The one error that bad input raises."""


class ProblemError(ValueError):
    """Bad input. The message names the place and the cause, and is fit to show to a user."""
