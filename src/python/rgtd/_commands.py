"""The four functions. They write their input, run the tool and read its JSON, and compute nothing."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, TypeAlias

from ._advice import in_python
from ._candidates import place_candidates
from ._cluster import Cluster
from ._errors import InputError, warn
from ._kinds import absolute, collected, is_code, is_path
from ._logs import write_log
from ._problems import is_problem, place_problem, time_limit_of
from ._progress import Progress
from ._results import Learning, Ranking, Sweep, Value
from ._tool import LOG, Reply, call, log_file, workspace
from ._words import items_of, words_of

FilePath: TypeAlias = str | os.PathLike[str]
Columns: TypeAlias = Mapping[str, Any]
Policy: TypeAlias = Callable[[Any], Any]


def rank(
    log: Any,
    *,
    gamma: float,
    candidates: str | Policy | Sequence[str | Policy] | Mapping[str, Any],
    columns: Columns | None = None,
    progress: bool = True,
    **options: Any,
) -> Ranking:
    """Ranks candidate policies from a log's raw columns, and says which to choose.

    Args:
        log: A pandas or Polars frame, a dict of arrays, or a path.
        gamma: The discount, from 0 to 1.
        candidates: Names of columns or of actions, or functions of the log. A function gives each row's action, or a
            frame with each action's probability. In a dict, a name has a function, a policy table, the action that it
            always takes, or None for its columns.
        columns: The columns that have a role, as in {"reward": "profit"}.
        progress: Whether long work shows how far it is.
        **options: Those of `rgtd rank`, such as ignore=["id"] or out="choice".
    """
    log = collected(log)
    ignore = options.pop("ignore", None)
    ignored = [] if ignore is None else [str(name) for name in items_of(ignore)]
    with workspace() as folder, log_file(folder) as file, Progress(progress) as line:
        placed = place_candidates(candidates, log, folder)
        words = words_of(options | {"gamma": gamma, "columns": columns, "ignore": ignored}, folder)
        words.append(f"--candidate={','.join(placed.items)}")
        if is_path(log):
            reply = call(["rank", _path_of(log), *words], folder, line.show)
        else:
            write_log(log, file, placed.columns, set(ignored))
            reply = call(["rank", LOG, *words], folder, line.show, file)
    _warn(reply)
    return Ranking(reply.json)


def solve(
    source: Any, *, gamma: float | None = None, columns: Columns | None = None, progress: bool = True, **options: Any
) -> Value:
    """Works out a policy's value from a log or a problem, and says whether it can be trusted.

    Args:
        source: A log as for `rank`, or a problem as for `run`.
        gamma: The discount, from 0 to 1. A log needs it.
        columns: The columns that have a role, as in {"reward": "profit", "phi": ["age", "load"]}.
        progress: Whether long work shows how far it is.
        **options: Those of `rgtd solve`. A table, such as target_policy, may be a path, an array, a frame or a dict.
    """
    if gamma == 1 and options.get("horizon") is None:
        options["horizon"] = time_limit_of(source)
    reply = _call("solve", source, options | {"gamma": gamma, "columns": columns}, progress)
    _warn(reply)
    return Value(reply.json)


def learn(
    log: Any, *, gamma: float | None = None, columns: Columns | None = None, progress: bool = True, **options: Any
) -> Learning:
    """Runs learning rules over a log, step by step.

    Args:
        log: A pandas or Polars frame, a dict of arrays, or a path.
        gamma: The discount, from 0 to 1. It is needed unless a model is resumed.
        columns: The columns that have a role, as in {"reward": "profit"}.
        progress: Whether long work shows how far it is.
        **options: Those of `rgtd learn`, such as algorithm=["td", "tdc"], trace_decay=0.9 or save="model.json".
    """
    reply = _call("learn", log, options | {"gamma": gamma, "columns": columns}, progress)
    _warn(reply)
    return Learning(reply.json)


def run(
    problem: Any,
    *,
    executor: Executor | None = None,
    shards: int | None = None,
    folder: FilePath | None = None,
    out: FilePath | None = None,
    threads: int | None = None,
    progress: bool = True,
    **options: Any,
) -> Sweep:
    """Simulates many runs of many settings, and says which won.

    Args:
        problem: A built-in's name, a path, the C# of a [GtdProblem], a dict with the keys of a problem file and
            arrays as its values, or a Gymnasium environment or its P.
        executor: Spreads the sweep over its workers, which need only this package. The result is the same to the bit.
        shards: The number of tasks for the executor. The default is up to 64.
        folder: Keeps the executor's finished shards, so that the same call goes on after a crash.
        out: A folder for the report.
        threads: The most threads to use. The default is one for each core, or one for each task of an executor.
        progress: Whether long work shows how far it is.
        **options: Those of `rgtd run`, such as algorithm=["td", "tdc"], backup="greedy", keep="theta"
            or rule="Mine.cs".
    """
    if executor is None and (shards is not None or folder is not None):
        raise InputError("shards and folder need an executor.")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError("executor must be a concurrent.futures.Executor, such as Dask's client.get_executor().")

    limit = time_limit_of(problem)
    if options.get("backup") is not None or options.get("epsilon") is not None:
        options.setdefault("time_limit", limit)
    elif limit and options.get("gamma") == 1:
        cause = f"At gamma=1 the time limit of {limit} steps changes the values, and a learner cannot see it"
        raise InputError(f"{cause}. Lower gamma, or give env.unwrapped for the values without a limit.")

    with workspace() as scratch, Progress(progress) as line:
        problem = collected(problem)
        source = _path_of(problem) if is_path(problem) and not is_code(problem) else place_problem(problem, scratch)
        sweep = [source, *words_of(options, scratch)]
        tables = scratch if out is None else Path(absolute(out))
        output = [f"--tables={tables}"] if out is None else words_of({"out": out}, scratch)
        if executor is None:
            reply = call(["run", *sweep, *output, *words_of({"threads": threads}, scratch)], scratch, line.show)
        else:
            cluster = Cluster(executor, shards, threads or 1, None if folder is None else Path(absolute(folder)))
            reply = cluster.run(sweep, output, scratch, line)
        result = Sweep(reply.json, tables)
    _warn(reply)
    return result


def _call(command: str, source: Any, options: dict[str, Any], progress: bool) -> Reply:
    source = collected(source)
    with workspace() as folder, log_file(folder) as file, Progress(progress) as line:
        words = words_of(options, folder)
        if is_path(source) or is_problem(source):
            path = _path_of(source) if is_path(source) else place_problem(source, folder)
            return call([command, path, *words], folder, line.show)
        write_log(source, file, added={}, ignored=set())
        return call([command, LOG, *words], folder, line.show, file)


def _path_of(source: FilePath) -> str:
    """A plain word that names no file may be a built-in problem. The tool runs elsewhere, so any other is absolute."""
    is_word = isinstance(source, str) and re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9-]*", source) is not None
    return str(source) if is_word and not os.path.isfile(source) and not _has_parts(source) else absolute(source)


def _has_parts(source: FilePath) -> bool:
    """A folder may be a log. One with a report is more likely named after the built-in that it reports on."""
    return os.path.isdir(source) and not any(Path(source, name).exists() for name in ("report.html", "job.json"))


def _warn(reply: Reply) -> None:
    coded = zip(reply.json.get("warnings", []), reply.json.get("warningCodes", []), strict=True)
    for message, code in coded:
        warn(in_python(message), code)
    for note in reply.notes:
        warn(note)
