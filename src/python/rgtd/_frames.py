"""Makes data frames: with pandas if it is installed, and else with Polars."""

from importlib import import_module
from importlib.util import find_spec
from io import BytesIO
from typing import Any


def frame_of(rows: list[dict[str, Any]]) -> Any:
    library = _library()
    if library.__name__ == "pandas":
        return library.DataFrame(rows)
    return library.DataFrame(rows, infer_schema_length=None, strict=False)


def read_frame(csv: bytes) -> Any:
    library = _library()
    if library.__name__ == "pandas":
        return library.read_csv(BytesIO(csv), float_precision="round_trip", low_memory=False)
    return library.read_csv(csv, infer_schema_length=None)


def flattened(json: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Inner keys are joined with dots, as in score.mean. A constant step size becomes a number."""
    cells: dict[str, Any] = {}
    for key, value in json.items():
        if isinstance(value, dict) and key != "policy":
            cells |= flattened(value, f"{prefix}{key}.")
        else:
            cells[f"{prefix}{key}"] = _as_number(value) if key == "stepSize" else value
    return cells


def _as_number(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _library() -> Any:
    for name in ("pandas", "polars"):
        if find_spec(name) is not None:
            return import_module(name)
    raise ImportError("A data frame needs pandas or Polars. Install one, or read the result's json.")
