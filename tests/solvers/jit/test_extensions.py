"""Each extension of numba on tiny kernels: it gives plain numba's answers, and does what it is there for."""

import sys

import numba
import numpy as np
import pytest

from solvers.jit import cache_folders
from solvers.jit.by_reference import Reference

SOURCE = """
from typing import NamedTuple

from solvers.jit import inline, inner, kernel, lean

class Limits(NamedTuple):
    low: int
    high: int

class Row(NamedTuple):
    weight: float
    cells: object

class Roster(NamedTuple):
    limits: Limits
    row: Row

@inline
def clipped(limits, value):
    return min(max(value, limits.low), limits.high)

@inner
def add(row, index, amount):
    row.cells[index] += amount
    return row.weight * row.cells[index]

@lean
def add_three_ways(roster):
    total = add(roster.row, 0, 1) + add(roster.row, 1, 2)
    return total + add(roster.row, 2, clipped(roster.limits, 9)) + add(roster.row, 2, roster.row.cells[0])

@kernel
def on_a_copy(roster):
    copy = Roster(roster.limits, Row(roster.row.weight, roster.row.cells.copy()))
    add_three_ways(copy)
    return copy
"""


def new_roster(tiny):
    return tiny.Roster(tiny.Limits(0, 5), tiny.Row(0.5, np.array([10, 20, 30], np.int16)))


@pytest.fixture
def tiny(load_kernels, use_mode):
    use_mode("extended")
    return load_kernels(SOURCE)


@pytest.mark.parametrize("name", ["extended", "plain"])
def test_kernels_read_and_write_nested_tuples_when_compiled_and_when_cached(load_kernels, use_mode, name):
    use_mode(name)
    for cache_hits in (0, 1):
        tiny = load_kernels(SOURCE)
        roster = new_roster(tiny)
        assert tiny.on_a_copy(roster).row.cells.tolist() == [11, 22, 46]
        assert roster.row.cells.tolist() == [10, 20, 30]
        assert tiny.add_three_ways(roster) == (11 + 22 + 35 + 46) / 2
        assert roster.row.cells.tolist() == [11, 22, 46]
        assert sum(tiny.on_a_copy.stats.cache_hits.values()) == cache_hits


def test_only_tuples_with_arrays_go_by_reference_and_constants_and_widths_compile_once(tiny):
    roster = new_roster(tiny)
    tiny.add_three_ways(roster)
    assert tiny.add.signatures == [(Reference(numba.typeof(roster.row)), numba.int64, numba.int64)]
    assert [type(kind) for kind in tiny.clipped.signatures[0]] == [
        numba.types.NamedUniTuple,
        numba.types.Integer,
    ]


def test_python_and_kernels_share_one_version_and_python_finds_it_at_once(tiny, monkeypatch):
    roster = new_roster(tiny)
    tiny.on_a_copy(roster)
    monkeypatch.setattr(tiny.add_three_ways, "compile", lambda kinds: pytest.fail("it was looked for again"))
    assert tiny.add_three_ways(roster) == 57
    assert tiny.add_three_ways.signatures == [(Reference(numba.typeof(roster)),)]


def test_passing_a_reference_from_python_leaks_no_array(tiny):
    roster = new_roster(tiny)
    cells = roster.row.cells
    tiny.add_three_ways(roster)
    before = sys.getrefcount(cells)
    for _ in range(10):
        tiny.add_three_ways(roster)
    assert sys.getrefcount(cells) == before


def test_an_inner_kernel_gets_no_machine_code_of_its_own(tiny):
    tiny.add_three_ways(new_roster(tiny))

    def address(kernel):
        (compiled,) = kernel.overloads.values()
        return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)

    assert address(tiny.add_three_ways) != 0
    assert address(tiny.add) == 0


def test_the_two_modes_never_load_each_others_code(load_kernels, use_mode, tmp_path):
    for name in ("extended", "plain"):
        use_mode(name)
        tiny = load_kernels(SOURCE)
        tiny.on_a_copy(new_roster(tiny))
        assert not tiny.on_a_copy.stats.cache_hits
    assert sorted(folder.name.split("-")[0] for folder in (tmp_path / "cache").iterdir()) == [
        "extended",
        "plain",
    ]


def test_a_cache_folder_changes_with_a_module_that_is_imported_indirectly(tmp_path, monkeypatch):
    def fingerprint(folder, last_source):
        folder.mkdir()
        monkeypatch.setattr(cache_folders, "PACKAGE", folder)
        (folder / "a.py").write_text("from solvers.b import f\n")
        (folder / "b.py").write_text("from solvers import c\n")
        (folder / "c.py").write_text(last_source)
        return cache_folders.fingerprint(folder / "a.py")

    first, same, edited = (fingerprint(tmp_path / str(n), f"x = {x}") for n, x in enumerate((1, 1, 2)))
    assert first == same != edited
