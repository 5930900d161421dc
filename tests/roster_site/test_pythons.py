"""Which Pythons will do, and what becomes of a .venv whose Python will not."""

import os
import shutil
import subprocess
import sys
import tomllib
import venv

import pytest

from roster_site import bootstrap

pytestmark = pytest.mark.skipif(os.name == "nt", reason="stands in for other Pythons with shell scripts")


@pytest.fixture
def checkout(tmp_path):
    """A checkout with nothing to install, whose command only says which Python is running it."""
    (tmp_path / "roster_site").mkdir()
    for name in ("manage.py", "constraints.txt", "roster_site/__init__.py", "roster_site/bootstrap.py"):
        shutil.copy(bootstrap.CHECKOUT / name, tmp_path / name)
    (tmp_path / "pyproject.toml").write_text('[project]\ndependencies = ["pip"]\n')
    (tmp_path / "roster_site/console.py").write_text("import sys\ndef main(): print(sys.prefix)\n")
    venv.create(tmp_path / "bare", symlinks=True)
    return tmp_path.resolve()


def manage(checkout, posing_as=None):
    """Runs manage.py with a Python that has no packages. Once restarted inside .venv, it poses no longer."""
    script = (
        "import runpy, sys; sys.orig_argv[1:] = ['manage.py'];"
        f"sys.version_info = {posing_as} or sys.version_info;"
        "runpy.run_path('manage.py', run_name='__main__')"
    )
    command = [checkout / "bare/bin/python", "-c", script]
    return subprocess.run(command, cwd=checkout, env={}, capture_output=True, text=True)


def test_the_same_range_is_stated_everywhere():
    oldest, newest = bootstrap.PYTHONS[0], bootstrap.PYTHONS[-1]
    project = tomllib.loads((bootstrap.CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["requires-python"] == f">={oldest},<3.{int(newest[2:]) + 1}"
    for name in ("README.md", "manage.py"):
        assert f"Python {oldest} to {newest}" in (bootstrap.CHECKOUT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("version", [(3, 10), (3, 15)])
def test_another_python_is_refused_before_anything_is_made(checkout, version):
    result = manage(checkout, posing_as=version)
    assert result.returncode == 1
    assert "Wardrota needs Python 3.11 to 3.14" in result.stderr
    assert not (checkout / ".venv").exists()


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("echo 3.9 True", "its Python is 3.9"),
        ("echo 3.15 True", "its Python is 3.15"),
        (f"echo 3.{13 if sys.version_info[1] == 12 else 12} True", "it was not made for its Python"),
        (None, "its Python is missing"),
    ],
)
def test_a_venv_whose_python_will_not_do_is_made_again(checkout, script, reason):
    old = checkout / ".venv"
    venv.create(old, symlinks=True)
    (old / "left-over").touch()
    python = old / "bin/python"
    python.unlink()
    if script:
        python.write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o755)
    else:
        python.symlink_to(checkout / "uninstalled")

    result = manage(checkout)
    assert result.stdout.strip() == str(old), result.stderr
    assert reason in result.stderr
    assert not (old / "left-over").exists()


def test_a_good_venv_is_kept_and_serves_a_python_that_is_too_new(checkout):
    assert "Creating" in manage(checkout).stderr
    result = manage(checkout, posing_as=(3, 15))
    assert (result.stdout.strip(), result.stderr) == (str(checkout / ".venv"), "")
