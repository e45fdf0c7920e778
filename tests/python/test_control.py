"""Control, simulators, kept fields and the closed forms."""

from concurrent.futures import ThreadPoolExecutor

import gymnasium
import numpy as np
import pytest

import rgtd

pytestmark = pytest.mark.filterwarnings("ignore::rgtd.RgtdWarning")

# Action 1 pays 1 and ends the episode, as action 0 does for nothing.
BANDIT = """
[GtdProblem(Features = 3, Active = 1, Actions = 2, Discount = 1)]
static partial class Bandit
{
    static void Encode(in int state, Span<int> active) => active[0] = 2;
    static int Start(Random random) => 0;
    static Outcome<int> Step(in int state, int action, Random random) => new(0, action, Terminated: true);
}
"""


def test_kept_weights_follow_from_the_returns():
    sweep = rgtd.run(BANDIT, algorithm="td", epsilon=0.5, step_size=[0.25, 0.5], episodes=20, runs=1, keep="theta")
    assert sweep.kept["theta"].shape == (2, 1, 20, 6)
    assert list(sweep.kept["_steps"]) == list(range(1, 21))
    for place, step_size in enumerate(sweep.results.stepSize):
        returns = sweep.curves.query("metric == 'return' and step_size == @step_size")["mean"].to_numpy()
        assert 0 < returns.sum() < 20
        np.testing.assert_allclose(sweep.kept["theta"][place, 0, :, 5], 1 - (1 - step_size) ** returns.cumsum())
    assert sweep.best.policy[0] == {"0": 1}
    assert "backup=expected" in repr(sweep)


def test_an_executor_keeps_the_same_fields_of_a_file(tmp_path):
    (tmp_path / "Bandit.cs").write_text(BANDIT)
    options = {"algorithm": ["td", "tdrc"], "step_size": 0.1, "episodes": 9, "runs": 3, "keep": ["theta", "h"]}
    alone = rgtd.run(tmp_path / "Bandit.cs", **options)
    with ThreadPoolExecutor(2) as pool:
        spread = rgtd.run(tmp_path / "Bandit.cs", executor=pool, shards=2, **options)
    assert np.isnan(alone.kept["h"][0]).all() and alone.kept["h"][1].any()
    for name in ("theta", "h"):
        np.testing.assert_array_equal(alone.kept[name], spread.kept[name])
    assert alone.curves.equals(spread.curves)


def test_bairds_curve_is_there_without_a_report():
    sweep = rgtd.run("baird", algorithm="td", step_size=0.01, runs=2)
    errors = sweep.curves.query("metric == 'valueError'")["mean"]
    assert sweep.results.diverged[0] == 2
    assert errors.is_monotonic_increasing and errors.iloc[-1] > 100 * errors.iloc[0]
    with pytest.raises(AttributeError, match="keep="):
        _ = sweep.kept


def test_control_takes_an_environments_time_limit():
    environment = gymnasium.make("CliffWalking-v1", max_episode_steps=7)
    sweep = rgtd.run(environment, gamma=1, algorithm="td", backup="greedy", step_size=0.5, episodes=5, runs=2)

    # The goal is 13 steps away.
    assert sweep.results["average.length.mean"][0] == 7


def test_the_theory_of_a_problem_is_that_of_its_matrices():
    moves = np.array([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])
    features = np.array([[1.0, 0], [1, 2], [0, 3]])
    rewards = np.array([1.0, 0, 2])
    theory = rgtd.solve({"gamma": 0.9, "transitions": moves, "features": features, "rewards": rewards}).theory

    # The chain visits its states equally often.
    interaction = features.T @ (0.9 * moves - np.eye(3)) @ features / 3
    np.testing.assert_allclose(theory.M, interaction)
    np.testing.assert_allclose(theory.B, features.T @ features / 3)
    np.testing.assert_allclose(theory.b, features.T @ rewards / 3)
    np.testing.assert_allclose(theory.limit, np.linalg.solve(-interaction, theory.b))
    np.testing.assert_allclose(theory.fixed_points.set_index("algorithm").theta["td"], theory.limit)
    assert theory.null_space.shape == (2, 0)


def test_the_theory_of_a_log_is_in_its_own_features():
    random = np.random.default_rng(0)
    here, there, rewards = 50 * random.random((200, 2)), 50 * random.random((200, 2)), random.random(200)
    theory = rgtd.solve({"phi": here, "next_phi": there, "reward": rewards}, gamma=0.5, no_intercept=True).theory
    np.testing.assert_allclose(theory.M, here.T @ (0.5 * there - here) / 200)
    np.testing.assert_allclose(theory.b, here.T @ rewards / 200)


def test_the_toy_example_has_a_null_space_and_bounds():
    theory = rgtd.solve("toy").theory
    np.testing.assert_allclose(abs(theory.null_space), np.full((2, 1), 0.5**0.5))
    assert list(theory.bounds["name"]) == ["shrinkage", "distance", "prediction"]
    assert (theory.bounds.error <= theory.bounds.bound + 1e-12).all()
