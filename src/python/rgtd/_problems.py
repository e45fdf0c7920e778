"""Writes a problem that is in memory as a problem file."""

import json
import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._kinds import is_code, is_frame, is_of
from ._tables import place_table

TABLE_KEYS = {"transitions", "rewards", "features", "target", "behavior", "start", "distribution", "theta0"}
KEYWORDS = {"uniform", "tabular"}

# Gymnasium's own wrappers that leave the states, the moves and the rewards as they are.
ONLOOKERS = {
    "HumanRendering",
    "OrderEnforcing",
    "PassiveEnvChecker",
    "RecordEpisodeStatistics",
    "RecordVideo",
    "RenderCollection",
    "TimeLimit",
}


def is_problem(source: Any) -> bool:
    if isinstance(source, Mapping):
        return "transitions" in source or _is_gym_table(source)
    return _is_edge_list(source) or _is_environment(source)


def place_problem(problem: Any, folder: Path) -> str:
    """Gives the path that the tool finds the problem by."""
    if is_code(problem):
        (folder / "problem.cs").write_text(problem, encoding="utf-8")
        return "problem.cs"
    if is_frame(problem):
        return place_table(problem.reset_index(drop=True) if hasattr(problem, "index") else problem, folder, "problem")
    if _is_environment(problem):
        problem = _of_environment(problem)
    if not isinstance(problem, Mapping):
        kinds = "a name, a path, a dict with 'transitions', an edge list, or a Gymnasium environment or its P"
        raise InputError(f"A problem is {kinds}, and not {type(problem).__name__}.")

    content = _members(problem, folder, prefix="problem") if "transitions" in problem else _plain(problem)
    (folder / "problem").write_text(json.dumps(content), encoding="utf-8")
    return "problem"


def time_limit_of(source: Any) -> int | None:
    """The steps after which an environment's wrappers cut an episode off."""
    wrappers = _wrappers(source) if _is_environment(source) else []
    return min((each._max_episode_steps for each in wrappers if "_max_episode_steps" in vars(each)), default=None)


def _is_gym_table(source: Any) -> bool:
    """env.P has each state's actions, and each action's outcomes."""
    actions = next(iter(source.values()), None) if isinstance(source, Mapping) else None
    outcomes = next(iter(actions.values()), None) if isinstance(actions, Mapping) else None
    return isinstance(outcomes, list) and all(isinstance(each, tuple | list) and len(each) == 4 for each in outcomes)


def _is_edge_list(source: Any) -> bool:
    return is_frame(source) and {"idstatefrom", "probability"} <= set(source.columns)


def _is_environment(source: Any) -> bool:
    return not is_frame(source) and hasattr(source, "unwrapped")


def _wrappers(environment: Any) -> list[Any]:
    return [] if environment is environment.unwrapped else [environment, *_wrappers(environment.env)]


def _of_environment(wrapped: Any) -> dict[str, Any]:
    environment = wrapped.unwrapped
    if not hasattr(environment, "P"):
        raise InputError(f"{type(environment).__name__} has no table P of its transitions. Log some episodes of it.")

    for kind in map(type, _wrappers(wrapped)):
        if kind.__name__ not in ONLOOKERS or kind.__module__.partition(".")[0] not in ("gymnasium", "gym"):
            cause = f"The wrapper {kind.__name__} may change the states, moves or rewards, which P does not show"
            raise InputError(f"{cause}. Log some episodes of it, or give env.unwrapped for the problem without it.")
    if getattr(environment, "fickle_passenger", False):
        raise InputError("Taxi's P does not show what a fickle passenger does. Log some episodes of it.")

    start = getattr(environment, "initial_state_distrib", None)
    return {"transitions": environment.P} | ({} if start is None else {"start": start})


def _members(problem: Mapping[Any, Any], folder: Path, prefix: str) -> dict[str, Any]:
    def member(key: str, value: Any) -> Any:
        if key == "targets" and all(isinstance(target, Mapping) for target in value):
            return [_members(target, folder, f"target-{place}") for place, target in enumerate(value)]
        if key in TABLE_KEYS and _is_table(key, value):
            return place_table(value, folder, f"{prefix}-{key}")
        return _plain(value)

    return {str(key): member(str(key), value) for key, value in problem.items() if value is not None}


def _is_table(key: str, value: Any) -> bool:
    """Whether it goes into a file of its own, or already is one."""
    if isinstance(value, str):
        return value not in KEYWORDS
    if isinstance(value, Mapping):
        return key != "transitions"
    return isinstance(value, os.PathLike) or is_frame(value) or (is_of(value, "numpy", "ndarray") and value.ndim > 1)


def _plain(value: Any) -> Any:
    """The same in the types of JSON."""
    if isinstance(value, Mapping):
        return {str(key): _plain(member) for key, member in value.items()}
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list | tuple | set | range):
        return [_plain(item) for item in value]
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, numbers.Real):
        return float(value)
    raise InputError(f"A problem cannot hold a {type(value).__name__}.")
