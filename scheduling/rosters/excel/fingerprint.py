"""A few letters in an export that tell which cells its roster had, so that an import can find them again."""

import re
from collections.abc import Sequence
from hashlib import sha256

LETTERS = "bcdfghjklmnpqrst"  # with no vowel or digit, it is never read as a word or a date
LENGTH = 12
IN_STAMP = re.compile(rf"\b([{LETTERS}]{{{LENGTH}}}) \S+ Wardrota #\d+$")


def row_print(position: int, codes: Sequence[str]) -> int:
    return int.from_bytes(sha256(repr((position, *codes)).encode()).digest()[:8], "big")


def fingerprint(row_prints: Sequence[int]) -> str:
    total = sum(row_prints)
    return "".join(LETTERS[total >> 4 * place & 15] for place in range(LENGTH))


def fingerprint_in(text: str) -> str | None:
    return found[1] if (found := IN_STAMP.search(text)) else None
