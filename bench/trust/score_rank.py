#!/usr/bin/env python3
"""score_rank.py TOOL [LOGS] [TASK...]: how `rgtd rank` does, with its defaults, against known values.

A task is one of candidates.py, or family-N for the Nth of family.py.

Sizes are shares of the spread: the best less the worst true value among the candidates that the log covers.
  error      the root mean squared error of those candidates
  regret     what choosing the best trusted candidate loses (all of the spread if none is trusted)
  reach      the median half width of a trusted interval
  trusted    the share of the covered candidates that is trusted
  misled     the share of all candidates that is trusted, with an interval that misses
  missed     the share whose interval misses, trusted or not
  reckless   the share of the uncovered candidates that is trusted
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import family
import pandas as pd
from candidates import TASKS, Task

TRUTHS = Path(__file__).resolve().parent / "candidates.csv"


def score(tool: str, task: Task, seeds: Iterable[int]) -> dict[str, float]:
    truths = pd.read_csv(TRUTHS) if task.name in TASKS else task.truth(10_000)
    truth, rows = truths.query("task == @task.name").set_index("policy"), []
    with tempfile.TemporaryDirectory() as folder:
        command = [
            tool,
            "rank",
            f"{folder}/log.csv",
            "--gamma",
            str(task.gamma),
            "--candidate",
            ",".join(task.candidates),
            "--json",
        ]
        for seed in seeds:
            task.log(seed).to_csv(f"{folder}/log.csv", index=False)
            start = time.perf_counter()
            found = json.loads(
                subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, check=True).stdout
            )
            rows += [entry | dict(seed=seed, seconds=time.perf_counter() - start) for entry in found["candidates"]]
    table = pd.DataFrame(rows).astype(dict(estimate=float, low=float, high=float)).join(truth, on="name")
    covered, trusted = table[~table.name.isin(task.uncovered)], table[table.trusted]
    spread = covered.value.max() - covered.value.min()
    chosen = (
        trusted.sort_values("estimate")
        .groupby("seed")
        .value.last()
        .reindex(table.seed.unique())
        .fillna(covered.value.min())
    )
    missed = (table.high < table.value - 2 * table.error) | (table.low > table.value + 2 * table.error)
    return dict(
        error=((covered.estimate - covered.value) ** 2).mean(skipna=False) ** 0.5 / spread,
        regret=(covered.value.max() - chosen).clip(lower=0).mean() / spread,
        reach=((trusted.high - trusted.low) / 2).median() / spread,
        trusted=covered.trusted.mean(),
        misled=(missed & table.trusted).mean(),
        missed=missed.mean(),
        reckless=trusted.name.isin(task.uncovered).sum() / max(1, len(table) - len(covered)),
        seconds=table.seconds.median(),
    )


if __name__ == "__main__":
    logs = int(sys.argv[2]) if len(sys.argv) > 2 else 20
    for name in sys.argv[3:] or TASKS:
        task = TASKS.get(name) or family.task(int(name.removeprefix("family-")))
        figures = score(sys.argv[1], task, range(logs))
        print(f"{name:13}" + "".join(f"{key} {value:<7.2f}" for key, value in figures.items()), flush=True)
