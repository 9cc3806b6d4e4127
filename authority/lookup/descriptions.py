"""Records whose names, facts and notes have the words of a query between them."""

from collections.abc import Callable, Sequence
from textwrap import shorten

from authority.lookup.coverage import content_words
from authority.store.search import Candidate, Described, Search
from thesaurus.text.folding import fold
from thesaurus.text.stems import shared_start

# A shorter word is found only whole.
_SHORTEST_START = 4
_FEW, _MOST_READ, _QUOTED = 10, 120, 80


def described(
    search: Search, asked: Sequence[str], stems: Callable[[str], set[str]], in_notes: bool
) -> list[Candidate]:
    """Each candidate's text is what matched. Without `in_notes`, a name must have some word."""
    starts = {word: _start(word, stems(word)) for word in content_words(asked)}
    mentions = {
        word: search.mentioning(start, len(start) < _SHORTEST_START or word.isdigit(), in_notes)
        for word, start in starts.items()
    }
    if not any(mentions.values()):
        return []
    found: set[int] | None = None
    named: set[int] = set()
    for word, keys in sorted(mentions.items(), key=lambda pair: -len(pair[0])):
        # None if the word is too common to list its records.
        holders = search.holders(word)
        if holders is not None:
            found = (holders | keys) if found is None else found & (holders | keys)
            named |= holders
        if found is not None and len(found) <= _FEW:
            break
    mentioned = set().union(*mentions.values())
    chosen = sorted(mentioned if found is None else found & mentioned)
    chosen.sort(key=lambda key: key not in named)
    pairs = (_matched(held, starts, in_notes) for held in search.described(chosen, _MOST_READ))
    return [candidate for _rank, candidate in sorted(filter(None, pairs))]


def _start(word: str, stems: set[str]) -> str:
    shared = shared_start([stem for stem in stems if len(stem) >= _SHORTEST_START] or [word])
    return shared if len(shared) >= _SHORTEST_START and word.startswith(shared) else word


def _has(folded: str, start: str) -> bool:
    whole = len(start) < _SHORTEST_START or start.isdigit()
    return f" {start}{' ' * whole}" in f" {folded} "


def _matched(
    held: Described, starts: dict[str, str], in_notes: bool
) -> tuple[tuple[object, ...], Candidate] | None:
    def lacking(label: Candidate) -> list[str]:
        return [word for word in starts if f" {word}" not in f" {label.folded}"]

    name = min(held.labels, key=lambda label: len(lacking(label)))
    missing = lacking(name)
    if not missing or (len(missing) == len(starts) and not in_notes):
        return None
    texts = [(text, fold(text)) for text in [*held.facts, *held.notes * in_notes]]
    places = [
        next((at for at, pair in enumerate(texts) if _has(pair[1], starts[word])), -1)
        for word in missing
    ]
    if -1 in places:
        return None
    quoted = (_quoted(texts[at][0], starts[missing[places.index(at)]]) for at in sorted({*places}))
    by_variant = name != held.labels[0] and len(missing) < len(starts)
    text = "; ".join([*[name.text] * by_variant, *quoted])
    whole_words = all(f" {word} " in f" {name.folded} " for word in starts if word not in missing)
    rank = max(places) >= len(held.facts), len(missing), not whole_words, len({*places}), by_variant
    return (*rank, name.filing, name.key), (name if by_variant else held.labels[0])._replace(
        text=text
    )


def _quoted(text: str, start: str) -> str:
    """A long note from a little before the word."""
    words = text.split()
    at = next((at for at, word in enumerate(words) if _has(fold(word), start)), 0)
    first = max(at - 3, 0) * (len(text) > _QUOTED)
    return "…" * bool(first) + shorten(" ".join(words[first:]), _QUOTED, placeholder="…")
