"""from_python.py [COMMAND...]: times the installed package, beside another build of the tool that COMMAND starts."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl

import rgtd

SAMPLE = Path(__file__).parents[1] / "samples" / "random-walk.csv"


def compare(rounds: int, contenders: dict[str, Callable[[], object]]) -> None:
    """They take turns, and each is set against the first of its own round."""
    seconds: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, work in contenders.items():
            start = time.perf_counter()
            work()
            seconds[name].append(time.perf_counter() - start)

    first = next(iter(seconds.values()))
    for name, own in seconds.items():
        ratio = statistics.median(mine / theirs for mine, theirs in zip(own, first, strict=True))
        print(f"{name:32}{statistics.median(own):7.3f} s {ratio:6.2f}")
    print()


def small_log(other_tool: list[str]) -> None:
    frame = pd.read_csv(SAMPLE)
    command = [*other_tool, "solve", str(SAMPLE), "--gamma", "1", "--json"]
    ours = {
        "rgtd.solve(path)": lambda: rgtd.solve(SAMPLE, gamma=1),
        "rgtd.solve(frame)": lambda: rgtd.solve(frame, gamma=1),
    }
    other = {"the other tool": lambda: subprocess.run(command, capture_output=True, check=True)}
    compare(31, (other if other_tool else {}) | ours)


def large_frame(rows: int = 1_000_000, features: int = 10) -> pd.DataFrame:
    random = np.random.default_rng(0)
    phi = random.random((rows + 1, features))
    step = np.arange(rows)
    columns = dict(episode=step // 50, reward=random.random(rows), terminated=step % 50 == 49, rho=np.ones(rows))
    columns |= {f"phi_{i}": phi[:-1, i] for i in range(features)}
    return pd.DataFrame(columns | {f"next_phi_{i}": phi[1:, i] for i in range(features)})


def large_log(folder: Path) -> None:
    frame = large_frame()
    sources = {"Parquet file": folder / "log.parquet", "CSV file": folder / "log.csv", ".npz file": folder / "log.npz"}
    as_polars = pl.from_pandas(frame)
    as_polars.write_parquet(folder / "log.parquet")
    as_polars.write_csv(folder / "log.csv")
    np.savez(folder / "log.npz", **frame)

    def solving(source: object) -> Callable[[], object]:
        return lambda: rgtd.solve(source, gamma=0.9, progress=False)

    frames = {"pandas frame": frame, "Polars frame": as_polars}
    compare(5, {name: solving(source) for name, source in (sources | frames).items()})


if __name__ == "__main__":
    small_log(sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        large_log(Path(scratch))
