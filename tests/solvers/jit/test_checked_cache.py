"""Whatever happens to a kernel's cache files, it compiles again, answers rightly and repairs the cache."""

import pickle
import random

import pytest

SOURCE = """
from solvers.jit import {0}

@{0}
def triple(number):
    return 3 * number
"""


def flip_a_byte_of_machine_code(content):
    middle = len(content) // 4
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


DAMAGE = {
    "empty": lambda content: b"",
    "cut early": lambda content: content[:5],
    "cut in half": lambda content: content[: len(content) // 2],
    "zeros": lambda content: bytes(len(content)),
    "garbage": lambda content: random.Random(0).randbytes(len(content)),
    "another pickle": lambda content: pickle.dumps([1, 2, 3]),
}


@pytest.fixture(params=["kernel", "lean"])
def start(request, load_kernels, use_mode):
    """Call it to import the kernel afresh, as a new process would."""
    use_mode("extended")
    return lambda: load_kernels(SOURCE.format(request.param)).triple


def answer_and_compilations(triple, number):
    return triple(number), sum(triple.stats.cache_misses.values())


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        *[pytest.param(end, DAMAGE[name], id=f"{end} {name}") for end in ("nbi", "nbc") for name in DAMAGE],
        ("nbc", flip_a_byte_of_machine_code),
    ],
)
def test_a_damaged_file_is_compiled_again_once(start, tmp_path, suffix, damage):
    assert answer_and_compilations(start(), 2) == (6, 1)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert answer_and_compilations(start(), 2) == (6, 1)
    assert answer_and_compilations(start(), 2) == (6, 0)


def test_the_file_of_another_signature_is_not_used(start, tmp_path):
    triple = start()
    assert (triple(2), triple(0.5)) == (6, 1.5)
    for_integers, for_floats = sorted(tmp_path.rglob("*.nbc"))
    for_floats.write_bytes(for_integers.read_bytes())
    assert answer_and_compilations(start(), 0.5) == (1.5, 1)


def test_a_cache_that_cannot_be_written_stops_nothing(start, tmp_path):
    start()(2)
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert answer_and_compilations(start(), 2) == (6, 1)
