"""A source's Unicode form. The model holds composed text, and many MARC files do not."""

import re
import unicodedata
from collections.abc import Sequence

from thesaurus.text.folding import nfc

_WORD = re.compile(r"[^\x00-@\[-`{-\x7f]+")
_SUBFIELD = re.compile("(?<=\x1f.)[^\x1f]+")


def as_the_source_spells(fields: Sequence[str], source: Sequence[str]) -> list[str]:
    """The fields that an edit wrote, in the Unicode form of those that it left alone."""
    whole, untouched = "\x1e".join(source), set(source)
    if whole == nfc(whole):
        return list(fields)
    texts = _SUBFIELD.findall(whole.replace("\x1e", "\x1f"))
    words = {nfc(word): word for text in texts for word in _WORD.findall(text)}
    known = words | {nfc(text): text for text in texts} | {text: text for text in texts}

    def respelt(text: re.Match[str]) -> str:
        return known.get(text[0]) or _WORD.sub(
            lambda word: words.get(word[0]) or unicodedata.normalize("NFD", word[0]), text[0]
        )

    return [field if field in untouched else _SUBFIELD.sub(respelt, field) for field in fields]
