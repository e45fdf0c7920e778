"""Sweeps on executors, against the same sweep on one machine."""

import multiprocessing
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster

import rgtd

pytestmark = pytest.mark.filterwarnings("ignore::rgtd.RgtdWarning")

SWEEP = dict(algorithm=["td", "tdc"], step_size=[0.01, 0.1], runs=8, steps=500)


class Counting(ThreadPoolExecutor):
    """Counts its tasks, and does something before the first."""

    def __init__(self, before=lambda: None):
        super().__init__(2)
        self.tasks = 0
        self.before = before

    def submit(self, *arguments):
        if self.tasks == 0:
            self.before()
        self.tasks += 1
        return super().submit(*arguments)


def test_a_process_pool_gives_the_same_result_and_report():
    whole = rgtd.run("collision", out="whole", **SWEEP)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert rgtd.run("collision", executor=pool, out="spread", **SWEEP).json == whole.json
    assert Path("spread/report.html").read_bytes() == Path("whole/report.html").read_bytes()


def test_one_run_of_many_settings_spreads():
    sweep = dict(algorithm=["td", "gtd2"], step_size=2.0 ** -np.arange(2, 18), runs=1, steps=500)
    with Counting() as pool:
        assert rgtd.run("random", executor=pool, **sweep).json == rgtd.run("random", **sweep).json
    assert pool.tasks == 4


def test_the_problem_and_the_rule_travel_with_the_tasks(samples):
    shutil.copytree(samples, "own")
    sweep = dict(rule="own/rules/TdcRidge.cs", step_size=[0.01, 0.1], runs=3, steps=200)
    features = {"good": [1, 0], "worn": [1, 1], "failing": [1, 2], "broken": [1, 3]}
    tables = dict(gamma=0.9, target_policy="own/machines/new-policy.csv", features=features)
    whole = rgtd.run("own/machines/model.csv", **sweep, **tables)

    with Counting(before=lambda: shutil.rmtree("own")) as pool:
        assert rgtd.run("own/machines/model.csv", executor=pool, shards=2, **sweep, **tables).json == whole.json
    assert "freshScore" in whole.json["best"][0]


def test_finished_shards_survive_a_crash_of_the_caller(monkeypatch, tmp_path):
    program = f"""
import concurrent.futures, glob, os, rgtd, time
class Crashing(concurrent.futures.ThreadPoolExecutor):
    def submit(self, work, task):
        return super().submit(work if task.index <= 2 else crash, task)
def crash(task):
    while len(glob.glob("kept/shard-*")) < 2:
        time.sleep(0.01)
    os._exit(9)
rgtd.run("collision", executor=Crashing(1), folder="kept", **{SWEEP})
"""
    with monkeypatch.context() as changed:
        changed.setenv("TMPDIR", str(tmp_path))
        assert subprocess.run([sys.executable, "-c", program], timeout=120).returncode == 9
    Path("kept/shard-2-of-4.json").write_text('{"format": "rgtd-sh')

    with Counting() as pool:
        assert rgtd.run("collision", executor=pool, folder="kept", **SWEEP).json == rgtd.run("collision", **SWEEP).json
        assert pool.tasks == 3
        with pytest.raises(rgtd.InputError, match="another sweep"):
            rgtd.run("collision", executor=pool, folder="kept", seed=1, **SWEEP)
        with pytest.raises(rgtd.InputError, match="begun with shards=4"):
            rgtd.run("collision", executor=pool, folder="kept", shards=3, **SWEEP)


def test_a_bad_sweep_is_refused_before_any_task():
    with Counting() as pool, pytest.raises(rgtd.InputError, match="nonesuch"):
        rgtd.run("toy", executor=pool, algorithm="nonesuch")
    assert pool.tasks == 0


def test_a_folder_that_cannot_take_the_report_is_refused_before_any_task():
    Path("runs.csv").write_text("mine")
    with Counting() as pool, pytest.raises(rgtd.InputError, match="runs.csv is not from a report"):
        rgtd.run("toy", executor=pool, out=".", **SWEEP)
    assert pool.tasks == 0
    assert Path("runs.csv").read_text() == "mine"


def test_what_only_looks_like_an_executor_is_sent_nothing():
    class Lookalike:
        def submit(self, *arguments):
            pytest.fail("It was sent a task.")

    with pytest.raises(rgtd.InputError, match="concurrent.futures.Executor"):
        rgtd.run("toy", executor=Lookalike())


def kill_when_busy(worker, killed):
    deadline = time.monotonic() + 60
    while not worker.children() and time.monotonic() < deadline:
        time.sleep(0.005)
    killed.extend(worker.children())
    worker.kill()


def test_dask_gives_the_same_result_though_a_worker_is_killed(monkeypatch, tmp_path):
    sweep = SWEEP | dict(steps=100_000)
    whole = rgtd.run("collision", **sweep)

    # The worker that is killed cannot remove its folder.
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    local = dict(host="127.0.0.1", dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0")
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        victim = psutil.Process(cluster.workers[0].pid)
        killed = []
        killer = threading.Thread(target=kill_when_busy, args=(victim, killed))
        killer.start()
        spread = rgtd.run("collision", executor=client.get_executor(), shards=6, **sweep)
        killer.join()

    assert len(killed) == 1
    assert spread.json == whole.json
