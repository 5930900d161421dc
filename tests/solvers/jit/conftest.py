import importlib.util
import sys

import pytest

from solvers.jit import cache_folders, mode


@pytest.fixture
def load_kernels(tmp_path, monkeypatch):
    """Call it with a module's source to import that afresh, as a new process would."""
    mode.current()  # decided now, so that the empty cache below does not repeat the self-check
    monkeypatch.setattr(cache_folders, "cache_root", lambda: tmp_path / "cache")

    def load(source):
        path = tmp_path / "tiny.py"
        if not path.exists():
            path.write_text(source)
        spec = importlib.util.spec_from_file_location("tiny", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "tiny", module)
        spec.loader.exec_module(module)
        return module

    return load


@pytest.fixture
def use_mode(monkeypatch):
    """Call it with "plain" or "extended"."""

    def use(name):
        chosen = mode.PLAIN
        if name == "extended":
            chosen = mode.Mode(name, importlib.import_module("solvers.jit.extensions").declare)
        monkeypatch.setattr(mode, "current", lambda: chosen)

    return use
