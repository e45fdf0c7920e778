"""The closed forms of a solution, as arrays and frames."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._frames import flattened, frame_of


class Theory:
    """Mθ + b = 0 is the projected Bellman equation, and B is the mean of φφᵀ."""

    def __init__(self, json: dict[str, Any]) -> None:
        if "limit" not in json:
            raise AttributeError("A value over a horizon has no closed form, and each of several targets has its own.")
        self._json = json
        self.limit: NDArray[Any] = np.array(json["limit"], dtype=float)

    @cached_property
    def M(self) -> NDArray[Any]:
        return np.array(self._part("moments")["m"], dtype=float)

    @cached_property
    def B(self) -> NDArray[Any]:
        return np.array(self._part("moments")["gram"], dtype=float)

    @cached_property
    def b(self) -> NDArray[Any]:
        return np.array(self._part("moments")["b"], dtype=float)

    @cached_property
    def null_space(self) -> NDArray[Any]:
        """A basis of the null space of M, in columns."""
        return np.array(self._part("gtd2")["nullSpace"], dtype=float).reshape(-1, len(self.limit)).T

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
