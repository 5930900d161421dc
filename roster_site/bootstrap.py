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
# OR-Tools has no wheel for a later Python. pyproject.toml, manage.py and the README give the same range.
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
DESCRIBE_PYTHON = "import sys; print('%d.%d' % sys.version_info[:2], sys.prefix != sys.base_prefix)"


def ensure_dependencies(extras: Sequence[str]) -> None:
    """Returns once this Python has every dependency. If it lacks some, the program restarts inside .venv."""
    wanted = requirements(extras)
    in_venv = Path(sys.prefix).resolve() == VENV.resolve()
    if all(map(is_satisfied, wanted)) and not (in_venv and _pins_changed()):
        return
    if in_venv:
        _require_supported_python()
        _install(wanted)
        return
    if fault := _venv_fault():
        _require_supported_python()
        _create_venv(fault)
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
    """Whether constraints.txt has changed since the install.

    A .venv with no stamp is its owner's, and is left alone.
    """
    return STAMP.exists() and STAMP.read_text() != _pins()


def _require_supported_python() -> None:
    version = ".".join(map(str, sys.version_info[:2]))
    if version not in PYTHONS:
        sys.exit(
            f"Wardrota needs Python {PYTHONS[0]} to {PYTHONS[-1]}. This is Python {version}. "
            f"Install one of those and name it, for example: python{PYTHONS[-1]} manage.py serve"
        )


def _venv_fault() -> str:
    """Why .venv cannot be used, or nothing if it can."""
    try:
        probe = [str(VENV_PYTHON), "-c", DESCRIBE_PYTHON]
        version, is_virtual = subprocess.check_output(probe, stderr=subprocess.DEVNULL).decode().split()[-2:]
    except (OSError, ValueError, subprocess.CalledProcessError):
        return "its Python is missing or does not start"
    if version not in PYTHONS:
        return f"its Python is {version}"
    # After an upgrade of the system, the same link may lead to a Python that finds none of the packages.
    packages = VENV / ("Lib" if os.name == "nt" else f"lib/python{version}") / "site-packages"
    if not packages.is_dir() or not (is_virtual == "True" or (VENV / "conda-meta").is_dir()):
        return f"it was not made for its Python, {version}"
    return ""


def _create_venv(fault: str) -> None:
    print(f"Making {VENV} again, as {fault}." if VENV.exists() else f"Creating {VENV}", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)], stdout=sys.stderr):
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
