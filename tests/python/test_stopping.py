"""Refusals, progress and interrupts."""

import pickle
import signal
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest

import rgtd

ENDLESS = "'random', runs=16, steps=10**10, step_size=0.001, c=1, threads=1"


@pytest.mark.parametrize(
    ("call", "code", "message"),
    [
        (lambda: rgtd.solve("absent.csv", gamma=1), "RGTD903", "absent.csv: there is no such file"),
        (lambda: rgtd.run("bard"), "RGTD901", "neither a file nor a built-in"),
        (lambda: rgtd.run("toy", rnus=3), "RGTD901", "no keyword 'rnus'"),
        (lambda: rgtd.run("toy", algorithm=[]), "RGTD901", "algorithm is empty"),
        (lambda: rgtd.run("toy", rule=len), "RGTD901", "C# source"),
        (lambda: rgtd.run("toy", executor=[]), "RGTD901", "get_executor"),
        (lambda: rgtd.solve("toy", target_policy=len), "RGTD901", "not a function"),
        (lambda: rgtd.run("toy", help=True), "RGTD901", "no keyword 'help'"),
        (lambda: rgtd.run("toy", algorithm="--help"), "RGTD901", "--help"),
        (lambda: rgtd.run("toy", algorithm="a\0"), "RGTD901", "cannot be passed on"),
        (lambda: rgtd.run("toy", rule="class {\n"), "RGTD902", "do not compile"),
        (lambda: rgtd.solve({"gamma": 0.5, "transitions": [[2]], "rewards": [1]}), "RGTD902", "not a probability"),
        (lambda: rgtd.solve([1, 2], gamma=1), "RGTD901", "not list"),
        (lambda: rgtd.solve({"obs": [[1], [1, 2]], "reward": [1, 1]}, gamma=1), "RGTD902", r"'obs'.*row 1"),
    ],
)
def test_a_refusal_has_a_code(call, code, message):
    with pytest.raises(rgtd.InputError, match=message) as refusal:
        call()
    assert pickle.loads(pickle.dumps(refusal.value)).code == code


def test_the_suggested_mapping_can_be_passed_back(samples):
    log = pd.read_csv(samples / "machines/log.csv")
    with pytest.raises(rgtd.InputError, match="columns={'episode': 'machine'") as refusal:
        rgtd.solve(log, gamma=0.95)
    policy = samples / "machines/new-policy.csv"
    assert rgtd.solve(log, gamma=0.95, columns=refusal.value.columns, target_policy=policy).trusted


def test_a_refusal_spells_its_options_as_keywords():
    log = pd.DataFrame(dict(episode=[0] * 3 + [1] * 3, state=["a", "b", "c"] * 2, reward=1.0))
    with pytest.raises(rgtd.InputError, match="episode_end='terminated'") as refusal:
        rgtd.solve(log, gamma=0.5)
    assert "--" not in str(refusal.value)


def test_the_command_is_the_tool():
    refused = subprocess.run([sys.executable, "-m", "rgtd", "run", "bard"], capture_output=True, text=True)
    assert refused.returncode == 2
    assert refused.stderr.startswith("error: 'bard'")


def start_and_await_progress(call):
    program = f"import rgtd, concurrent.futures as futures; {call}"
    caller = subprocess.Popen([sys.executable, "-c", program], stderr=subprocess.PIPE, text=True)
    assert "done" in caller.stderr.readline()
    tools = psutil.Process(caller.pid).children(recursive=True)
    assert tools
    return caller, tools


def have_ended(processes):
    def is_running(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 30
    while any(map(is_running, processes)) and time.monotonic() < deadline:
        time.sleep(0.05)

    survivors = list(filter(is_running, processes))
    for process in survivors:
        process.kill()
    return not survivors


@pytest.mark.parametrize("executor", ["None", "futures.ThreadPoolExecutor(1)", "futures.ProcessPoolExecutor(1)"])
def test_an_interrupt_stops_the_tool_and_leaves_no_files(executor, scratch, tmp_path):
    caller, tools = start_and_await_progress(f"rgtd.run({ENDLESS}, out='report', executor={executor})")
    caller.send_signal(signal.SIGINT)

    assert have_ended(tools)
    assert "KeyboardInterrupt" in caller.communicate(timeout=30)[1]
    assert [*scratch.iterdir(), *tmp_path.iterdir()] == []


def test_a_killed_caller_and_tool_leave_no_copy_of_the_log(monkeypatch, tmp_path):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    log = "{'phi_0': [1.0] * 1000, 'next_phi_0': [1.0] * 1000, 'reward': [1.0] * 1000}"
    caller, tools = start_and_await_progress(f"rgtd.learn({log}, gamma=0.5, step_size=0.01, epochs=10**8)")
    for process in [*tools, caller]:
        process.kill()
    caller.communicate()
    assert have_ended(tools)
    assert [path for path in tmp_path.glob("rgtd-*/*") if not path.is_symlink()] == []


def test_the_tool_does_not_outlive_a_killed_caller(monkeypatch, tmp_path):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    caller, tools = start_and_await_progress(f"rgtd.run({ENDLESS})")
    caller.kill()
    caller.communicate()
    assert have_ended(tools)
