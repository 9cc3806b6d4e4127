"""Which new item is an edit of which old one. A table or an editor gives only the two lists."""

from collections.abc import Sequence

from rapidfuzz.distance import OSA

from thesaurus.differences import describe
from thesaurus.facts import FACT_TYPES
from thesaurus.records import HEADING, Fact, Identifier, Item, Note
from thesaurus.text.folding import fold

# Texts that are more alike than this are taken for an edit, not for a removal and an addition.
ALIKE = 0.5


def likeness(one: str, other: str) -> float:
    """From 0 to 1. One changed letter, or words added at the end, always count as alike.

    >>> likeness("Hungray", "Hungary") > ALIKE > likeness("Hungary", "Periodicals")
    True
    """
    one, other = fold(one), fold(other)
    slip = OSA.distance(one, other, score_cutoff=1) <= 1
    extended = min(len(one), len(other)) > 2 and (one.startswith(other) or other.startswith(one))
    return max(OSA.normalized_similarity(one, other), 0.6 * slip, 0.55 * extended)


def successors(gone: Sequence[Item], come: Sequence[Item]) -> list[tuple[Item, Item]]:
    """The pairs of an old item and the new one that is an edit of it, the likeliest first."""
    scored = sorted(
        (-score, i, j)
        for i, old in enumerate(gone)
        for j, new in enumerate(come)
        if type(old) is type(new) and (score := _kinship(old, new)) > ALIKE
    )
    pairs: dict[int, int] = {}
    for _score, i, j in scored:
        if i not in pairs and j not in pairs.values():
            pairs[i] = j
    return [(gone[i], come[j]) for i, j in pairs.items()]


def _kinship(old: Item, new: Item) -> float:
    (old_field, was), (field, text) = describe(old), describe(new)
    if isinstance(old, Fact) and isinstance(new, Fact):
        was, text = old.value, new.value
        if old.type != new.type:
            return 0
        if FACT_TYPES[old.type].is_date:
            return 1 + likeness(was, text)
    if isinstance(old, Identifier) and isinstance(new, Identifier) and old.scheme != new.scheme:
        return 0
    same_language = getattr(old, "language", "") == getattr(new, "language", "")
    if was == text:
        return 2 + same_language + (old_field == field) / 2
    if old_field != field or not same_language:
        return 0
    if field == HEADING:
        return 1.5
    # One subfield of a note may be rewritten whole.
    starts_alike = isinstance(old, Note) and was.split()[:2] == text.split()[:2]
    return max(likeness(was, text), 0.51 * starts_alike)
