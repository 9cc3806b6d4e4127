"""The forms that a folded word may be an inflection of.

Too many are better than too few: a form counts only where the file has it. Hungarian has rules
of our own, since Snowball's need accents and know no stem that changes (tó, tavak).
"""

import re
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from typing import Any

from thesaurus.text.folding import fold

# fmt: off
_SNOWBALL = {
    "en": "english", "de": "german", "fr": "french", "es": "spanish", "it": "italian",
    "pt": "portuguese", "ro": "romanian", "nl": "dutch", "sv": "swedish", "da": "danish",
    "no": "norwegian", "nb": "norwegian", "fi": "finnish", "ru": "russian", "sr": "serbian",
    "el": "greek", "tr": "turkish", "ca": "catalan", "lt": "lithuanian",
}
_CASES = (
    "ban", "ben", "ba", "be", "bol", "ra", "re", "rol", "n", "on", "en", "nal", "nel", "hoz", "hez",
    "tol", "ig", "nak", "nek", "val", "vel", "va", "ve", "ert", "kent", "kor", "ul", "t", "at",
    "et", "ot",
)
# The plural, the possessives, and the endings that make an adjective.
_SIGNS = (
    "k", "ak", "ek", "ok", "a", "e", "ja", "je", "i", "ai", "ei", "jai", "jei", "uk", "juk", "ik",
    "aik", "eik", "jaik", "jeik", "nk", "unk", "ink", "aink", "eink", "u", "ju",
)
# Articles, conjunctions and the prepositions that stand for a compound.
STOP_WORDS = frozenset({
    "a", "az", "egy", "es", "the", "an", "of", "and", "in", "for", "der", "die", "das", "des",
    "und", "von",
})
# A phrase has these where a compound has nothing.
POSTPOSITIONS = frozenset({
    "iranti", "elleni", "valo", "szolo", "altali", "altal", "miatti", "kozotti", "szerinti",
    "torteno", "szolgalo", "szarmazo", "vonatkozo",
})
# fmt: on
# Hungarian, with the endings that derive one word from another taken off as well.
DERIVED = "hu+"
_DERIVING = re.compile(r"(?<=\w{4})(?:od|ed)?(?:[ae]s|[oe]?tt|o|[oe]s)?(?:s[ae]g)?$")
_VOWELS = "aeiou"
# The v of -val and -vá takes the sound of the consonant before it: fémmel, mésszé.
_ASSIMILATED = re.compile(r"(.*)([^aeiou])\2([szy]?)(?:al|el|a|e)")
_LAST_TWO_CONSONANTS = re.compile(r"(.*[aeiou])(sz|[gnlt]y|[^aeiou])(ny|[lmrkgh])")


@lru_cache(maxsize=50_000)
def bases(word: str, language: str) -> tuple[str, ...]:
    """The word itself, then shorter forms.

    >>> "to" in bases("tavakban", "hu"), bases("policies", "en")
    (True, ('policies', 'polici', 'policy'))
    """
    language = language.partition("-")[0]
    found = {word}
    if language in ("hu", DERIVED) and word.isalpha():
        found |= {base for base in _hungarian(word) if len(base) > 1}
        found |= {_DERIVING.sub("", base) for base in found if language == DERIVED}
    elif language in _SNOWBALL and word.isalpha():
        stem = fold(_snowball(language)().stemWord(word)) or word
        found |= {stem, stem[:-1] + "y"} if language == "en" and stem[-1] == "i" else {stem}
    return tuple(sorted(found, key=lambda base: (base != word, -len(base), base)))


def shared_start(forms: Collection[str]) -> str:
    first, last = min(forms), max(forms)
    return next(first[:n] for n in range(len(first), -1, -1) if last.startswith(first[:n]))


@cache
def _snowball(language: str) -> Any:
    """A stemmer has state, so threads do not share one."""
    import snowballstemmer

    return lambda: snowballstemmer.stemmer(_SNOWBALL[language])


def _hungarian(word: str) -> Iterator[str]:
    uncased = [word, *_without(word, _CASES)]
    if found := _ASSIMILATED.fullmatch(word):
        uncased.append("".join(found.groups()))
    for form in uncased:
        yield form
        yield from _without(form, _SIGNS)


def _without(word: str, endings: tuple[str, ...]) -> Iterator[str]:
    for ending in endings if word.endswith(endings) else ():
        if word.endswith(ending) and len(stem := word[: -len(ending)]) > 1:
            # These need a vowel before them: "bank" is no plural.
            if stem[-1] not in _VOWELS and ending in ("k", "n", "nk"):
                continue
            yield stem
            if ending[0] in _VOWELS + "j":
                yield from _free_forms(stem, ending)


def _free_forms(stem: str, ending: str) -> Iterator[str]:
    """What a stem is when it stands alone."""
    if stem[-1] == "v":
        # kövek, magvak; tavak; falvak. Tervek and könyvek keep their v.
        yield from [stem[:-1]] * (stem[-2] in _VOWELS + "g")
        yield re.sub("av$", "o", stem) if stem[-2] in _VOWELS else stem[:-1] + "u"
    elif stem[-1] in "ae" and ending[0] in "ij" and len(stem) > 2:
        # erdeje, ajtaja
        yield stem[:-1] + "o"
    elif found := _LAST_TWO_CONSONANTS.fullmatch(stem):
        # bokrok, védelme; terhek
        head, one, other = found.groups()
        one, other = (other, one) if other == "h" else (one, other)
        yield from (head + one + vowel + other for vowel in ("e" if head[-1] == "e" else "oa"))
