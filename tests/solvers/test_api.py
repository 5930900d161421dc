"""The library as a program meets it: one import, a manual that works, and every parameter explained."""

import inspect
import pkgutil
import re
import subprocess
import sys
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import is_typeddict

import solvers
from solvers import api
from tests.releases.interface import is_public

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/commands.md").read_text(encoding="utf-8").partition("## From Python")[2]
# These only override numba's own methods, and no program calls them.
NUMBA_EXTENSIONS = "solvers.kernel_cache"


def explained(thing):
    """The names that have words after them in an Args or Attributes section."""
    sections = re.findall(
        r"^(?:Args|Attributes):\n((?: +.*\n?)+)", inspect.cleandoc(thing.__doc__ or ""), re.MULTILINE
    )
    return set(re.findall(r"^    (\w+): \S", "".join(sections), re.MULTILINE))


def parameters(thing):
    if is_typeddict(thing):
        return set(thing.__annotations__)
    if inspect.isclass(thing) and issubclass(thing, Exception) and "__init__" not in vars(thing):
        return set()
    return set(inspect.signature(thing).parameters) - {"self"}


def unexplained(name, thing):
    """A class may leave the fields that it inherits to its base's docstring."""
    documents = thing.__mro__ if inspect.isclass(thing) else [thing]
    missing = parameters(thing).difference(*map(explained, documents))
    found = [f"{name}({parameter})" for parameter in sorted(missing)]
    for member, method in inspect.getmembers(thing, inspect.isfunction) if inspect.isclass(thing) else ():
        if not member.startswith("_"):
            found += unexplained(f"{name}.{member}", method)
    return found


def is_function_or_class(thing):
    return inspect.isfunction(thing) or inspect.isclass(thing)


def test_a_parameter_without_words_is_noticed():
    @dataclass
    class Ward:
        """A ward with some beds.

        Attributes:
            name: What it is called.
            floor:
        """

        name: str
        floor: int
        beds: int

        def admit(self, patient):
            """Admits the patient."""

    assert unexplained("Ward", Ward) == ["Ward(beds)", "Ward(floor)", "Ward.admit(patient)"]


def test_everything_in_the_one_import_explains_its_parameters():
    offered = inspect.getmembers(api, is_function_or_class)
    assert {"solve", "Problem", "Stretch"} <= dict(offered).keys()
    assert [fault for name, thing in offered for fault in unexplained(name, thing)] == []


def test_the_rest_of_the_library_explains_its_parameters_too():
    paths = [found.name for found in pkgutil.walk_packages(solvers.__path__, "solvers.")]
    public = [
        (f"{path}.{name}", thing)
        for path in paths
        if is_public(path) and path != NUMBA_EXTENSIONS
        for name, thing in inspect.getmembers(import_module(path), is_function_or_class)
        if thing.__module__ == path and not name.startswith("_")
    ]
    assert "solvers.ahp.prioritise" in dict(public)
    assert [fault for name, thing in public for fault in unexplained(name, thing)] == []


def test_the_manual_names_everything_in_the_one_import():
    assert [name for name in api.__all__ if f"`{name}`" not in MANUAL] == []


def test_the_one_import_needs_no_django_and_loads_no_kernel():
    program = """
import gc, inspect, sys
sys.modules["django"] = None
import solvers.api
from numba.core.dispatcher import Dispatcher
from solvers import solve
assert inspect.ismodule(solve) and solvers.api.solve is solve.solve
print([each for each in gc.get_objects() if isinstance(each, Dispatcher) and each.signatures])
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr


def test_the_manuals_example_makes_a_roster(tmp_path, monkeypatch, capsys):
    """Two pairs can take turns in stretches of two days, so the least penalty is 0."""
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], names)
    assert capsys.readouterr().out == "optimal 0.0\n"
    grid = api.read_roster(names["problem"], "march.csv")
    days = zip(*api.rows_from_grid(names["problem"], grid), strict=True)
    assert [sorted(day) for day in days] == [["D", "N", "off", "off"]] * 7


def test_importing_everything_from_a_package_still_brings_its_old_names():
    names = {}
    exec("from solvers.workload import *", names)
    assert names["Balance"] is api.BalanceResult
