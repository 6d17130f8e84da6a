# SPDX-License-Identifier: GPL-2.0-only
"""The includes and the imports run one way, as the architecture page says."""

import ast
import graphlib
import re

import pytest

from rig import build
from rig.cache import TOP
from tinyoled.cli.main import COMMANDS

pytestmark = pytest.mark.check

DRIVER = TOP / build.DRIVER
FOLDERS = ["drm", "core", "update", "chips", "bus", DRIVER.name]


def includes(*folders):
    """For each file, the project's headers that it includes."""
    return {path: {(path.parent / name).resolve()
                   for name in re.findall(r'^#include "(.*)"', path.read_text(), re.M)}
            for folder in folders for path in folder.rglob("*.[ch]")}


def test_a_folder_includes_only_those_below_it():
    edges = [(path, header) for path, headers in includes(DRIVER).items() for header in headers]
    assert {path.parent.name for path, _ in edges} >= set(FOLDERS[:-1])
    assert [(path, header) for path, header in edges
            if FOLDERS.index(header.parent.name) < FOLDERS.index(path.parent.name)] == []


def test_the_core_shows_one_header():
    assert {header.name for path, headers in includes(DRIVER).items() for header in headers
            if header.parent.name == "core" != path.parent.name} == {"core.h"}


def test_no_header_includes_itself_by_any_route():
    graphlib.TopologicalSorter(includes(DRIVER, TOP / "sim")).prepare()


def test_the_chip_models_know_neither_the_board_nor_the_driver():
    models = TOP / "sim/chips"
    assert {header.parent for header in set().union(*includes(models).values())} == {models}


PACKAGE = TOP / "python/tinyoled"
LAYERS = ["errors", "host", "catalog", "pi", "attach", "console", "sharing", "draw", "screens",
          "panel", "stand_in", "adafruit", "adafruit_ssd1305", "adafruit_ssd1306", "luma",
          "__init__", "checks", "cli", "__main__"]


def imports():
    """Each module of the package with one that it imports, both as parts of a dotted name."""
    for path in PACKAGE.rglob("*.py"):
        module = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = module[:-node.level] + tuple(filter(None, (node.module or "").split(".")))
                names = (name.name.replace("__version__", "__init__") for name in node.names)
                yield from ((module, (*base, name)) for name in names)
            elif isinstance(node, (ast.Import, ast.ImportFrom)):
                assert not re.search(r"(from|import) tinyoled", ast.unparse(node)), path


def test_a_python_folder_imports_only_those_below_it():
    edges = list(imports())
    assert {module[0] for module, _ in edges} >= set(LAYERS[1:])
    assert [(module, other) for module, other in edges
            if LAYERS.index(other[0]) > LAYERS.index(module[0])] == []


def test_no_command_imports_another():
    commands = {("cli", name) for name in COMMANDS}
    assert [(module, other) for module, other in imports() if other[:2] in commands] == []


@pytest.mark.parametrize("name", ["errors", "panel", "luma", "adafruit_ssd1305",
                                  "adafruit_ssd1306"])
def test_each_public_class_and_method_has_a_docstring(name):
    classes = [node for node in ast.parse((PACKAGE / f"{name}.py").read_text()).body
               if isinstance(node, ast.ClassDef)]
    methods = [node for one in classes for node in one.body if isinstance(node, ast.FunctionDef)
               and not node.name.startswith("_") and not node.decorator_list]
    assert classes
    assert [node.name for node in classes + methods if not ast.get_docstring(node)] == []
