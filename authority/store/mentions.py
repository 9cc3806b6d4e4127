"""Which records have a word in their facts or notes. Nothing here touches the database."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter

from thesaurus.text.folding import ASCII_FOLDS, fold
from thesaurus.text.stems import STOP_WORDS

_LONGEST_WORD = 60
# For facts and for notes: each word with its records' keys, parted by spaces.
Mentions = tuple[dict[str, str], dict[str, str]]
Texts = Iterable[tuple[int, str]]


def mentions_of(facts: Texts, notes: Texts) -> Mentions:
    """Each text comes with its record's key, and a record's texts together."""
    return _holders(facts), _holders(notes)


def _holders(texts: Texts) -> dict[str, str]:
    # Bytes fold many times sooner, which leaves only each distinct word with an accent to `fold`.
    roughly: dict[bytes, list[str]] = defaultdict(list)
    for key, own in groupby(texts, itemgetter(0)):
        number, text = str(key), " ".join(map(itemgetter(1), own))
        for word in set(text.encode(errors="replace").translate(ASCII_FOLDS).split()):
            roughly[word].append(number)
    found = {word.decode(): " ".join(keys) for word, keys in roughly.items()}
    for text in [text for text in found if not text.isascii()]:
        keys = found.pop(text)
        for folded in fold(text).split():
            found[folded] = f"{found[folded]} {keys}" if folded in found else keys
    return {x: found[x] for x in found if 1 < len(x) <= _LONGEST_WORD and x not in STOP_WORDS}
