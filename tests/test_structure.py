"""The shape that docs/architecture.md promises."""

import ast
import re
import tomllib
from pathlib import Path

import pytest

from npar.runtime import registry
from npar.syntax.catalog import EFFECTS

ROOT = Path(__file__).parents[1]
# A part may import those to its left.
LAYERS = [
    {"errors", "release"},
    {"stats", "output"},
    {"data"},
    {"syntax"},
    {"procedures"},
    {"runtime"},
    {"script"},
    {"migrate", "api"},
    {"cli", "magic"},
    {"__init__", "__main__"},
]
RANKS = {part: rank for rank, parts in enumerate(LAYERS) for part in parts}


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_flow_one_way():
    backward = []
    for path in (ROOT / "npar").rglob("*.py"):
        importer = path.relative_to(ROOT / "npar").parts[0].removesuffix(".py")
        ours = {module.split(".")[1] for module in imported_modules(path) if module.startswith("npar.")}
        backward += [(path.name, part) for part in ours - {importer, "__version__"} if RANKS[part] >= RANKS[importer]]
    assert backward == []


def test_every_package_is_shipped():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {".".join(path.parent.relative_to(ROOT).parts) for path in (ROOT / "npar").rglob("*.py")}
    assert set(listed) == folders | {"npar.grammar"}


@pytest.mark.parametrize("name", registry.FAMILIES)
def test_every_registered_command_is_in_the_catalogue_and_has_a_runner(name):
    assert name in EFFECTS
    assert callable(registry.runner(name))


def test_the_docs_list_every_command_under_what_we_do_with_it():
    sections = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8").split("\n## ")
    names = {section.partition("\n")[0]: set(re.findall(r"`([^`]+)`", section)) for section in sections}
    assert names["Commands that npar runs"] & set(EFFECTS) - {"COMMENT"} == set(registry.FAMILIES)
    assert set(EFFECTS) - set(registry.FAMILIES) - {"COMMENT"} <= names["Commands that npar skips"]


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda path: path.name
)
def test_links_between_pages_resolve(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
