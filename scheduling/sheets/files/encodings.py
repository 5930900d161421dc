"""Detects the encoding of a text file.

A roster holds a few names among hundreds of ASCII codes, which is too little for a general detector.
Each usual encoding is tried, and judged by whether its words could be written in one language.
"""

import codecs
import re
import unicodedata

import charset_normalizer
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.sheets.errors import SheetError

# Of encodings that fit equally well, the earlier one is taken.
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": gettext_lazy("Western European (Windows-1252)"),
    "cp1250": gettext_lazy("Central European (Windows-1250)"),
    "iso8859-2": gettext_lazy("Central European (ISO 8859-2)"),
    "cp1254": gettext_lazy("Turkish (Windows-1254)"),
    "cp1257": gettext_lazy("Baltic (Windows-1257)"),
    "mac-roman": gettext_lazy("Western European (Mac)"),
    "cp850": gettext_lazy("Western European (DOS)"),
    "cp949": gettext_lazy("Korean"),
    "gb18030": gettext_lazy("Simplified Chinese (GBK)"),
    "cp950": gettext_lazy("Traditional Chinese (Big5)"),
    "cp932": gettext_lazy("Japanese (Shift JIS)"),
    "cp1251": gettext_lazy("Cyrillic (Windows-1251)"),
    "koi8-r": gettext_lazy("Cyrillic (KOI8-R)"),
    "cp1253": gettext_lazy("Greek (Windows-1253)"),
    "cp1255": gettext_lazy("Hebrew (Windows-1255)"),
    "cp1256": gettext_lazy("Arabic (Windows-1256)"),
    "cp874": gettext_lazy("Thai (Windows-874)"),
}
MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = ("àáâãäåæçèéêëíîïñóôõöøùúûüß", "áðéíóúýþæö", "àèéìòù")
CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľôöü", "áéíóöőúüű", "ăâîşţ", "čćđšž")
ALPHABETS = {
    **dict.fromkeys(("cp1252", "mac-roman", "cp850"), WESTERN),
    **dict.fromkeys(("cp1250", "iso8859-2"), CENTRAL),
    "cp1254": ("çğıİöşüâî",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
# The codec and the byte ranges of the characters in everyday use.
EVERYDAY = {
    "cp949": ("euc-kr", ((0xB0A1, 0xC8FE),)),
    "gb18030": ("gb2312", ((0xB0A1, 0xD7F9),)),
    "cp950": ("big5", ((0xA440, 0xC67E),)),
    "cp932": ("shift-jis", ((0x8152, 0x815B), (0x829F, 0x8396), (0x889F, 0x9872))),
}
WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
SEPARATORS = re.compile("[\u00a0\u3000’‘“”–—…€°·・、，。：（）]")
SAMPLE_BYTES = 100_000
SAMPLE_WORDS = 300


def decode(content: bytes, encoding: str = "") -> tuple[str, str]:
    """Returns the text, and the name of the encoding if it had to be inferred."""
    declared = next((name for mark, name in MARKS if content.startswith(mark)), "")
    certain = declared or encoding or _wide_encoding(content)
    try:
        return content.decode(certain or "utf-8"), ""
    except LookupError:
        raise SheetError(_("There is no encoding called “%s”.") % encoding) from None
    except UnicodeError:
        inferred = "" if certain else _likeliest(content)
        if not inferred:
            raise SheetError(
                _("The text is damaged, or in an unknown encoding. Save it as CSV UTF-8.")
            ) from None
    return content.decode(inferred), inferred


def _wide_encoding(content: bytes) -> str:
    """Detects UTF-16 without a byte order mark, by the zero in every other byte."""
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 4:
        return ""
    return "utf-16-be" if even > odd else "utf-16-le"


def _likeliest(content: bytes) -> str:
    fits = {}
    for encoding in ENCODINGS:
        try:
            words = WORD.findall(SEPARATORS.sub(" ", content.decode(encoding)[:SAMPLE_BYTES]))
        except UnicodeError:
            continue
        fits[encoding] = _fit(
            [word for word in dict.fromkeys(words) if not word.isascii()][:SAMPLE_WORDS], encoding
        )
    best = [encoding for encoding, fit in fits.items() if fit == max(fits.values())]
    if len(best) > 1 and best[0] not in ALPHABETS and best[0] not in EVERYDAY:
        # Several non-Latin alphabets fit equally well. Letter frequencies can tell those apart.
        words_only = b" ".join(re.findall(rb"[\x80-\xff]+", content[:SAMPLE_BYTES]))
        match = charset_normalizer.from_bytes(
            words_only, cp_isolation=[e.replace("-", "_") for e in best]
        ).best()
        if match and match.coherence > 0.5:
            return match.encoding.replace("_", "-")
    return best[0] if best else ""


def _fit(words: list[str], encoding: str) -> float:
    """The share of the words that look like real ones."""
    if not words:
        return 1.0
    if encoding in ALPHABETS:
        real = max(sum(_is_latin(word, letters) for word in words) for letters in ALPHABETS[encoding])
        return real / len(words)
    if encoding in EVERYDAY:
        # An ideograph inside a Latin word is probably a misread accented letter.
        shares = [
            sum(_is_everyday(c, encoding) for c in word) / len(word) if re.search("[a-z]", word)
            else sum(c.isascii() or _is_everyday(c, encoding) for c in word) / len(word)
            for word in words
        ]  # fmt: skip
        return sum(shares) / len(words)
    # Any bytes make letters in these alphabets, so they have to be a clearly better fit.
    # Names all in one case are more likely in an alphabet that has no cases.
    return sum(
        (0.8 if word.islower() or word.isupper() else 0.85) * _is_other_alphabet(word) for word in words
    ) / len(words)


def _is_latin(word: str, letters: str) -> bool:
    accented = [c for c in word if not c.isascii()]
    known = all(c in letters or c.lower() in letters for c in accented)
    return known and _is_cased_as_a_word(word) and (len(accented) < len(word) * 0.75 or len(word) == 1)


def _is_other_alphabet(word: str) -> bool:
    letters = all(not c.isascii() and unicodedata.category(c)[0] in "LM" for c in word)
    return letters and _is_cased_as_a_word(word)


def _is_cased_as_a_word(word: str) -> bool:
    rest = re.sub("^Ma?c(?=[A-Z])", "", word)[1:]
    return word.replace("ß", "").isupper() or rest == rest.lower()


def _is_everyday(character: str, encoding: str) -> bool:
    codec, ranges = EVERYDAY[encoding]
    code = int.from_bytes(character.encode(codec, errors="ignore"))
    return any(first <= code <= last for first, last in ranges)
