"""What the package raises and warns with."""

import inspect
import re
import warnings
from typing import Any

from ._advice import in_python

BAD_USAGE = "RGTD901"
BAD_CONTENT = "RGTD902"
FILE_ACCESS = "RGTD903"


class InputError(ValueError):
    """A refusal of the data or of an option.

    `code` is its kind, such as "RGTD902". If a log lacks a column, `columns` has a guess at the mapping.
    """

    def __init__(self, message: str, code: str = BAD_USAGE, columns: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.columns = columns or {}


class ToolError(RuntimeError):
    """The tool could not start, was killed, or has a fault."""


class RgtdWarning(UserWarning):
    """Something to know about a result. `code` is that of the manual, or None for a mere note."""

    def __init__(self, message: str, code: str | None = None) -> None:
        super().__init__(message)
        self.code = code


def warn(message: str, code: str | None = None) -> None:
    """Warns at the user's line that called into this package."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(RgtdWarning(message, code), stacklevel=level)


def refusal_of(error: dict[str, Any]) -> InputError:
    """Turns the tool's JSON error into an exception. Its advice is spelled for Python."""
    columns = {role: names[0] if len(names) == 1 else names for role, names in error.get("columns", {}).items()}
    message: str = error["message"]
    if unknown := re.match(r"(?:Unrecognized command or argument '|There is no option )--([\w-]+)", message):
        keyword = unknown[1].replace("-", "_")
        message = f"There is no keyword {keyword!r} here. A column's role goes into columns={{...}}."
    return InputError(in_python(message), error["code"], columns)
