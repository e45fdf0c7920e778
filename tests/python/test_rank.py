import numpy as np
import pandas as pd
import polars as pl
import pytest

import rgtd


@pytest.fixture
def visits():
    """One decision a visit. Action 1 earns the visitor's group, and action 0 earns 0.75."""
    visit = np.arange(600)
    group, action = visit % 3, visit % 2
    return pd.DataFrame(dict(group=group, action=action, reward=np.where(action == 1, group, 0.75)))


def near(value):
    """The folds' fits differ a little, even where the rewards have no noise."""
    return pytest.approx(value, abs=1e-4)


def chances(log):
    return 0.25 * np.asarray(log["group"])


@pytest.mark.parametrize("kind", [lambda log: log, pl.from_pandas, lambda log: log.to_dict("series")])
@pytest.mark.parametrize(
    ("policy", "worth"),
    [
        (lambda log: log["group"] > 0, (0.75 + 1 + 2) / 3),
        (lambda log: 1, 1),
        (1, 1),
        ("0", 0.75),
        (lambda log: np.arange(600) % 3 > 0, (0.75 + 1 + 2) / 3),
        (lambda log: np.c_[1 - chances(log), chances(log)], (0.75 + 0.8125 + 1.375) / 3),
        (lambda log: {1: chances(log), 0: 1 - chances(log)}, (0.75 + 0.8125 + 1.375) / 3),
        (np.arange(600) % 3 > 0, (0.75 + 1 + 2) / 3),
        (pd.Series({2: 1, 1: 0, 0: 0}).rename_axis("group"), (0.75 + 0.75 + 2) / 3),
    ],
)
def test_a_candidate_is_a_function_or_a_table(kind, policy, worth, visits):
    ranking = rgtd.rank(kind(visits), gamma=0, candidates={"a, b=c": policy})
    assert ranking.table.estimate[0] == near(worth)
    assert ranking.table.name[0] == "a, b=c"


def test_a_printed_ranking_says_what_it_rests_on(visits):
    assert "The state is group. The values rest on the state's" in repr(rgtd.rank(visits, gamma=0, candidates=[1]))
    assert rgtd.rank(visits.assign(propensity=0.5), gamma=0, candidates=[1]).rests_on == "logged probabilities"


def test_functions_give_what_their_columns_give(samples):
    def careful(log):
        return np.where(log.wear > 15, "service", "run")

    log = pd.read_csv(samples / "pumps.csv")
    by_columns = rgtd.rank(samples / "pumps.csv", gamma=0.9, candidates=["careful", "peaks", "greedy"])
    by_function = rgtd.rank(log.drop(columns="careful"), gamma=0.9, candidates=[careful, "peaks", "greedy"])
    assert by_function.json["candidates"] == by_columns.json["candidates"]
    assert by_function.recommended == "peaks"


def test_a_series_is_matched_by_its_index_and_the_frame_is_left_alone(visits):
    before = visits.copy()
    shuffled = {"best": lambda log: (log.group > 0).sample(frac=1, random_state=0)}
    assert rgtd.rank(visits, gamma=0, candidates=shuffled).table.estimate[0] == near(1.25)
    pd.testing.assert_frame_equal(visits, before)


def test_a_polars_expression_is_evaluated(visits):
    ranking = rgtd.rank(pl.from_pandas(visits), gamma=0, candidates={"best": lambda _: pl.col("group") > 0})
    assert ranking.table.estimate[0] == near(1.25)


@pytest.mark.parametrize(
    ("candidates", "message"),
    [
        ({"short": lambda log: [0, 1]}, "gave 2 rows, and the log has 600"),
        ({"group": lambda log: 1}, "2 columns called 'group'"),
        ({"forgetful": lambda log: None}, "returned nothing"),
        ([lambda log: 1], "in a dict"),
        ({"never": "wait"}, "takes the action 'wait', which the log never has"),
        (["absent"], "'absent' has no columns"),
        ([], "no candidate"),
    ],
)
def test_a_bad_candidate_is_refused(candidates, message, visits):
    with pytest.raises(rgtd.InputError, match=message):
        rgtd.rank(visits, gamma=0, candidates=candidates)


def test_old_columns_do_not_stand_in_for_a_function(visits):
    with pytest.raises(rgtd.InputError, match="look like those of the candidate 'new'"):
        rgtd.rank(visits.assign(new_0=1.0, new_1=0.0), gamma=0, candidates={"new": lambda log: 1})


def test_the_columns_to_ignore_may_come_from_an_iterator(samples):
    ranking = rgtd.rank(samples / "pumps.csv", gamma=0.9, candidates="peaks", ignore=iter(["careful", "greedy"]))
    assert set(ranking.influences) == {"wear", "load", "site"}


def test_names_stay_text_in_a_notebook(visits):
    html = rgtd.rank(visits, gamma=0, candidates={"<img src=x>": lambda log: 1})._repr_html_()
    assert "<img" not in html
    assert "<td>&lt;img src=x&gt;</td>" in html
    assert ">&lt;img src=x&gt;</text>" in html


def test_a_function_that_reorders_the_rows_is_warned_of(visits):
    def regrouped(log):
        return pd.concat(rows for _, rows in log.groupby("group", sort=False)).group.to_numpy() > 0

    with pytest.warns(rgtd.RgtdWarning, match="shuffled") as caught:
        rgtd.rank(visits, gamma=0, candidates=regrouped)
    assert caught[0].message.code == "RGTD509"


def test_ranges_are_state_and_scratch_or_ignored_columns_are_not(visits):
    def best(log):
        log["scratch"] = log.band.cat.codes
        return log.scratch > 0

    tags = [["x"] * (row % 4) for row in range(len(visits))]
    log = visits.assign(band=pd.cut(visits.group, [-1, 0, 1, 2]), tags=tags).drop(columns="group")
    ranking = rgtd.rank(log, gamma=0, candidates=best, ignore="tags")
    assert list(ranking.influences) == ["band"]
    assert ranking.table.estimate[0] == near(1.25)


@pytest.mark.parametrize("kind", [lambda log: log, pl.from_pandas])
def test_na_is_a_label_apart_from_a_blank(kind, visits):
    log = visits.assign(group=visits.group.map({0: None, 1: "NA", 2: "SA"}), own=(visits.group == 1).astype(int))
    ranking = rgtd.rank(kind(log), gamma=0, candidates="own")
    assert ranking.table.estimate[0] == near((0.75 + 1 + 0.75) / 3)
    assert ranking.table.trusted[0]


@pytest.mark.parametrize("as_function", [False, True])
def test_a_series_keeps_its_rows_after_the_frame_is_sorted(as_function, visits):
    best = visits.group > 0
    log = visits.sort_values(["group", "action"])
    ranking = rgtd.rank(log, gamma=0, candidates={"best": (lambda _: best) if as_function else best})
    assert ranking.table.estimate[0] == near((0.75 + 1 + 2) / 3)
