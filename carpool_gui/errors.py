"""Failures that are expected, and so are never shown as a traceback."""

from collections.abc import Callable


class UserError(Exception):
    """Something the user can put right. The text is translated and names the place and cause."""


class Cancelled(Exception):
    """The user stopped a long task."""


# Long tasks call this often with the share done, 0 to 1. It raises Cancelled to stop them.
Progress = Callable[[float], None]


def no_progress(_done: float) -> None:
    """The Progress of a caller that neither watches nor cancels."""
