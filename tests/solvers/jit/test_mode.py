"""When the extensions do not fit the installed numba, kernels are compiled by plain numba."""

import sys

import numba
import pytest

from solvers.jit import cache_folders, mode

# Each is run as the self-check's process starts, to imitate a numba whose internals have changed.
CHANGES = {
    "ImportError": "import numba.core.codegen as codegen; del codegen.JITCodeLibrary",
    "AttributeError": "from numba.core import dispatcher; del dispatcher._DispatcherBase.get_call_template",
    "wrong answers": (
        "from solvers.jit import by_reference\n"
        "by_reference.impl_ret_borrowed = lambda context, builder, kind, value: "
        "value.type(0) if str(kind) == 'int64' else value"
    ),
    "crashed": "import os; os._exit(139)",
}
choose = mode.current.__wrapped__  # as a new process would


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache_folders, "cache_root", lambda: tmp_path)
    monkeypatch.delenv(mode.FORCE_PLAIN, raising=False)


@pytest.fixture
def checks(monkeypatch):
    """Replaces the self-check with one that passes at once, and lists its runs."""
    runs = []
    monkeypatch.setattr(mode, "_run_self_check", lambda: runs.append(1) or mode.PASSED)
    return runs


def test_the_extensions_fit_the_installed_numba(caplog):
    assert choose().name == "extended"
    assert not caplog.records


@pytest.mark.parametrize("symptom", CHANGES)
def test_it_falls_back_says_why_and_remembers(symptom, tmp_path, monkeypatch, caplog, request):
    (tmp_path / "sitecustomize.py").write_text(CHANGES[symptom])
    monkeypatch.syspath_prepend(tmp_path)
    assert choose() is mode.PLAIN
    later_checks = request.getfixturevalue("checks")
    assert choose() is mode.PLAIN
    assert not later_checks
    assert [(record.levelname, symptom in record.message) for record in caplog.records] == [
        ("WARNING", True)
    ] * 2


def test_the_check_runs_once_for_each_version_of_numba(checks, monkeypatch):
    assert [choose().name, choose().name, len(checks)] == ["extended", "extended", 1]
    monkeypatch.setattr(numba, "__version__", "99.0")
    assert [choose().name, len(checks)] == ["extended", 2]


@pytest.mark.parametrize("damage", [b"", b"pass", b"\xff\x00"])
def test_a_damaged_verdict_is_checked_again(checks, tmp_path, damage):
    choose()
    (verdict,) = tmp_path.glob("self-check-*")
    verdict.write_bytes(damage)
    assert [choose().name, choose().name, len(checks)] == ["extended", "extended", 2]


def test_it_needs_no_cache_folder(checks, monkeypatch):
    monkeypatch.setattr(cache_folders, "cache_root", lambda: None)
    assert choose().name == "extended"


def test_a_check_that_cannot_be_run_is_not_remembered(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert choose() is mode.PLAIN
    assert "could not be run" in caplog.text
    assert not list(tmp_path.glob("self-check-*"))


def test_an_import_that_fails_after_a_passed_check_falls_back(checks, monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "solvers.jit.extensions", None)
    assert choose() is mode.PLAIN
    assert "cannot be imported" in caplog.text


@pytest.mark.parametrize(("value", "name"), [("1", "plain"), ("0", "extended"), ("", "extended")])
def test_a_variable_forces_plain_numba_without_a_check(checks, monkeypatch, caplog, value, name):
    monkeypatch.setenv("WARDROTA_PLAIN_NUMBA", value)
    assert choose().name == name
    assert ("WARDROTA_PLAIN_NUMBA is set" in caplog.text) == (name == "plain") == (not checks)


def test_plain_numba_does_without_options_that_are_gone(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba.core.cpu", None)
    with monkeypatch.context() as patched:
        patched.setattr(numba, "njit", lambda **options: lambda function: options)
        assert mode.declare_plain(abs, {"nogil": True, "_nrt": False, "no_cpython_wrapper": True}) == {
            "nogil": True
        }
