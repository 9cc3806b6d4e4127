"""Filing order as ICU sort keys: the same on every host and in every database."""

import re
from collections.abc import Callable
from functools import cache

import icu

from thesaurus.vocabulary import Vocabulary

_HUNGARIAN_LIBRARY = "&O<ö<<<Ö<<ő<<<Ő&U<ü<<<Ü<<ű<<<Ű"
_PUNCTUATION = re.compile(r"[\W_]+")
# PostgreSQL cannot index a much longer value.
_KEY_BYTES = 1000

SortKey = Callable[[str], bytes]


def version() -> str:
    """Stored keys are only comparable while this stays the same."""
    return str(icu.ICU_VERSION)


def filing_key(vocabulary: Vocabulary) -> SortKey:
    return sort_key(vocabulary.language, vocabulary.filing)


@cache
def sort_key(language: str = "hu", order: str = "library") -> SortKey:
    """Word by word, numbers by value, punctuation ignored."""
    if language.partition("-")[0] in ("hu", "") and order == "library":
        collator = icu.RuleBasedCollator(_HUNGARIAN_LIBRARY)
    else:
        collator = icu.Collator.createInstance(icu.Locale.forLanguageTag(language or "hu"))
    collator.setAttribute(icu.UCollAttribute.NUMERIC_COLLATION, icu.UCollAttributeValue.ON)
    collate: SortKey = collator.getSortKey

    def key(text: str) -> bytes:
        plain = text if text.replace(" ", "").isalnum() else _PUNCTUATION.sub(" ", text).strip()
        return collate(plain)[:_KEY_BYTES]

    return key


def notation_key(notation: str) -> tuple[bool, list[str]]:
    """ETO numbers file as decimal fractions: 20.1, 20.15, 20.7. Auxiliaries come first."""
    return notation[:1].isdigit(), re.findall(r"\d+|\D", notation.replace(".", ""))
