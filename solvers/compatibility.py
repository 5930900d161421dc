"""Keeps the import paths and names of earlier releases working, from a package's table of old names.

The table is `old_names.toml`, in the package's folder. Its three parts lead from old names to today's:

- `modules`: a module that has moved. Whatever is asked of the old module is looked up in the new one.
- `names`: a function, class or constant that was renamed, or that went to another module than the rest.
- `members`: a method or property that was renamed, under the present path of its class.

An old name gives the very same object as the new one, so `isinstance` and `except` work across them.
"""

import sys
import tomllib
from collections import defaultdict
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any


def keep_old_names(package_file: str) -> None:
    """Makes a package's old names importable.

    Args:
        package_file: The `__file__` of the package, which calls this as it is imported.
    """
    table = tomllib.loads(Path(package_file).with_name("old_names.toml").read_text(encoding="utf-8"))
    sys.meta_path.insert(0, _OldNames(table))


class _OldNames(MetaPathFinder):
    def __init__(self, table: dict[str, dict[str, str]]) -> None:
        self.modules = table["modules"]
        self.names: dict[str, dict[str, str]] = defaultdict(dict)  # by old module
        self.members: dict[str, list[tuple[str, str, str]]] = defaultdict(list)  # by present module
        for old, new in table["names"].items():
            module, _, name = old.rpartition(".")
            self.names[module][name] = new
        for old, new in table["members"].items():
            module, owner, name = old.rsplit(".", 2)
            self.members[module].append((owner, name, new))
        self.parents = {
            module.rsplit(".", depth)[0]
            for module in (*self.modules, *self.names)
            for depth in range(1, module.count("."))
        }
        self.known = {*self.modules, *self.names, *self.members, *self.parents}

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        if name not in self.known:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder that an upgrade has emptied of all but __pycache__ is found too, and has no origin.
        if spec is None or spec.origin is None:
            spec = ModuleSpec(name, None)
        spec.loader = _WithOldNames(spec.loader, self._add_old_names)
        return spec

    def _add_old_names(self, module: ModuleType) -> None:
        path = module.__name__
        if path in self.parents and not hasattr(module, "__path__"):
            module.__path__ = []
        for owner, old, new in self.members.get(path, ()):
            setattr(getattr(module, owner), old, _RenamedMember(new))
        if "__all__" in vars(module):  # so that `import *` still brings the old names
            vars(module)["__all__"] = [*module.__all__, *self.names.get(path, ())]
        if path in self.modules or path in self.names:
            vars(module)["__getattr__"] = lambda name: self._look_up(path, name)

    def _look_up(self, path: str, name: str) -> Any:
        names, moved_to = self.names.get(path, {}), self.modules.get(path)
        if name in names:
            module, _, new_name = names[name].rpartition(".")
            return getattr(import_module(module), new_name)
        if name == "__all__":  # for `from old.path import *`
            held = vars(import_module(moved_to or path))
            return [each for each in (*held, *names) if not each.startswith("_")]
        if moved_to and not name.startswith("__") and f"{path}.{name}" not in self.known:
            return getattr(import_module(moved_to), name)
        raise AttributeError(f"module {path!r} has no attribute {name!r}")


class _WithOldNames(Loader):
    """Loads a module as usual, or an empty one where it has moved, and then adds the old names to it."""

    def __init__(self, usual: Any, add_old_names: Callable[[ModuleType], None]) -> None:
        self._usual, self._add_old_names = usual, add_old_names

    def exec_module(self, module: ModuleType) -> None:
        if self._usual:
            self._usual.exec_module(module)
        self._add_old_names(module)

    def __getattr__(self, name: str) -> Any:
        """Tracebacks and resource readers ask the loader for more."""
        return getattr(self._usual, name)


class _RenamedMember:
    def __init__(self, new_name: str) -> None:
        self._new_name = new_name

    def __get__(self, instance: object, owner: type) -> Any:
        return getattr(owner if instance is None else instance, self._new_name)
