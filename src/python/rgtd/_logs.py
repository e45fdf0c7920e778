"""Writes a log that is in memory. Polars writes Parquet by itself, and anything else becomes NumPy's .npz."""

import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import IO, Any

from ._errors import BAD_CONTENT, InputError
from ._kinds import is_of


def write_log(log: Any, file: IO[bytes], added: Mapping[str, Any], ignored: set[str]) -> None:
    """`added` are further columns."""
    if is_of(log, "polars", "DataFrame"):
        _write_parquet(log, file, added)
    else:
        _write_npz([*_columns_of(log), *added.items()], file, ignored)


def _columns_of(log: Any) -> list[tuple[str, Any]]:
    if is_of(log, "pandas", "DataFrame"):
        levels = [name for name in log.index.names if name is not None and name not in log.columns]
        columns = [*((name, log.index.get_level_values(name)) for name in levels), *log.items()]
        return [(str(name), column) for name, column in columns]
    if isinstance(log, Mapping):
        return list(_flattened(log, prefix=""))
    if is_of(log, "numpy", "ndarray") and log.dtype.names:
        return [(name, log[name]) for name in log.dtype.names]
    raise InputError(f"A log is a pandas or Polars frame, a dict of arrays or a path, and not {type(log).__name__}.")


def _flattened(log: Mapping[Any, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, column in log.items():
        if isinstance(column, Mapping):
            yield from _flattened(column, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", column


def _check_names(names: list[str]) -> None:
    if not names:
        raise InputError("The table has no columns.", BAD_CONTENT)

    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"There are {count} columns called {name!r}. Rename a column, or a candidate.", BAD_CONTENT)


def _write_npz(columns: list[tuple[str, Any]], target: IO[bytes], ignored: set[str]) -> None:
    import numpy as np

    from ._arrays import plain_array

    _check_names([name for name, _ in columns])
    with zipfile.ZipFile(target, "w") as archive:
        archive.comment = b"rgtd: flat names"
        for name, column in columns:
            # The constructor would change a name that is no valid path.
            entry = zipfile.ZipInfo()
            entry.filename = f"{name}.npy"
            array = np.zeros(len(column), bool) if name in ignored else plain_array(column, name)
            with archive.open(entry, "w", force_zip64=True) as file:
                np.save(file, array, allow_pickle=False)


def _write_parquet(frame: Any, target: IO[bytes], added: Mapping[str, Any]) -> None:
    import polars as pl

    _check_names([*frame.columns, *added])
    try:
        whole = frame.with_columns(pl.Series(name, column) for name, column in added.items())
        whole.write_parquet(target, compression="uncompressed", statistics=False)
    except pl.exceptions.PolarsError as error:
        raise InputError(f"The frame cannot be written: {error}", BAD_CONTENT) from None
