"""A program written against a release keeps working. Each release's interface is frozen in a file here."""

import inspect
import re
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

from tests.releases.interface import FOLDER, arguments, flag_lines, route_lines

ROOT = Path(__file__).parents[2]
RELEASES = pytest.mark.parametrize("release", sorted(FOLDER.glob("*.txt")), ids=lambda path: path.stem)


def lines(release, kind):
    found = [line for line in release.read_text(encoding="utf-8").splitlines() if line.startswith(kind)]
    assert found
    return found


def split(words):
    """The arguments that can be given by position, and the others."""
    star = next((at for at, word in enumerate(words) if word.startswith("*")), len(words))
    return words[:star], [word for word in words[star:] if word != "*"]


def takes_the_same_calls(old, new):
    (old_placed, old_named), (new_placed, new_named) = split(old), split(new)
    in_order = len(new_placed) >= len(old_placed) and all(
        now in (then, f"{then}=") for then, now in zip(old_placed, new_placed, strict=False)
    )
    all_kept = all({word, f"{word}="} & set(new) for word in old_named)
    added = set(new_placed + new_named) - set(old)
    return in_order and all_kept and all(word.endswith("=") or word.startswith("*") for word in added)


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("a b", "a b= c= * d=", True),
        ("a * b", "a b", True),
        ("a b", "b a", False),
        ("a b", "a c", False),
        ("a b=", "a b", False),
        ("a b", "a * b", False),
        ("a", "a * b", False),
        ("a **options", "a", False),
    ],
)
def test_what_counts_as_the_same_arguments(old, new, same):
    assert takes_the_same_calls(old.split(), new.split()) == same


@RELEASES
def test_every_name_still_imports_and_takes_its_arguments(release):
    faults = []
    for line in lines(release, "name "):
        path, old = re.fullmatch(r"name ([^(]+)(?:\((.*)\))?", line).groups()
        try:
            if old is None:  # Reading some attributes of a class raises, so only look for it.
                owner, name = re.fullmatch(r"(.*)[:.](\w+)", path).groups()
                owner = resolve_name(owner)
                (inspect.getattr_static if inspect.isclass(owner) else getattr)(owner, name)
            elif not takes_the_same_calls(
                old.split(", ") if old else [], now := arguments(resolve_name(path))
            ):
                faults.append(f"{path} took ({old}), and now takes {now}")
        except (ImportError, AttributeError) as error:
            faults.append(f"{path}: {error}")
    assert not faults, "\n".join(faults)


@RELEASES
def test_every_route_and_flag_is_still_there(release):
    assert set(lines(release, "route ")) - set(route_lines()) == set()
    assert set(lines(release, "command ")) - set(flag_lines()) == set()


@pytest.mark.parametrize("package", ["scheduling", "solvers"])
def test_an_old_name_is_the_new_thing_itself_and_our_own_code_uses_none(package):
    table = tomllib.loads((ROOT / package / "old_names.toml").read_text(encoding="utf-8"))
    for new in table["modules"].values():
        assert import_module(new).__file__
    for old, new in table["names"].items():
        assert resolve_name(old) is resolve_name(new)
    sources = [
        path for folder in ("roster_site", "scheduling", "solvers") for path in (ROOT / folder).rglob("*.py")
    ]
    imported = {
        module
        for path in sources
        for module in re.findall(
            r"^\s*(?:from|import) ([\w.]+)", path.read_text(encoding="utf-8"), re.MULTILINE
        )
    }
    assert not [
        old for old in imported & set(table["modules"]) if not hasattr(import_module(old), "__file__")
    ]


def test_every_form_of_import_works_in_a_new_process():
    program = """
import django
django.setup()
import scheduling.services.publishing
from scheduling.services import publishing
from scheduling.services.publishing import publish
from scheduling.selectors.seams import *
from scheduling.rosters.services.publishing import publish as new
assert publish is publishing.publish is scheduling.services.publishing.publish is new
assert seam_breaks
try:
    from scheduling.services import nothing
except ImportError:
    print("refused")
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "refused\n", done.stderr
