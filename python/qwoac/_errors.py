"""The exceptions, one for each exit status of the command."""

from typing import Any


class Error(Exception):
    """The command did not succeed. The message is its own."""


class InputError(Error, ValueError):
    """The input or a keyword is bad, or a file could not be written: exit status 2."""


class CheckError(Error):
    """A circuit failed its check or could not be checked, or nothing is feasible: exit status 1."""

    result: Any = None
    """What the function would have returned, if the command got so far."""


class QwoacWarning(UserWarning):
    """A warning of the command."""
