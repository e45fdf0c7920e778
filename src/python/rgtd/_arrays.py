"""Turns a column into an array that can be saved without pickling."""

import hashlib
import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import BAD_CONTENT, InputError
from ._kinds import is_of

# Every cell of an array is as wide as the widest.
LONGEST_TEXT = 200


def plain_array(column: Any, name: str) -> NDArray[Any]:
    """Numbers keep their bits, and times stay times. A missing number becomes NaN, and missing text is empty."""
    try:
        return _of_series(column) if is_of(column, "pandas", "Series", "Index") else _of_array(column)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"The column {name!r} cannot be read: {error}", BAD_CONTENT) from None


def _of_series(series: Any) -> NDArray[Any]:
    if getattr(series.dtype, "tz", None) is not None:
        return _of_array(series.to_numpy(dtype="datetime64[us]"))
    if isinstance(series.dtype, np.dtype) and series.dtype.kind != "O":
        return _of_array(series.to_numpy())

    try:
        codes, kinds = series.factorize()
    except (TypeError, NotImplementedError):
        # Lists cannot be hashed.
        return _of_objects(series.tolist())

    # The code of a missing value is -1.
    blank = [None] if (codes < 0).any() else []
    taken: NDArray[Any] = _of_objects([*kinds, *blank])[codes]
    return taken


def _of_array(column: Any) -> NDArray[Any]:
    if isinstance(column, Sequence) and not isinstance(column, str):
        return _of_objects(column)
    if isinstance(column, np.ma.MaskedArray):
        return _of_objects(column.tolist()) if column.ndim == 1 else np.ma.filled(column.astype(float), np.nan)

    array = np.asarray(column)
    if array.dtype.kind in "OT":
        cells = _of_objects(array.ravel().tolist())
        return cells.reshape(array.shape + cells.shape[1:])
    if array.dtype.kind == "M":
        return array.astype("datetime64[us]")
    return array.astype("timedelta64[us]") if array.dtype.kind == "m" else array


def _of_objects(cells: Sequence[Any]) -> NDArray[Any]:
    present = [cell for cell in cells if not _is_missing(cell)]
    if any(isinstance(cell, list | tuple | np.ndarray) for cell in present):
        return _of_lists(cells, present)

    is_whole = all(isinstance(cell, numbers.Integral | np.bool_) for cell in present)
    if is_whole and len(present) == len(cells) and all(abs(int(cell)) < 2**63 for cell in cells):
        return np.array(cells, dtype=np.int64)
    if all(map(_fits_a_float, present)):
        return np.array([np.nan if _is_missing(cell) else cell for cell in cells], dtype=float)
    return np.array([b"" if _is_missing(cell) else _encoded(cell) for cell in cells], dtype="S")


def _of_lists(cells: Sequence[Any], present: Sequence[Any]) -> NDArray[Any]:
    """A row may lack its list, as a terminal step lacks its next state."""
    shape = np.shape(present[0])
    for row, cell in enumerate(cells):
        if not _is_missing(cell) and np.shape(cell) != shape:
            raise ValueError(f"row {row} (from 0) has the shape {np.shape(cell)}, and the first has {shape}.")

    blank = np.full(shape, np.nan)
    return _of_array(np.array([blank if _is_missing(cell) else cell for cell in cells]))


def _is_missing(cell: Any) -> bool:
    is_nan = isinstance(cell, float | np.floating) and cell != cell
    return cell is None or is_nan or type(cell).__name__ in ("NAType", "NaTType")


def _fits_a_float(cell: Any) -> bool:
    """Long ids would run together."""
    if isinstance(cell, numbers.Integral):
        return abs(int(cell)) <= 2**53
    return isinstance(cell, numbers.Real | np.bool_)


def _encoded(cell: Any) -> bytes:
    """Long text is cut short, and a digest keeps different texts apart."""
    text = cell if isinstance(cell, bytes) else str(cell).encode(errors="backslashreplace")
    if len(text) <= LONGEST_TEXT:
        return text
    start = text[: LONGEST_TEXT // 2].decode(errors="ignore")
    return f"{start}...{hashlib.sha256(text).hexdigest()}".encode()
