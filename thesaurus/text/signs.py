"""Signs that folding drops although they carry meaning, and the ways that people type them."""

import re

from thesaurus.text.folding import ROMANISATION_MARKS

# fmt: off
_MEANT = {
    "+": "+", "plus": "+", "plusz": "+", "#": "#", "♯": "#", "sharp": "#", "♭": "♭", "flat": "♭",
}
# fmt: on
_AND = ("&", "and", "és", "und", "et")
# A number sign before a number, as in "Symphony #5", means nothing.
_SIGN = re.compile(r"[+♯♭]|#(?! ?\d)")
_SPELT_OUT = re.compile(r"(?i)(?<=[\w+])[ -](plusz?)\b|(?<=\b[a-g])[ -](sharp|flat)\b")
_CONJUNCTION = re.compile(r"(?i)\s*&\s*|\s+(?:and|[ée]s|und|et)\s+")
# Romanisation's soft sign, ayn and hamza, with what a keyboard has in their place.
_MARK = re.compile(f"(?<=\\w)['’‘`´\"·{ROMANISATION_MARKS}](?=\\w)")


def signs(text: str) -> str:
    """
    >>> signs("C++"), signs("C plus plus"), signs("Sonata #2, B♭ major")
    ('++', '++', '♭')
    """
    found = _SIGN.findall(_as_signs(text))
    return "".join(_MEANT[sign] for sign in found)


def _as_signs(text: str) -> str:
    return _SPELT_OUT.sub(lambda word: _MEANT[(word[1] or word[2]).lower()], text)


def has_signs(text: str) -> bool:
    return _SIGN.search(text) is not None


def with_ampersands(text: str) -> str:
    return _CONJUNCTION.sub(" & ", text)


def spellings(text: str) -> list[str]:
    """The text, then the other ways in which a heading may have it.

    >>> spellings("Il'ich")
    ["Il'ich", 'Ilich', 'Il ich']
    """
    found = [text, _as_signs(text)]
    found += [_MARK.sub(mark, text) for mark in ("", " ")]
    conjunctions = _AND if "&" in text else _AND[:1]
    found += [_CONJUNCTION.sub(f" {word} ", text) for word in conjunctions]
    if has_signs(text):
        names = {"+": " plus ", "♭": " flat "}
        found.append(_SIGN.sub(lambda sign: names.get(sign[0], " sharp "), text))
    return list(dict.fromkeys(found))
