"""Turns the candidates of a ranking into names, tables and further columns."""

import copy
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Number
from pathlib import Path
from typing import Any

from ._errors import BAD_CONTENT, InputError, warn
from ._kinds import is_frame, is_of, is_path
from ._tables import place_table
from ._words import is_list, quoted


@dataclass
class Candidates:
    """The items of the option, and the columns that functions have given."""

    items: list[str] = field(default_factory=list)
    columns: dict[str, Any] = field(default_factory=dict)


def place_candidates(candidates: Any, log: Any, folder: Path) -> Candidates:
    placed = Candidates()
    for place, (name, policy) in enumerate(_named(candidates), 1):
        if policy is None:
            placed.items.append(quoted(name))
        elif callable(policy) or _is_for_each_row(policy, log):
            placed.columns |= _columns_of(name, policy, log)
            placed.items.append(quoted(name))
        elif isinstance(policy, str | Number) and not os.path.isfile(str(policy)):
            placed.items.append(f"{quoted(name)}={quoted(policy)}")
        else:
            table = place_table(policy, folder, f"candidate-{place}")
            placed.items.append(f"{quoted(name)}={quoted(table)}")
    if not placed.items:
        raise InputError("There is no candidate to rank.")
    return placed


def _is_for_each_row(policy: Any, log: Any) -> bool:
    """An array is a table by states, unless it is just as long as the log."""
    return not is_path(log) and is_list(policy) and not isinstance(policy, Mapping) and len(policy) == _row_count(log)


def _named(candidates: Any) -> list[tuple[str, Any]]:
    """Each name with its function or its table, or with None if the log has its columns."""
    if isinstance(candidates, Mapping):
        return [(str(name), policy) for name, policy in candidates.items()]

    def named(candidate: Any) -> tuple[str, Any]:
        if not callable(candidate):
            return str(candidate), None
        name = getattr(candidate, "__name__", "")
        if not name.isidentifier():
            raise InputError("Give a function without a name in a dict, as in candidates={'careful': lambda log: ...}.")
        return name, candidate

    return [named(candidate) for candidate in (candidates if is_list(candidates) else [candidates])]


def _columns_of(name: str, policy: Any, log: Any) -> dict[str, Any]:
    """A function gives each row's action, or a column of probabilities for each action."""
    if is_path(log):
        raise InputError(f"The candidate {name!r} is a function, so the log must be a frame and not a path.")

    _refuse_namesakes(name, log)
    columns = _by_title(name, _applied(name, policy, log), _row_count(log))
    if callable(policy) and is_of(log, "pandas", "DataFrame") and _depends_on_order(name, policy, log, columns):
        why = "It may reorder the rows, as an inner merge does, or be random, or go by other rows"
        warn(f"The candidate {name!r} acts otherwise if the rows are shuffled. {why}. Check it.", "RGTD509")
    return columns


def _refuse_namesakes(name: str, log: Any) -> None:
    """The tool would take columns such as NAME_a and NAME_b for the candidate's, in place of what it has given."""
    titles = [str(title) for title in (log.columns if is_frame(log) else log if isinstance(log, Mapping) else [])]
    namesakes = [title for title in titles if re.match(rf"{re.escape(name)}[_.: -].", title, re.IGNORECASE)]
    if len(namesakes) > 1:
        raise InputError(f"The columns {namesakes} look like those of the candidate {name!r}. Drop them, or rename it.")


def _applied(name: str, policy: Any, log: Any) -> Any:
    """A function gets a copy, so that a column that it adds does not become state."""
    given = policy(copy.copy(log)) if callable(policy) else policy
    if is_of(given, "polars", "Expr"):
        return log.with_columns(given.alias(name))[name]
    if is_of(given, "pandas", "Series", "DataFrame") and is_of(log, "pandas", "DataFrame"):
        return given if _is_by_position(policy, given, log) else _aligned(name, given, log.index)
    return given


def _depends_on_order(name: str, policy: Any, log: Any, columns: dict[str, Any]) -> bool:
    import numpy as np

    def agree(one: Any, other: Any) -> bool:
        if one.shape == other.shape and one.dtype.kind == other.dtype.kind == "f":
            return bool(np.allclose(one, other, atol=1e-5, equal_nan=True))
        return bool(np.array_equal(one.astype(str), other.astype(str)))

    def on(rows: Any) -> dict[str, Any]:
        return _by_title(name, _applied(name, policy, rows), len(rows))

    order = np.random.default_rng(0).permutation(len(log))
    again = on(log.iloc[order].set_axis(log.index))
    if all(agree(np.asarray(own)[order], np.asarray(again.get(title))) for title, own in columns.items()):
        return False

    # A function that has its rows from elsewhere cannot be checked. It gives too many for a shorter log.
    try:
        on(log.iloc[:-1])
    except (ValueError, IndexError):
        return False
    return True


def _by_title(name: str, given: Any, rows: int) -> dict[str, Any]:
    if is_frame(given) or isinstance(given, Mapping):
        actions = given if isinstance(given, Mapping) else given.columns
        columns = {f"{name}_{action}": given[action] for action in actions}
    elif getattr(given, "ndim", 1) == 2 and given.shape[1] > 1:
        columns = {f"{name}_{action}": given[:, action] for action in range(given.shape[1])}
    else:
        columns = {name: given}
    return {title: _filling(name, column, rows) for title, column in columns.items()}


def _is_by_position(policy: Any, given: Any, log: Any) -> bool:
    """A function that makes its rows anew, as a merge does, numbers them from 0. It has fewer for a shorter log."""
    if given.index.equals(log.index):
        return True
    if not callable(policy) or list(given.index) != list(range(len(log))):
        return False
    try:
        return len(policy(log.iloc[:-1].copy())) == len(log) - 1
    except (ValueError, IndexError):
        return False


def _aligned(name: str, given: Any, index: Any) -> Any:
    """Matches rows by their labels, as `frame.assign` does."""
    if index.is_unique and len(given) == len(index) and index.isin(given.index).all():
        return given.reindex(index)
    advice = "To match them by position, give .to_numpy()."
    raise InputError(f"The candidate {name!r} gave rows whose index is not the log's. {advice}", BAD_CONTENT)


def _row_count(log: Any) -> int:
    if not isinstance(log, Mapping):
        return len(log)
    lengths = [_row_count(column) for column in log.values() if is_list(column)]
    return min(lengths, default=0)


def _filling(name: str, column: Any, rows: int) -> Any:
    """One value stands for every row."""
    if column is None:
        raise InputError(f"The candidate {name!r} returned nothing.", BAD_CONTENT)
    if not is_list(column):
        return [column] * rows
    if len(column) != rows:
        raise InputError(f"The candidate {name!r} gave {len(column):,} rows, and the log has {rows:,}.", BAD_CONTENT)
    return column
