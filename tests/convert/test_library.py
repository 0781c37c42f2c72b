"""`npar.script` as the owner of a script uses it. The expected values are worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from npar.errors import NparError
from npar.script import Job, Part, spss


@pytest.fixture
def job():
    return Job(data=pd.DataFrame({"x": [1.0, 2.0, 9.0, np.nan], "g": [1, 1, 2, 2], "s": ["a", "b", "a", ""]}))


def test_a_dataframe_goes_in_and_comes_out(job):
    data = job.open()
    data.set_missing("x", 9)
    frame = data.to_frame()
    data["mean"] = frame.groupby("g")["x"].transform("mean")
    data["inverse"] = np.array([np.inf, 1, 1, 1]) * data["x"]
    assert data.to_frame().iloc[:, 3:].fillna(-1).to_dict("list") == {
        "mean": [1.5, 1.5, -1, -1],
        "inverse": [-1, 2, -1, -1],
    }
    assert data.to_frame(include_user_missing=True)["x"][2] == 9
    assert job.open(frame.head(2)).names == ["x", "g", "s"]


def test_a_copy_does_not_follow_later_changes(job):
    data = job.open()
    data["x"] = 1
    copy, before = data.copy(), data["x"]
    data.where(data["g"] == 1)["x"] = 5
    assert (copy["x"].tolist(), before.tolist(), data["x"].tolist()) == ([1] * 4, [1] * 4, [5, 5, 1, 1])


def test_cases_that_were_chosen_before_a_sort_are_refused(job):
    data = job.open()
    first = data.where(data["g"] == 1)
    data.sort_by("g", descending="g")
    with pytest.raises(NparError, match="Choose them again"):
        first["x"] = 0


@pytest.mark.parametrize(
    "use",
    [
        lambda job, cases: job.runs(cases, "x", cut=1),
        lambda job, cases: job.one_sample_tests(cases, "x"),
        lambda job, cases: job.correlate(cases, ["x", "g"]),
        lambda job, cases: job.descriptives(cases, "x"),
        lambda job, cases: job.list_cases(cases, "x"),
        lambda job, cases: job.save(cases, "absent/part.sav"),
        lambda job, cases: job.name(cases, "part"),
        lambda job, cases: job.open(cases),
        lambda job, cases: job.add_files(Part(cases)),
        lambda job, cases: job.open().replace(cases),
    ],
)
def test_some_cases_do_not_pass_for_the_whole_data(job, use):
    data = job.open()
    with pytest.raises(NparError, match="whole data"):
        use(job, data.where(data["g"] == 1))


def test_a_series_goes_in_only_in_the_order_of_its_index(job):
    data = job.open()
    turned = pd.Series([True, None, False, True], dtype="boolean")[::-1]
    with pytest.raises(NparError, match="order of its index"):
        data["y"] = turned
    data["y"] = turned.sort_index()
    np.testing.assert_array_equal(data["y"], [1, np.nan, 0, 1])


def test_a_condition_that_is_neither_true_nor_false_warns(job):
    data = job.open()
    with pytest.warns(UserWarning, match="other than 0 and 1"):
        data.select(data["g"])
    assert len(data) == 2


def test_one_word_does_for_a_list_of_one(job):
    data = job.open()
    data.rank("x", "percent", show=False)
    job.correlate(data, ["x", "g"], coefficients="kendall_tau")
    job.descriptives(data, "x", statistics="sum")
    job.one_sample_tests(data, "g", ("binomial", {"listed": 1, "intervals": "jeffreys"}))
    assert all(word in job.output.to_text() for word in ("Kendall's tau_b", "Sum", "Jeffreys"))
    assert data["Px"][2] == 100


def test_a_message_that_names_a_flag_says_what_a_script_has_instead(tmp_path, capsys):
    (tmp_path / "old.sav").touch()
    job = Job(folder=tmp_path)
    job.save(job.new_data({"x": "F1.0"}, [(1,)]), "old.sav")
    assert "overwrite=True" in capsys.readouterr().err
    with pytest.raises(NparError, match="named_data="):
        job.read("absent.sav")


def test_a_change_in_place_is_refused_rather_than_lost(job):
    with pytest.raises(ValueError, match="read-only"):
        job.open()["x"][0] = 5


@pytest.mark.parametrize(
    "mistake",
    [
        lambda job, data: data.__setitem__("x", [1, 2]),
        lambda job, data: data.__setitem__("s", 1),
        lambda job, data: data.__setitem__("two words", 1),
        lambda job, data: data.sort_by("x", descending="g"),
        lambda job, data: data.recode("s", [("a", "too long")]),
        lambda job, data: spss.mean(data["s"]),
        lambda job, data: job.set(colour="red"),
        lambda job, data: job.friedman(data, ["x", "g"], method="guess"),
        lambda job, data: job.friedman(data, ["x", "g"], samples=10),
        lambda job, data: job.friedman(data, ["x", "g"], method="monte-carlo", samples=0),
        lambda job, data: job.friedman(data, ["x", "g"], exact=True),
        lambda job, data: job.friedman(data, ["x", "g"], method="exact", samples=10),
        lambda job, data: job.friedman(data, ["x", "g"], method="monte-carlo", minutes=1),
        lambda job, data: job.friedman(data.to_frame(), ["x", "g"]),
        lambda job, data: job.friedman(data, data["x"]),
        lambda job, data: job.mann_whitney(data, "x", by="s", groups=("a", "b")),
        lambda job, data: job.correlate(data, ["x", "g"], coefficients=[]),
        lambda job, data: job.correlate(data, ["x", "g"], interval_method="bw"),
        lambda job, data: job.descriptives(data, "x", descending=True),
        lambda job, data: job.one_sample_tests(data, "x", ("runs", {"cut": "mode"})),
        lambda job, data: job.one_sample_tests(data, "g", ("chi_square", {"listed": [1, 2], "frequencies": [1]})),
        lambda job, data: job.set(seed=-1),
        lambda job, data: data["x", "g"],
        lambda job, data: data[["x", "s"], 2],
        lambda job, data: data.filter_by(data["x"] > 1),
        lambda job, data: data.rank("x", [("ntiles", "t", 0)]),
        lambda job, data: data.autorecode("s", into="two words"),
        lambda job, data: data.aggregate([("m", "mean", "x")], labels={"n": "Stray"}),
        lambda job, data: job.related_tests(data, ["x", "g"], [("sign", {"trim": 1})]),
    ],
)
def test_a_mistake_raises(job, mistake):
    with pytest.raises(NparError):
        mistake(job, job.open())


def test_the_active_data_let_go_of_a_file_before_it_is_replaced(tmp_path):
    """Windows does not replace a file that is open. A second name for the old file shows whether it is still read."""
    job = Job(folder=tmp_path)
    too_large_to_hold = pd.DataFrame({"x": np.ones(300_000), "y": 2.0})
    job.save(job.open(too_large_to_hold), "a.sav", compression="none")
    (tmp_path / "old").hardlink_to(tmp_path / "a.sav")
    data = job.read("a.sav")
    job.save(data.aggregate([("n", "n")]), "a.sav")
    (tmp_path / "old").write_bytes(b"")
    assert data["y"][-1] == 2
