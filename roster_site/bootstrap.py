"""Gets a fresh checkout ready to run. Nothing is installed yet, so only the standard library is used."""

import hashlib
import os
import re
import signal
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import NoReturn

CHECKOUT = Path(__file__).resolve().parent.parent
VENV = CHECKOUT / ".venv"
VENV_PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = CHECKOUT / "constraints.txt"
STAMP = VENV / "wardrota-pins.sha256"


def ensure_dependencies(extras: Sequence[str]) -> None:
    """Return in a Python that has every dependency. If this one will not do, start again inside .venv."""
    wanted = requirements(extras)
    in_venv = Path(sys.prefix).resolve() == VENV.resolve()
    if all(map(is_satisfied, wanted)) and not (in_venv and _pins_changed()):
        return
    if in_venv:
        _install(wanted)
        return
    if not VENV_PYTHON.exists():
        _create_venv()
    _restart_in_venv()


def requirements(extras: Sequence[str]) -> list[str]:
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["dependencies"] + [
        line for extra in extras for line in project["optional-dependencies"][extra]
    ]


def is_satisfied(requirement: str) -> bool:
    """Whether the package is installed within the `>=` and `<` bounds. Lines with markers are left to pip."""
    if ";" in requirement:
        return True
    try:
        installed = _release(metadata.version(re.split(r"[\[<>=]", requirement)[0]))
    except metadata.PackageNotFoundError:
        return False
    return all(
        (installed >= _release(bound)) == (operator == ">=")
        for operator, bound in re.findall(r"(>=|<)([\d.]+)", requirement)
    )


def _release(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version)[:3]))


def _pins() -> str:
    return hashlib.sha256(CONSTRAINTS.read_bytes()).hexdigest()


def _pins_changed() -> bool:
    """A .venv with no stamp was filled by its owner, who chose the versions."""
    return STAMP.exists() and STAMP.read_text() != _pins()


def _create_venv() -> None:
    print(f"Creating {VENV}", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)], stdout=sys.stderr):
        VENV_PYTHON.unlink(missing_ok=True)
        sys.exit("Could not create .venv. On Debian or Ubuntu, install python3-venv and try again.")


def _install(wanted: list[str]) -> None:
    print("Installing Wardrota's dependencies. This takes a minute or two, once.", file=sys.stderr)
    if not is_satisfied("pip"):
        subprocess.call([sys.executable, "-m", "ensurepip"], stdout=sys.stderr)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--constraint", CONSTRAINTS.name, *wanted], cwd=CHECKOUT, stdout=sys.stderr):
        sys.exit("Could not install the dependencies. Mend what pip reports above, and try again.")
    STAMP.write_text(_pins())
    sys.path_importer_cache.clear()


def _restart_in_venv() -> NoReturn:
    command = [str(VENV_PYTHON), *sys.orig_argv[1:]]
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows has no real exec. The child gets Ctrl-C too, so wait for it to end.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(subprocess.call(command))
