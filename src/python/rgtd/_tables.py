"""Writes a table with a row for each state: features, or a policy."""

import csv
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._errors import BAD_CONTENT, InputError
from ._kinds import absolute, is_frame, is_of, is_path


def place_table(table: Any, folder: Path, name: str) -> str:
    """Gives the path that the tool finds the table by. One with labels becomes CSV, and any other .npy."""
    if callable(table):
        raise InputError(
            f"{name} is a table, and not a function. For a log, add the column target_prob or target_action."
        )
    if is_path(table):
        return absolute(table)

    rows = _labelled_rows(table)
    if rows is None:
        _save_array(table, folder / f"{name}.npy")
        return f"{name}.npy"

    with open(folder / f"{name}.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([_cell(value) for value in row] for row in rows)
    return f"{name}.csv"


def _labelled_rows(table: Any) -> list[Iterable[Any]] | None:
    """The header and the rows, or None if the table has no labels."""
    if isinstance(table, Mapping):
        return _rows_of_mapping(table)
    if is_of(table, "pandas", "Series"):
        return [[table.index.name or "state", "action"], *table.items()]
    if not is_frame(table):
        return None
    if is_of(table, "polars", "DataFrame"):
        return [table.columns, *table.iter_rows()]

    counts_rows = table.index.name is None and list(table.index) == list(range(len(table)))
    if not counts_rows:
        return [[table.index.name or "state", *table.columns], *table.itertuples(name=None)]
    if list(table.columns) == list(range(table.shape[1])):
        return None
    return [table.columns, *table.itertuples(index=False, name=None)]


def _rows_of_mapping(table: Mapping[Any, Any]) -> list[Iterable[Any]]:
    """Each state has its action, a dict of probabilities by action, or a list of numbers."""
    if all(isinstance(row, str) or not isinstance(row, Iterable) for row in table.values()):
        return [["state", "action"], *table.items()]

    def as_dict(row: Any) -> Mapping[Any, Any]:
        if isinstance(row, Mapping):
            return row
        return {row: 1} if isinstance(row, str) or not isinstance(row, Iterable) else dict(enumerate(row))

    rows = {state: as_dict(row) for state, row in table.items()}
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    return [["state", *names], *([state, *(row.get(name, 0) for name in names)] for state, row in rows.items())]


def _cell(value: Any) -> Any:
    """A NumPy number would be written with the digits of its own precision."""
    return value.item() if is_of(value, "numpy", "number") else value


def _save_array(table: Any, path: Path) -> None:
    import numpy as np

    try:
        array = np.ma.asarray(table, dtype=float).filled(np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{path.stem} is not a table of numbers: {error}", BAD_CONTENT) from None
    np.save(path, np.ascontiguousarray(array))
