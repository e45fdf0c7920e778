"""What the functions return. A number that the tool has left out is NaN."""

from dataclasses import dataclass
from functools import cached_property
from math import nan
from pathlib import Path
from typing import Any

from ._display import Bar, Row, as_html, as_text
from ._frames import flattened, frame_of, read_frame
from ._theory import Theory

Json = dict[str, Any]


@dataclass(frozen=True)
class Interval:
    """An estimate with its 95% interval."""

    estimate: float
    low: float
    high: float


def _interval(json: Json) -> Interval:
    return Interval(*(float(json.get(key, nan)) for key in ("estimate", "low", "high")))


def _verdict_row(name: str, json: Json) -> Row:
    value = _interval(json)
    gain = _interval(json.get("improvement", {}))
    gains = {"improvement": gain.estimate, "improvement_low": gain.low, "improvement_high": gain.high}
    return {"name": name, **vars(value), "trusted": json.get("trusted", False), **gains}


def _bar(name: str, json: Json) -> Bar:
    return Bar(name, **vars(_interval(json)), is_doubtful=not json.get("trusted", True))


def _setting_row(json: Json) -> Row:
    """An algorithm with whatever sets its setting apart."""
    usual = {"stepRatio": 1, "traceDecay": 0}
    outcomes = {"diverged", "freshDiverged", "fixedPointDistance", "relativeDistance", "converged"}
    numbers = {key: value for key, value in json.items() if isinstance(value, int | float) and key not in outcomes}
    names = {"traceDecay": "lambda"}
    own = [f"{names.get(key, key)}={value:g}" for key, value in numbers.items() if value != usual.get(key)]
    backup = [f"backup={json['backup']}"] if "backup" in json else []
    return {"setting": " ".join([json["algorithm"], *backup, *own, f"step={json['stepSize']}"])}


class Result:
    """`json` is the tool's whole output. A result prints as a table, and in a notebook also as a chart."""

    def __init__(self, json: Json) -> None:
        self.json = json
        self.warnings: list[str] = json.get("warnings", [])
        self.warning_codes: list[str] = json.get("warningCodes", [])

    @cached_property
    def table(self) -> Any:
        """The table that is printed, as a data frame."""
        return frame_of(self._rows())

    def __repr__(self) -> str:
        return as_text(self._rows(), self._remarks())

    def _repr_html_(self) -> str:
        return as_html(self._rows(), [*self._remarks(), *self._other_warnings()], self._bars())

    def _other_warnings(self) -> list[str]:
        return [warning for warning in self.warnings if not any(warning in each for each in self._remarks())]

    def _rows(self) -> list[Row]:
        raise NotImplementedError

    def _remarks(self) -> list[str]:
        raise NotImplementedError

    def _bars(self) -> list[Bar]:
        raise NotImplementedError


class Ranking(Result):
    """The candidates, the trusted ones first. `recommended` is None unless one surely beats the behavior."""

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.recommended: str | None = json.get("recommended")
        self.rivals: list[str] = json["rivals"]
        self.advice: str = json["advice"]
        self.rests_on: str = json["restsOn"]
        self.behavior = _interval(json["behavior"])
        self.reasons: dict[str, list[str]] = {each["name"]: each["reasons"] for each in json["candidates"]}
        self.influences: dict[str, float] = {each["column"]: each["share"] for each in json["influences"]}

    def _rows(self) -> list[Row]:
        return [_verdict_row(each["name"], each) for each in self.json["candidates"]]

    def _remarks(self) -> list[str]:
        reasons = [f"{name}: {reason}" for name, own in self.reasons.items() for reason in own]
        state = self.json["reading"]["columns"].get("phi", "empty")
        basis = "the state's holding all that the behavior went by" if self.rests_on == "state" else self.rests_on
        return [self.advice, *reasons, f"The state is {state}. The values rest on {basis}."]

    def _bars(self) -> list[Bar]:
        bars = [_bar(each["name"], each) for each in self.json["candidates"]]
        return [*bars, _bar("(behavior)", self.json["behavior"])]


class Value(Result):
    """A policy's value at the start of an episode. A problem with several targets has one for each in `targets`."""

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self._start: Json = json.get("startValue", {})
        value = _interval(self._start)
        self.estimate = value.estimate
        self.low = value.low
        self.high = value.high
        self.true_value: float = self._start.get("true", nan)
        self.trusted: bool = self._start.get("trusted", False)
        self.reasons: list[str] = self._start.get("reasons", [])
        self.improvement = _interval(self._start.get("improvement", {}))
        self.weights: list[float] = json.get("rgtd", {}).get("theta", [])
        self.states: list[str] | None = json.get("states")
        self.targets = {each["name"]: Value(each) for each in json.get("targets", [])}

    @cached_property
    def theory(self) -> Theory:
        """The closed forms, the null space and the bounds."""
        return Theory(self.json)

    def _named(self) -> dict[str, "Value"]:
        return self.targets or {"target": self}

    def _rows(self) -> list[Row]:
        return [_verdict_row(name, each._start) for name, each in self._named().items()]

    def _remarks(self) -> list[str]:
        def own(value: Value) -> list[str]:
            if not value._start:
                return ["No start is known, so there is no start value. See weights."]
            horizon = value.json.get("horizon")
            return [f"This is the sum over the first {horizon:,} steps.", *value.reasons] if horizon else value.reasons

        named = self._named().items()
        return [f"{name}: {remark}" if self.targets else remark for name, each in named for remark in own(each)]

    def _bars(self) -> list[Bar]:
        checks = self._start.get("checks", {})
        titles = {"doublyRobust": "check: doubly robust", "meanReturn": "the behavior's mean return"}
        bars = [_bar(name, each._start) for name, each in self._named().items()]
        return bars + [_bar(title, checks[key]) for key, title in titles.items() if key in checks]


class Learning(Result):
    """What each setting has learned. `weights` has a list for each, or None where it diverged."""

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self.weights: list[list[float] | None] = [each.get("theta") for each in json["results"]]
        self.states: list[str] | None = json.get("states")

    @cached_property
    def results(self) -> Any:
        """A data frame with a row for each setting, and the JSON's keys as columns."""
        return frame_of([flattened(each) for each in self.json["results"]])

    def _rows(self) -> list[Row]:
        def row(json: Json) -> Row:
            start = json.get("startValue", {})
            values = {"estimate": start.get("estimate", nan), "closed_form": start.get("closedForm", nan)}
            outcome = {"distance": json.get("relativeDistance", nan), "diverged": json["diverged"]}
            return _setting_row(json) | values | outcome

        return [row(each) for each in self.json["results"]]

    def _remarks(self) -> list[str]:
        return []

    def _bars(self) -> list[Bar]:
        return [Bar(row["setting"], row["estimate"], nan, nan, is_doubtful=row["diverged"]) for row in self._rows()]


class Sweep(Result):
    """Runs of many settings. `table` is the short form of `best`."""

    def __init__(self, json: Json, tables: Path) -> None:
        super().__init__(json)
        self.notes: list[str] = json.get("ranking", {}).get("notes", [])

        # A later sweep may take the folder.
        self._curves = (tables / "curves.csv").read_bytes()
        self._runs = (tables / "runs.csv").read_bytes()
        self._kept: dict[str, Any] = {}
        if (tables / "kept.npz").exists():
            import numpy as np

            with np.load(tables / "kept.npz") as arrays:
                self._kept = dict(arrays)

    @cached_property
    def best(self) -> Any:
        """A data frame of each algorithm's best setting, the winner first. Its columns are the JSON's keys."""
        return frame_of([flattened(each) for each in self.json.get("best", [])])

    @cached_property
    def results(self) -> Any:
        """The same with a row for every setting."""
        return frame_of([flattened(each) for each in self.json["results"]])

    @cached_property
    def curves(self) -> Any:
        """The learning curves, as a data frame. A very large sweep has only those of the best settings."""
        return read_frame(self._curves)

    @cached_property
    def runs(self) -> Any:
        """The scores of each single run, as a data frame."""
        return read_frame(self._runs)

    @property
    def kept(self) -> dict[str, Any]:
        """Each field as [setting, run, record, feature]. "_steps" has the step or episode of each record."""
        if not self._kept:
            raise AttributeError('Nothing was kept: give run(..., keep="theta"), or other fields of the rule.')
        return self._kept

    def _rows(self) -> list[Row]:
        def row(json: Json) -> Row:
            cells = _setting_row(json)
            for title, key in {"score": "score", "fresh_score": "freshScore"}.items():
                summary = json.get(key, {})
                cells |= {title: summary.get("mean", nan), f"{title}_error": summary.get("standardError", nan)}
            return cells | {"diverged": json["diverged"]}

        return [row(each) for each in self.json.get("best", [])]

    def _remarks(self) -> list[str]:
        return self.notes

    def _bars(self) -> list[Bar]:
        def bar(row: Row) -> Bar:
            score, error = row["score"], row["score_error"]
            return Bar(row["setting"], score, score - error, score + error, is_doubtful=row["diverged"] > 0)

        return [bar(row) for row in self._rows()]
