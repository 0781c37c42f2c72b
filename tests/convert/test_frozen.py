"""What every later release must keep. Nothing in frozen/ may be changed, but for additions to surface.json."""

import ast
import inspect
import json
import re
import runpy
import shutil
from pathlib import Path

import pytest

import npar
from npar import script
from npar.script import Job, Part, hypotheses, job, npar_tests, procedures, spss

FROZEN = Path(__file__).parent / "frozen"
SCRIPTS = sorted(FROZEN.glob("*.py"))


def parameters_of(function):
    """As they are written, without types, and with a * before those that are keywords only."""
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    return str(inspect.Signature(bare))


def public_surface():
    surface = {"__all__": " ".join(script.__all__), "Job": parameters_of(Job), "Part": parameters_of(Part)}
    for owner in (Job, script.Data, script.Cases):
        for name, member in inspect.getmembers(owner):
            if not name.startswith("_") and not (owner is script.Data and hasattr(script.Cases, name)):
                surface[f"{owner.__name__}.{name}"] = parameters_of(member) if callable(member) else "property"
    surface["**shared"] = " ".join(npar_tests.Shared.__annotations__)
    surface["**criteria"] = " ".join(procedures.Criteria.__annotations__)
    surface["**settings"] = " ".join(job.SETTINGS)
    for design, tests in hypotheses.TESTS.items():
        surface |= {f"{design} {test}": " ".join(options) for test, options in tests.items()}
    return surface | {"spss": sorted(spss.__all__)}


def test_the_surface_changes_only_on_purpose():
    assert public_surface() == json.loads((FROZEN / "surface.json").read_text())


def test_the_reference_names_every_call_and_argument():
    page = (Path(__file__).parents[2] / "docs" / "script-api.md").read_text(encoding="utf-8")
    surface = {name: text for name, text in public_surface().items() if name != "spss"}
    words = set(re.findall(r"(?<![\w'=])[a-zA-Z]\w*", " ".join([*surface, *surface.values()])))
    described_in_other_words = {"property", "shared", "criteria", "by_name", "key", *hypotheses.TESTS}
    assert words - set(re.findall(r"\w+", page)) - described_in_other_words == set()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.stem)
def test_a_script_of_the_first_release_still_gives_the_tables_of_its_syntax(path, tmp_path):
    """Both save files, so each runs in a copy."""
    for_script, for_syntax = (shutil.copytree(FROZEN, tmp_path / name) for name in ("script", "syntax"))
    found = runpy.run_path(str(for_script / path.name))["job"].output
    expected = npar.run_file(for_syntax / f"{path.stem}.sps", strict=True)
    assert [table.cells for table in found.tables] == [table.cells for table in expected.tables] != []


def test_the_frozen_scripts_use_every_call():
    nodes = [node for path in SCRIPTS for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    unused = {name.partition(".")[2] for name in public_surface() if "." in name}
    unused -= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    # The converter writes neither of the first two, and the last needs an extra.
    assert unused == {"output", "to_frame", "read_excel"}
