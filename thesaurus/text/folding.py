"""Comparing text. Folding finds candidates; it never decides that two headings are the same."""

import re
import unicodedata

NON_FILING_START, NON_FILING_END = "\x98", "\x9c"
ROMANISATION_MARKS = "ʹʺʻʼʽʾʿ"

_CONTROL = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
_WORD = re.compile(r"[^\W_]+")
_DATE_DASH = re.compile(
    r"(?:(?<=[\d?])|(?<=\d k\.)) ?[-‐‑‒–—−] ?(?=[\d?),;]|$)|(?<=\()[-–—] ?(?=\d)"
)
_UNMARKED = {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "æ": "ae", "œ": "oe", "þ": "th", "ı": "i"}


class _Folds(dict[int, str]):
    """A translation table that learns each character on first sight."""

    def __missing__(self, point: int) -> str:
        folded = ""
        for char in unicodedata.normalize("NFKD", chr(point)).casefold():
            category = unicodedata.category(char)
            if (
                category in ("Mn", "Cf")
                or char in ROMANISATION_MARKS + NON_FILING_START + NON_FILING_END
            ):
                continue
            folded += _UNMARKED.get(char, char) if category[0] in "LNM" else " "
        self[point] = folded
        return folded


_FOLDS = _Folds()
# For `bytes.translate`. It leaves the bytes of other characters alone.
ASCII_FOLDS = bytes(ord(_FOLDS[byte]) if byte < 0x80 else byte for byte in range(256))


def nfc(text: str) -> str:
    """Composed, and without NUL: fixed-width exports pad with it, and PostgreSQL refuses it."""
    if "\0" in text:
        text = text.replace("\0", "")
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def tidy(text: str) -> str:
    """Typed text as it is stored: composed, on one line, with single spaces."""
    return " ".join(nfc(text).split())


def fold(text: str) -> str:
    """The search key: no case, accents or punctuation.

    >>> fold("Kőrösi Csoma Sándor (1784-1842)")
    'korosi csoma sandor 1784 1842'
    """
    if text.isascii():
        return b" ".join(text.encode().translate(ASCII_FOLDS).split()).decode()
    return " ".join(text.translate(_FOLDS).split())


def has_date_span(text: str) -> bool:
    return _DATE_DASH.search(text) is not None


def with_plain_dashes(text: str) -> str:
    """Hyphen and dash in dates compare equal, with or without spaces.

    >>> with_plain_dashes("Csák Máté (1260 k. – 1321)")
    'Csák Máté (1260 k.-1321)'
    """
    return _DATE_DASH.sub("-", text)


def words(text: str) -> list[str]:
    """Lower-case words with their accents."""
    return _WORD.findall(nfc(text).casefold())


def printable(text: str) -> str:
    """The text without the characters that would steer a terminal or break XML."""
    return _CONTROL.sub("", text)


def split_non_filing(text: str) -> tuple[str, int]:
    """The text without non-filing marks, and how many leading characters they cover."""
    if NON_FILING_START not in text:
        return text, 0
    skip = max(text.find(NON_FILING_END) - 1, 0) if text[0] == NON_FILING_START else 0
    return text.replace(NON_FILING_START, "").replace(NON_FILING_END, ""), skip
