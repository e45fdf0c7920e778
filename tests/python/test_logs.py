"""A log in memory gives what the same log gives as a file."""

import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest

import rgtd

MACHINES = dict(
    episode="machine",
    time="week",
    state="condition",
    action="decision",
    behavior_prob="chance",
    reward="profit",
    terminated="broke",
)


@pytest.fixture
def walk(samples):
    return pd.read_csv(samples / "random-walk.csv", float_precision="round_trip")


def as_arrays(frame):
    return {name: frame[name].to_numpy() for name in frame}


def with_lists(frame):
    listed = frame.loc[:, ~frame.columns.str.contains("phi")]
    return listed.assign(**{stem: list(frame.filter(regex=f"^{stem}").to_numpy()) for stem in ("phi", "next_phi")})


KINDS = {
    "pandas": lambda frame: frame,
    "polars": pl.from_pandas,
    "lazy": lambda frame: pl.from_pandas(frame).lazy(),
    "arrays": as_arrays,
    "plain lists": lambda frame: frame.to_dict("list"),
    "records": lambda frame: frame.to_records(index=False),
    "nullable": lambda frame: frame.convert_dtypes(),
    "arrow": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "objects": lambda frame: frame.astype(object),
}


@pytest.mark.parametrize("kind", [*KINDS.values(), with_lists, lambda frame: frame.set_index("episode")])
def test_numbers_give_the_result_of_the_file(kind, walk, samples):
    of_file = rgtd.solve(samples / "random-walk.csv", gamma=1)
    in_memory = rgtd.solve(kind(walk), gamma=1)
    assert in_memory.json["startValue"] == of_file.json["startValue"]
    assert in_memory.weights == of_file.weights


@pytest.mark.parametrize("kind", [*KINDS.values(), lambda frame: frame.astype({"condition": "category"})])
def test_text_gives_the_result_of_the_file(kind, samples):
    options = dict(gamma=0.95, columns=MACHINES, target_policy=samples / "machines/new-policy.csv")
    of_file = rgtd.solve(samples / "machines/log.csv", **options)
    in_memory = rgtd.solve(kind(pd.read_csv(samples / "machines/log.csv")), **options)
    assert (in_memory.estimate, in_memory.states) == (of_file.estimate, ["failing", "good", "worn"])


def test_the_solution_is_that_of_least_squares(walk):
    phi = walk.filter(regex="^phi").to_numpy()
    onward = walk.filter(regex="^next_phi").to_numpy() * (1 - walk[["terminated"]].to_numpy())
    weighted = phi.T * (walk.target_prob / walk.behavior_prob).to_numpy()
    expected = np.linalg.solve(weighted @ (phi - 0.9 * onward), weighted @ walk.reward)
    assert rgtd.solve(walk, gamma=0.9).json["limit"] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, dict])
@pytest.mark.parametrize("reward", [np.float64(0.1) + 0.2, np.float32(0.1), np.float64(2**-600) / 3])
def test_a_float_keeps_its_bits(frame, reward):
    log = frame(dict(phi_0=np.ones(1), next_phi_0=np.zeros(1), reward=np.array([reward]), rho=np.ones(1)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        learned = rgtd.learn(log, gamma=0.5, algorithm="td", step_size=1)
    assert learned.weights == [[float(reward)]]


NAMES = [
    ("--help", "a,b", "x=y"),
    ("$(touch hacked)", "`id`; |", "@file"),
    (' "quoted" ', "line\nbreak", "1..3"),
    ("€", "%", "温度 🙂"),
    ("../up.npy", "back\\slash", "nul\0"),
    ("-h", "--json", "a.b"),
]


@pytest.mark.parametrize("kind", ["pandas", "polars"])
@pytest.mark.parametrize(("reward", "first", "second"), NAMES)
def test_any_column_name_survives(kind, reward, first, second, walk, tmp_path):
    log = walk.rename(columns={"reward": reward, "phi_0": first, "next_phi_0": second})
    features = {stem: [f"{stem}_{i}" for i in range(1, 5)] for stem in ("phi", "next_phi")}
    columns = {"reward": reward, "phi": [first, *features["phi"]], "next_phi": [second, *features["next_phi"]]}

    value = rgtd.solve(KINDS[kind](log), gamma=1, columns=columns)

    assert value.estimate == rgtd.solve(walk, gamma=1).estimate
    assert value.json["reading"]["columns"]["reward"] == reward
    assert list(tmp_path.iterdir()) == []


def test_a_path_that_looks_like_an_option_is_a_path(walk):
    walk.to_csv("--gamma=0", index=False)
    assert rgtd.solve("--gamma=0", gamma=1).estimate == rgtd.solve(walk, gamma=1).estimate


@pytest.mark.parametrize("dtype", ["Float64", "object", "double[pyarrow]"])
def test_a_missing_number_is_refused_with_its_place(dtype, walk):
    log = walk.astype({"reward": dtype})
    log.loc[7, "reward"] = None
    with pytest.raises(rgtd.InputError, match=r"row 7 \(from 0\), reward"):
        rgtd.solve(log, gamma=1)


def test_a_masked_number_is_missing(walk):
    log = as_arrays(walk) | {"reward": np.ma.array(walk.reward, mask=walk.index == 7)}
    with pytest.raises(rgtd.InputError, match=r"row 7 \(from 0\), reward"):
        rgtd.solve(log, gamma=1)


@pytest.mark.parametrize("label", [lambda number: 2**62 + number, lambda number: "x" * 300 + str(number)])
def test_long_labels_stay_apart(label, walk):
    log = walk.assign(episode=pd.Series([label(number) for number in walk.episode], dtype=object))
    assert rgtd.solve(log, gamma=1).json["episodes"] == walk.episode.nunique()


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
def test_dates_are_a_clock(zone, samples):
    log = pd.read_csv(samples / "machines/log.csv")
    options = dict(gamma=0.95, columns=MACHINES, target_policy=samples / "machines/new-policy.csv")
    dated = log.assign(week=pd.Timestamp("2024-01-01", tz=zone) + pd.to_timedelta(log.week * 7, unit="D"))
    assert rgtd.solve(dated, **options).estimate == rgtd.solve(log, **options).estimate


@pytest.mark.parametrize(
    "kind",
    [
        pd.read_csv,
        pl.read_csv,
        lambda path: pd.read_csv(path, index_col=0),
        lambda path: pd.read_csv(path, index_col=0).to_dict("index"),
    ],
)
def test_a_policy_table_may_be_in_memory(kind, samples):
    path = samples / "machines/new-policy.csv"
    log = samples / "machines/log.csv"
    of_file = rgtd.solve(log, gamma=0.95, columns=MACHINES, target_policy=path)
    assert rgtd.solve(log, gamma=0.95, columns=MACHINES, target_policy=kind(path)).estimate == of_file.estimate


@pytest.mark.filterwarnings("ignore::rgtd.RgtdWarning")
def test_learning_goes_on_from_a_saved_model(walk):
    options = dict(gamma=1, algorithm=["td", "tdc"], step_size=0.01, trace_decay=0.5)
    rgtd.learn(walk, epochs=1, save="model.json", **options)
    resumed = rgtd.learn(walk, epochs=1, resume="model.json")
    assert resumed.weights == rgtd.learn(walk, epochs=2, **options).weights
    assert list(resumed.results.traceDecay) == [0.5, 0.5]


@pytest.mark.parametrize("zone", [None, "Europe/London"])
def test_a_time_arrives_as_a_time(zone):
    """The rows are shuffled, and the zone's clocks go back within each episode."""
    hours = pd.date_range("2024-10-27 00:15", periods=3, freq="30min", tz="UTC")
    times = hours.tz_localize(None) if zone is None else hours.tz_convert(zone)
    steps = pd.DataFrame(dict(time=times, state=["a", "b", "c"], reward=[1.0, 2.0, 4.0], terminated=[0, 0, 1]))
    log = pd.concat(steps.assign(episode=episode) for episode in range(100)).sample(frac=1, random_state=0)
    assert rgtd.solve(log, gamma=0.5, on_policy=True).estimate == pytest.approx(1 + 0.5 * 2 + 0.25 * 4, rel=2e-3)
