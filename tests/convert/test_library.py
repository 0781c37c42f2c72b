"""`npar.script` as the owner of a script uses it, and as every later release must keep it."""

import inspect
import json
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import npar
from npar import script
from npar.errors import NparError
from npar.script import Job, spss

FROZEN = Path(__file__).parent / "frozen"


def public_surface():
    """Each public name, with the names of its parameters."""
    surface = {name: [] for name in [*script.__all__, *(f"spss.{name}" for name in dir(spss))]}
    for owner in (script.Job, script.Data, script.Cases, script.Part):
        surface[owner.__name__] = list(inspect.signature(owner).parameters) if owner in (Job, script.Part) else []
        for name, member in inspect.getmembers(owner):
            if not name.startswith("_"):
                parameters = inspect.signature(member).parameters if callable(member) else []
                surface[f"{owner.__name__}.{name}"] = list(parameters)[1:]
    return surface


def test_the_script_of_the_first_release_still_gives_the_tables_of_its_syntax(capsys):
    job = runpy.run_path(str(FROZEN / "clinic.py"))["job"]
    expected = npar.run_file(FROZEN / "clinic.sps", strict=True)
    assert [table.cells for table in job.output.tables] == [table.cells for table in expected.tables]
    assert "Kruskal-Wallis" in capsys.readouterr().out


def test_no_public_name_or_parameter_has_gone():
    surface = public_surface()
    for name, parameters in json.loads((FROZEN / "surface.json").read_text()).items():
        assert [each for each in surface[name] if each in parameters] == parameters, name


def test_the_reference_names_every_method():
    page = (Path(__file__).parents[2] / "docs" / "script-api.md").read_text(encoding="utf-8")
    names = {name.rpartition(".")[2] for name in public_surface() if not name.startswith(("spss.", "Part."))}
    assert [name for name in sorted(names) if f"`{name}" not in page and f".{name}" not in page] == []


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
        "mean": [1.5, 1.5, 9, 9],
        "inverse": [-1, 2, -1, -1],
    }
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
        lambda job, data: job.related_tests(data, ["x", "g"], [("sign", {"trim": 1})]),
    ],
)
def test_a_mistake_raises(job, mistake):
    with pytest.raises(NparError):
        mistake(job, job.open())
