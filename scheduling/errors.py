"""How a service says no."""


class RefusalError(Exception):
    """Nothing was changed. The message says why, and is fit to show to the user."""
