"""Tells what a user has passed, without importing a library that they do not use."""

import os
import sys
from typing import Any


def is_code(value: object) -> bool:
    """Whether it is C# source text, which `is_path` would take for a path."""
    return isinstance(value, str) and ("\n" in value or "[Gtd" in value)


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def absolute(path: Any) -> str:
    """No shell has expanded ~, and the tool runs in another folder."""
    return os.path.abspath(os.path.expanduser(os.fsdecode(path)))


def is_of(value: object, library: str, *classes: str) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


def is_frame(value: object) -> bool:
    return is_of(value, "pandas", "DataFrame") or is_of(value, "polars", "DataFrame")


def collected(value: Any) -> Any:
    return value.collect() if is_of(value, "polars", "LazyFrame") else value
