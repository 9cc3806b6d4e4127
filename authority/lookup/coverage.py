"""How well the words of a query, in any inflection and order, make up a label."""

from collections.abc import Sequence
from typing import NamedTuple

from thesaurus.text.stems import STOP_WORDS, bases

# By the length of a stem, how many of its letters every inflection begins with.
_UNCHANGED = (0, 1, 1, 2, 2, 3)


class Coverage(NamedTuple):
    """The smaller, the better."""

    # Letters that are left over in the words where the query's were found.
    letters: int
    # The label's words that the query does not touch.
    words: int
    # Letters of inflection that were set aside, in the label and then in the query.
    label_endings: int
    query_endings: int
    # The stem that each word of the query was found by.
    stems: tuple[str, ...]


def content_words(words: Sequence[str]) -> list[str]:
    return [word for word in words if word not in STOP_WORDS] or list(words)


def coverage(asked: Sequence[str], folded: str, language: str) -> Coverage | None:
    """None unless every word of the query is there.

    >>> coverage(["talaj", "erozioja"], "talajerozio", "hu")[:2]
    (0, 0)
    """
    words = folded.split()
    untouched = [word for word in words if word not in STOP_WORDS or word in asked]
    pieces: list[str] = []
    stems, endings = {}, 0
    for at in sorted(range(len(asked)), key=lambda at: -len(asked[at])):
        found = _place(bases(asked[at], language), [*pieces, *untouched], language)
        if found is None:
            return None
        word, stems[at], head, tail, ending = found
        (pieces if word in pieces else untouched).remove(word)
        pieces += filter(None, (head, tail))
        endings += ending
    # A letter or two may link the parts of a compound: Arbeitsmarkt, Sonnenenergie.
    linking = ("s", "n", "en", "es") if language == "de" and asked[1:] else ()
    letters = sum(len(piece) for piece in pieces if piece not in linking)
    dropped = sum(len(asked[at]) - len(stem) for at, stem in stems.items())
    return Coverage(
        letters, len(untouched), endings, dropped, tuple(map(stems.__getitem__, sorted(stems)))
    )


def _place(
    stems: Sequence[str], words: list[str], language: str
) -> tuple[str, str, str, str, int] | None:
    """The word that has one of the stems, the stem, what is left before and after it, and the
    length of the word's ending. A whole word is best, then either end of a compound."""
    if whole := next((stem for stem in stems if stem in words), None):
        return whole, whole, "", "", 0
    best: tuple[tuple[int, int], tuple[str, str, str, str, int]] | None = None
    for word in words:
        for stem in stems:
            if stem[: _UNCHANGED[min(len(stem), 5)]] not in word:
                continue
            ending = next((x for x in bases(word, language) if x.endswith(stem)), "")
            if ending and (len(stem) > 2 or ending == word or stem == stems[0]):
                found = word, stem, ending[: -len(stem)], "", max(len(word) - len(ending), 1)
            elif stem in word and (len(stem) > 2 or word.startswith(stem) or not stem.isascii()):
                head, _stem, tail = word.partition(stem)
                found = word, stem, head, tail, 0
            else:
                continue
            cost = bool(found[2]) + bool(found[3]), len(found[2] + found[3])
            if best is None or cost < best[0]:
                best = cost, found
    return best[1] if best else None
