"""Sort keys in the three levels of the Unicode Collation Algorithm: letters, accents, case."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

from thesaurus.text import alphabets

# Joins words into one. It sorts after a space and before any letter.
JOINER = "\u203f"
# Ends a level of the key, and sorts before all weights.
LEVEL = "\x01"
_PLAIN, _CAPITAL = "\x02", "\x03"
# After a letter's weight they place the next letter. No weight begins with either.
_NEXT_IN_LANGUAGE, _NEXT_IN_COMMON = "\xfe", "\xff"
# Weights that begin so stand between numbers and Latin, and after all scripts.
_BEFORE_LATIN, _LAST_SCRIPT = ":", "\xf8"
_VARIANT = "\x40"
# Romanisation's marks for soft signs, alif and ayn, and the mark of a long vowel in kana.
_IGNORED = "ʹʺʻʼʽʾʿー"
# The combining classes of marks that file as letters: the virama, and Thai's vowels.
_LETTER_MARKS = (0, 9, 103)
_KATAKANA, _TO_HIRAGANA = range(0x30A1, 0x30F7), -0x60
_PRIVATE_USE = 0xF0000
_NUMBER = re.compile("[0-9]+")


class Weights(NamedTuple):
    """What a text adds to each level. Every character stands for a byte."""

    letters: str = ""
    accents: str = ""
    case: str = ""


def _joined(parts: Iterable[Weights]) -> Weights:
    return Weights(*map("".join, zip(*parts, strict=True)))


class _Level(dict[int, str]):
    """A table for `str.translate` that weighs a character when it first meets it."""

    def __init__(self, weigh: Callable[[str], Weights], level: int) -> None:
        self._weigh, self._level = weigh, level

    def __missing__(self, code: int) -> str:
        weight = self[code] = self._weigh(chr(code))[self._level]
        return weight


class Collator:
    """Orders word by word and numbers by value. Punctuation only parts words.

    >>> sorted(["öt", "Ozora", "10. kerület", "2. kerület"], key=Collator("hu", "o<ö").key)
    ['2. kerület', '10. kerület', 'Ozora', 'öt']
    """

    def __init__(self, language: str, alphabet: str) -> None:
        self._language = language
        self._script = tuple(s for s, own in alphabets.OWN_SCRIPT.items() if language in own)
        self._placed: dict[str, Weights] = {}
        # A letter of several characters is weighed as one private character.
        self._digraphs: dict[str, str] = {}
        self._place(alphabets.COMMON, _NEXT_IN_COMMON)
        self._place(alphabet, _NEXT_IN_LANGUAGE)
        self._digraph = self._digraph_pattern()
        self._levels = [_Level(self._weigh, level) for level in range(3)]

    def key(self, text: str) -> bytes:
        text = unicodedata.normalize("NFC", text)
        if self._digraphs:
            text = self._digraph.sub(self._as_one, text)
        letters, accents, case = self._levels
        first = " ".join(filter(None, text.translate(letters).split(" ")))
        first = first if text.isalpha() else _NUMBER.sub(_by_value, first)
        second, third = text.translate(accents).rstrip(_PLAIN), text.translate(case).rstrip(_PLAIN)
        return f"{first}{LEVEL}{second}{LEVEL}{third}".encode("latin-1")

    def _place(self, alphabet: str, step: str) -> None:
        for chain in alphabet.split():
            start, *rest = re.split("([<~])", chain)
            characters = self._digraph_pattern().sub(self._as_one, start)
            weights = _joined(map(self._weigh, characters))
            for relation, letter in zip(rest[::2], rest[1::2], strict=True):
                if relation == "<":
                    weights = Weights(weights.letters + step, _PLAIN, _PLAIN)
                else:
                    weights = weights._replace(accents=weights.accents + _VARIANT)
                self._set(letter, weights)

    def _set(self, letter: str, weights: Weights) -> None:
        if len(letter) == 1:
            self._placed[letter] = weights
            return
        for capitals, spelling in enumerate((letter, letter.title(), letter.upper())):
            one = self._digraphs[spelling] = chr(_PRIVATE_USE + len(self._digraphs))
            self._placed[one] = weights._replace(case=_CAPITAL * capitals or _PLAIN)

    def _digraph_pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(sorted(self._digraphs, key=len, reverse=True)) or "(?!)")

    def _as_one(self, digraph: re.Match[str]) -> str:
        return self._digraphs[digraph[0]]

    def _weigh(self, character: str) -> Weights:
        if character in self._placed:
            return self._placed[character]
        if character == JOINER:
            return Weights("!")
        if character in _IGNORED:
            return Weights()
        if unicodedata.combining(character) not in _LETTER_MARKS:
            rank = alphabets.ACCENTS.find(character)
            return Weights("", chr(0x10 + rank if rank >= 0 else 0x41 + ord(character) % 0xBE))
        # A character that this Python's Unicode lacks (Cn) is most likely a letter in a later one.
        category = unicodedata.category(character)
        if category[0] not in "LMN" and category != "Cn":
            return Weights(" ")
        dotless = character == "I" and self._language in alphabets.DOTLESS_I
        small = "ı" if dotless else character.casefold()
        if small != character:
            weights = _joined(map(self._weigh, small))
            return weights._replace(case=_CAPITAL + weights.case[1:])
        if (parts := _decomposed(character)) != character:
            return _joined(map(self._weigh, parts))
        if category == "Nd":
            return Weights(str(unicodedata.decimal(character)))
        return Weights(self._by_code(character), _PLAIN, _PLAIN)

    def _by_code(self, letter: str) -> str:
        if ord(letter) in _KATAKANA:
            letter = chr(ord(letter) + _TO_HIRAGANA)
        name = unicodedata.name(letter, "")
        weight = letter.encode().decode("latin-1")
        if name.startswith("CJK") and (charset := alphabets.HAN_ORDER.get(self._language)):
            weight = _LAST_SCRIPT + "\xff" + weight
            with suppress(UnicodeEncodeError):
                weight = _LAST_SCRIPT + letter.encode(charset).decode("latin-1")
        return _BEFORE_LATIN + weight if name.startswith(self._script) else weight


def _decomposed(character: str) -> str:
    """One step only, so that ấ is found to be â with an accent."""
    codes = [code for code in unicodedata.decomposition(character).split() if code[0] != "<"]
    return "".join(chr(int(code, 16)) for code in codes) or unicodedata.normalize("NFD", character)


def _by_value(found: re.Match[str]) -> str:
    digits = found[0].lstrip("0")
    return "0" + chr(min(0x30 + len(digits), 0xFD)) + digits
