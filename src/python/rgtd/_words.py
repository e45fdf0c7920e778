"""Spells keywords as the tool's options. Each value is joined to its option, so that none can be read as one."""

import json
import numbers
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._kinds import absolute, is_code, is_path
from ._tables import place_table

RENAMED = {
    "lambda_": "lambda",
    "trace_decay": "lambda",
    "columns": "column",
    "parameters": "parameter",
    "rules": "rule",
}
TABLES = {"features", "target_policy", "behavior_policy"}
PATHS = {"out", "save", "resume"}
NOT_FOR_PYTHON = {"json", "help", "version", "shard", "pack", "job", "tables"}


def words_of(options: Mapping[str, Any], folder: Path) -> list[str]:
    """Tables and rules that are given by value are written into the folder."""
    words = []
    for keyword, value in sorted(options.items()):
        name = RENAMED.get(keyword, keyword)
        if name in NOT_FOR_PYTHON or not name.isidentifier():
            raise InputError(f"There is no keyword {keyword!r}.")

        flag = "--for" if name == "per_algorithm" else f"--{name.replace('_', '-')}"
        switch = _as_switch(value)
        if switch is None:
            texts = _texts(name, value, folder)
            if "" in texts:
                # The tool would take the next word for the value.
                raise InputError(f"{keyword} is empty.")
            words += [f"{flag}={text}" for text in texts]
        elif switch:
            words.append(flag)
    return words


def quoted(name: object) -> str:
    """A name of the user's as an item of a list."""
    text = str(name)
    return text if re.fullmatch(r"[A-Za-z_]\w*", text) else json.dumps(text)


def is_list(value: object) -> bool:
    is_single = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_single


def items_of(value: Any) -> list[Any]:
    return list(value) if is_list(value) else [value]


def _as_switch(value: Any) -> bool | None:
    is_numpy_flag = getattr(getattr(value, "dtype", None), "kind", "") == "b" and not is_list(value)
    return bool(value) if value is None or isinstance(value, bool) or is_numpy_flag else None


def _texts(name: str, value: Any, folder: Path) -> list[str]:
    """The option is given once with each of these."""
    if name == "behavior_policy" and isinstance(value, str) and value == "estimate":
        return [value]
    if name in TABLES:
        return [place_table(value, folder, name)]
    if name in PATHS:
        return [absolute(value)]
    if name == "rule":
        return [_place_rule(rule, folder, place) for place, rule in enumerate(items_of(value), 1)]
    if name == "column":
        return [f"{role}={_names(names)}" for role, names in _pairs(name, value)]
    if name == "ignore":
        return [_names(value)] if items_of(value) else []
    if name == "parameter":
        return [f"{parameter}={_list(values)}" for parameter, values in _pairs(name, value)]
    if name == "per_algorithm":
        return [text for algorithm, own in _pairs(name, value) for text in _own_lists(algorithm, own)]
    return [_list(value)]


def _own_lists(algorithms: object, options: object) -> list[str]:
    def option(keyword: str) -> str:
        return RENAMED.get(keyword, keyword).replace("_", "-")

    pairs = _pairs("per_algorithm", options)
    return [f"{_list(algorithms)}:{option(keyword)}={_list(values)}" for keyword, values in pairs]


def _place_rule(rule: Any, folder: Path, place: int) -> str:
    if is_code(rule):
        name = f"rule-{place}.cs"
        (folder / name).write_text(rule, encoding="utf-8")
        return name
    if not is_path(rule):
        raise InputError(f"A rule is C# source text or its path, and not a {type(rule).__name__}.")
    return absolute(rule)


def _pairs(keyword: str, value: object) -> Iterable[tuple[Any, Any]]:
    if not isinstance(value, Mapping):
        raise InputError(f"{keyword} takes a dict, not {value!r}.")
    return value.items()


def _names(value: Any) -> str:
    """None, or no name at all, says that there is no such column."""
    is_denied = value is None or (isinstance(value, str) and value == "")
    return "" if is_denied else ",".join(map(quoted, items_of(value)))


def _list(value: Any) -> str:
    return ",".join(map(_text, items_of(value)))


def _text(value: Any) -> str:
    """A float is written with all its bits."""
    is_fraction = isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral)
    return repr(float(value)) if is_fraction else str(value)
