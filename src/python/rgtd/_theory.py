"""The closed forms of a solution, as arrays and frames."""

from functools import cached_property
from typing import Any

from ._frames import flattened, frame_of


def _array(numbers: Any) -> Any:
    """NumPy is imported only here, since the package works without it."""
    import numpy as np

    return np.array(numbers, dtype=float)


class Theory:
    """Mθ + b = 0 is the projected Bellman equation, and B is the mean of φφᵀ."""

    def __init__(self, json: dict[str, Any]) -> None:
        if "limit" not in json:
            raise AttributeError("A value over a horizon has no closed form, and each of several targets has its own.")
        self._json = json
        self.limit = _array(json["limit"])

    @cached_property
    def M(self) -> Any:
        return _array(self._part("moments")["m"])

    @cached_property
    def B(self) -> Any:
        return _array(self._part("moments")["gram"])

    @cached_property
    def b(self) -> Any:
        return _array(self._part("moments")["b"])

    @cached_property
    def null_space(self) -> Any:
        """A basis of the null space of M, in columns."""
        return _array(self._part("gtd2")["nullSpace"]).reshape(-1, len(self.limit)).T

    @cached_property
    def bounds(self) -> Any:
        """A data frame of R-GTD's errors, each beside its bound."""
        named = self._part("bounds").items()
        return frame_of([{"name": name, **pair} for name, pair in named if isinstance(pair, dict)])

    @cached_property
    def fixed_points(self) -> Any:
        """A data frame with a row for each rule. `theta` is None where it has no fixed point."""
        return frame_of([flattened(each) for each in self._json["algorithms"]])

    def _part(self, key: str) -> Any:
        if key not in self._json:
            limits = "Above 64 features the matrices need theory=True, and thousands of states have none"
            raise AttributeError(f"This solution has no {key}. {limits}.")
        return self._json[key]
