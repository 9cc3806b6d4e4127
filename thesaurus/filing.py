"""Filing order as sort keys: the same on every machine and in every database."""

import re
from collections.abc import Callable
from functools import cache

from thesaurus.records import Label
from thesaurus.text.alphabets import ALPHABETS, HUNGARIAN_LIBRARY
from thesaurus.text.collation import JOINER, Collator
from thesaurus.vocabulary import Vocabulary

# Raise it when a heading's key changes, and stored keys are made anew.
VERSION = "3"
_PUNCTUATION = re.compile(rf"(?:[^\w{JOINER}]|_)+")
_INVERTED = re.compile(r"(?:[^,(.]|\b\w{1,2}\.|\.\S)+(?=, \D)")
_FIRST_WORD = re.compile(r"(?:\w{1,3}\.|\w+né) [^ ]+(?= [^ (]+(?: \(|$))|[^ ]*")
_NUMERAL = re.compile(r"(?<=\), )[IVXLC]+(?=\.)|(?<=\x1fb)[IVXLC]+\b")
_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100}
# PostgreSQL cannot index a much longer value.
_KEY_BYTES = 1000

SortKey = Callable[[str], bytes]


def filing_key(vocabulary: Vocabulary) -> SortKey:
    return sort_key(vocabulary.language, vocabulary.filing)


@cache
def sort_key(language: str = "hu", order: str = "library") -> SortKey:
    """Word by word, numbers by value, punctuation ignored."""
    language = language.partition("-")[0] or "hu"
    library = language == "hu" and order == "library"
    key = Collator(language, HUNGARIAN_LIBRARY if library else ALPHABETS.get(language, "")).key
    return lambda text: key(text)[:_KEY_BYTES]


def filing_text(label: Label, kind: str) -> str:
    """What a label files by. A name files by its entry element first, and a numeral by its value.

    >>> filing_text(Label("Lajos (Franciaország: király), XIV."), "person")
    'Lajos (Franciaország: király), 14.'
    """
    text = label.text[label.non_filing :]
    if kind != "person":
        return text
    numeral = next((value for type, value in label.parts if type == "numeral"), "").rstrip(".")
    if found := _NUMERAL.search(label.coding or text):
        numeral = found[0]
    if numeral and not numeral.strip("IVXLC"):
        text = re.sub(rf"(?<= ){numeral}\b", str(_value(numeral)), text, count=1)
    entry = _entry_element(label, text)
    if entry.isalnum():
        return text
    return _PUNCTUATION.sub(JOINER, entry).strip(JOINER) + " " + text[len(entry) :]


def _entry_element(label: Label, text: str) -> str:
    if label.parts[1:] and label.parts[1].type in ("forename", "inverted"):
        return label.parts[0].value
    found = (label.coding[2:3] != "0" and _INVERTED.match(text)) or _FIRST_WORD.match(text)
    return found[0] if found else ""


def _value(numeral: str) -> int:
    digits = [_ROMAN[letter] for letter in numeral]
    return sum(-d if d < after else d for d, after in zip(digits, [*digits[1:], 0], strict=True))


def notation_key(notation: str) -> tuple[bool, list[str]]:
    """ETO numbers file as decimal fractions: 20.1, 20.15, 20.7. Auxiliaries come first."""
    return notation[:1].isdigit(), re.findall(r"\d+|\D", notation.replace(".", ""))
