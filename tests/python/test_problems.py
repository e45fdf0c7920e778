import gymnasium
import numpy as np
import pandas as pd
import pytest

import rgtd

pytestmark = pytest.mark.filterwarnings("ignore::rgtd.RgtdWarning")


@pytest.fixture
def problem():
    random = np.random.default_rng(0)
    return dict(
        gamma=0.9,
        transitions=random.dirichlet(np.ones(4), (4, 2)),
        rewards=random.random((4, 2)),
        target=random.dirichlet(np.ones(2), 4),
        behavior="uniform",
        features=np.asfortranarray(random.random((4, 3))),
        start=np.full(4, 0.25),
    )


def test_arrays_have_the_values_of_their_bellman_equation(problem):
    chain = np.einsum("sa,sat->st", problem["target"], problem["transitions"])
    expected = np.linalg.solve(np.eye(4) - 0.9 * chain, (problem["target"] * problem["rewards"]).sum(1))
    assert rgtd.solve(problem).json["values"] == pytest.approx(expected, rel=1e-10)


def test_each_target_has_its_own_value(problem):
    constant = [dict(name=name, rewards=np.full((4, 2), size)) for name, size in [("one", 1.0), ("two", 2.0)]]
    targets = rgtd.solve(problem | {"targets": constant, "target": None, "features": "tabular"}).targets
    assert [targets[name].true_value for name in ("one", "two")] == pytest.approx([10, 20])


def test_gymnasium_gives_the_known_value_of_frozen_lake():
    lake = gymnasium.make("FrozenLake-v1")
    assert rgtd.solve(lake, gamma=0.99).true_value == pytest.approx(0.0123561373)

    bare = rgtd.solve(lake.unwrapped.P, gamma=0.99)
    assert bare.json["values"][0] == pytest.approx(0.0123561373)
    assert np.isnan([bare.estimate, bare.true_value]).all() and not bare.trusted
    assert "startValue" not in rgtd.run(lake.unwrapped.P, gamma=0.99, runs=1, steps=10).json["results"][0]


class TimeLimit(gymnasium.Wrapper):
    """A user's own wrapper, which only has a harmless one's name."""


@pytest.mark.parametrize(
    "wrap",
    [
        lambda env: gymnasium.wrappers.ClipReward(env, -1, 1),
        lambda env: gymnasium.wrappers.RecordEpisodeStatistics(gymnasium.wrappers.StickyAction(env, 0.25)),
        TimeLimit,
    ],
)
@pytest.mark.parametrize("command", [rgtd.solve, rgtd.run])
def test_a_wrapper_that_may_change_the_problem_is_refused(wrap, command):
    with pytest.raises(rgtd.InputError, match=r"The wrapper (ClipReward|StickyAction|TimeLimit) .*env\.unwrapped"):
        command(wrap(gymnasium.make("FrozenLake-v1")), gamma=0.9)


def test_at_gamma_one_the_value_ends_at_the_time_limit():
    cliff = gymnasium.wrappers.RecordEpisodeStatistics(gymnasium.make("CliffWalking-v1", max_episode_steps=50))
    always_up = np.zeros(48, int)
    value = rgtd.solve(cliff, gamma=1, target_policy=always_up, behavior_policy=np.full((48, 4), 0.25))
    assert (value.estimate, value.trusted) == (-50, True)
    assert "first 50 steps" in repr(value)
    with pytest.raises(rgtd.InputError, match="time limit of 50 steps"):
        rgtd.run(cliff, gamma=1)


def test_an_environment_whose_goal_has_moves_keeps_its_start():
    up, right, down = 0, 1, 2
    along_the_edge = np.array([down] * 24 + [right] * 11 + [down] + [up] * 12)
    value = rgtd.solve(gymnasium.make("CliffWalking-v1"), gamma=0.9, target_policy=along_the_edge)
    assert value.true_value == pytest.approx(-(1 - 0.9**13) / 0.1)


def test_an_edge_list_may_be_a_frame(samples):
    path = samples / "machines/model.csv"
    assert rgtd.solve(pd.read_csv(path), gamma=0.95).json["values"] == rgtd.solve(path, gamma=0.95).json["values"]


def test_a_sweep_has_a_row_for_each_setting_and_its_curves(problem):
    sizes = np.array([0.1, 1 / 3], dtype=np.float32)
    own = {"tdc": {"step_ratio": [1, 2], "trace_decay": 0}}
    sweep = rgtd.run(problem, algorithm=["td", "tdc"], step_size=sizes, per_algorithm=own, runs=3, steps=100, out="out")

    assert list(sweep.results.algorithm) == ["td"] * 2 + ["tdc"] * 4
    assert set(sweep.results.stepSize) == set(sizes.tolist())
    assert sweep.best["score.mean"][0] == sweep.results["average.valueError.mean"].min()
    assert len(sweep.runs.query("metric == 'valueError'")) == 6 * 3
    assert sweep.curves.step.max() == 100
    assert sweep._repr_html_().count("<circle") == 2


def test_a_rule_may_be_a_file_or_its_text(samples):
    path = samples / "rules/TdcRidge.cs"
    of_file = rgtd.run("baird", rule=path, runs=2, steps=100)
    assert rgtd.run("baird", rule=path.read_text(), runs=2, steps=100).json["results"] == of_file.json["results"]
    assert of_file.best.algorithm[0] == "tdc-ridge"


def test_a_sweep_that_diverges_is_a_result_with_a_warning():
    with pytest.warns(rgtd.RgtdWarning) as caught:
        sweep = rgtd.run("baird", algorithm="td", step_size=0.5, runs=2, steps=2000)
    assert list(sweep.results.diverged) == [2]
    assert [(str(each.message), each.message.code) for each in caught] == list(
        zip(sweep.warnings, sweep.warning_codes, strict=True)
    )
    assert any("diverged" in warning for warning in sweep.warnings)
    assert caught[0].filename == __file__
    assert "diverged" in repr(sweep) and "diverged" in sweep._repr_html_()


def test_a_report_does_not_hide_the_built_in_that_it_is_named_after():
    first = rgtd.run("toy", runs=1, steps=10, out="toy")
    assert rgtd.run("toy", runs=1, steps=10).json == first.json


def test_a_result_keeps_its_own_runs_when_another_takes_its_folder():
    first = rgtd.run("toy", algorithm="gtd2", runs=2, steps=10, out="report")
    rgtd.run("toy", algorithm="tdc", runs=3, steps=10, out="report")
    assert set(first.runs.algorithm) == set(first.curves.algorithm) == {"gtd2"}


def test_paths_may_begin_at_home(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert len(rgtd.run("toy", runs=1, steps=10, out="~/report").runs) == 4
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
    assert (tmp_path / "home/report/report.html").exists()
