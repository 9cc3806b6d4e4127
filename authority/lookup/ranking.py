"""The labels that answer a query, best first."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from authority.lookup import typos
from authority.store.rows import search_key
from authority.store.search import Candidate, Search
from thesaurus.records import HEADING
from thesaurus.text import folding
from thesaurus.text.folding import printable, tidy

EXACT, FOLDED, PREFIX, WORD, TYPO = "exact", "folded", "prefix", "word", "typo"
_MOST_WORDS = 12


class Match(NamedTuple):
    candidate: Candidate
    match: str


def matches(search: Search, text: str, limit: int) -> Iterator[Match]:
    """Lazily, from the surest kind of match on: a caller that has enough just stops."""
    query = _Query(search, printable(tidy(text)), max(2 * limit, 60))
    found = close = False
    for match in query.as_typed():
        found, close = True, close or match.match in (EXACT, FOLDED)
        yield match
    for match in () if close else query.with_a_typo():
        found = True
        yield match
    if not found:
        yield from query.without_dates()


class _Query:
    def __init__(self, search: Search, text: str, depth: int) -> None:
        self._search, self._text, self._depth = search, text, depth
        self._key = search_key(text)
        self._words = self._key.split()[:_MOST_WORDS]
        self._accented = folding.words(text)

    def as_typed(self) -> Iterator[Match]:
        search, key, text = self._search, self._key, self._text
        if not text:
            return
        starting = search.starting(key, self._depth) if key else search.equal([key], self._depth)
        classed = search.classed(text, self._depth) if not text.replace(" ", "").isalpha() else []
        yield from self._ranked((c for c in starting + classed if c.text == text), EXACT)
        if not key:
            return
        yield from self._ranked((c for c in starting if c.folded == key and c.text != text), FOLDED)
        yield from self._ranked((c for c in starting if c.folded != key), PREFIX)
        yield from (Match(candidate, PREFIX) for candidate in classed if candidate.text != text)
        yield from self._by_words(self._words)

    def _by_words(self, words: list[str]) -> list[Match]:
        found = self._search.with_words(words, self._depth)
        return self._ranked((c for c in found if _has_words(c.folded.split(), words)), WORD)

    def without_dates(self) -> list[Match]:
        words = [word for word in self._words if not word.isdigit()]
        if not words or words == self._words:
            return []
        return [m for m in self._by_words(words) if not any(map(str.isdigit, m.candidate.folded))]

    def with_a_typo(self) -> list[Match]:
        search, words = self._search, self._words
        if len(self._key) < typos.SHORTEST:
            return []
        found, whole = list[Candidate](), set(typos.respacings(self._key))
        unknown = set(words) - search.known_words(words)
        for at, word in enumerate(words):
            others = words[:at] + words[at + 1 :]
            # A word that the file lacks is the slip, unless it is the last and still being typed.
            if len(word) > typos.LONGEST or (unknown - {word, words[-1]}):
                continue
            if search.begin_words(others) and (
                spellings := search.known_words(typos.respellings(word))
            ):
                whole |= {" ".join([*words[:at], s, *words[at + 1 :]]) for s in spellings}
                if others or len(word) > typos.SHORTEST:
                    found += search.with_words(others, self._depth, spellings)
        return self._by_closeness(search.equal(whole, self._depth) + found, whole)

    def _by_closeness(self, found: list[Candidate], whole: set[str]) -> list[Match]:
        if len(found) > 1:
            from rapidfuzz.distance.OSA import distance

            typed = self._text.casefold()
            found.sort(
                key=lambda c: (
                    c.folded not in whole,
                    distance(typed, c.text.casefold()),
                    c.role != HEADING,
                    c.filing,
                )
            )
        return [Match(candidate, TYPO) for candidate in found]

    def _ranked(self, found: Iterable[Candidate], match: str) -> list[Match]:
        asked = sorted(self._words)

        def rank(candidate: Candidate) -> tuple[bool, bool, bool, bool, bytes, int]:
            other_accents = not _has_words(folding.words(candidate.text), self._accented)
            held = sorted(candidate.folded.split())
            more_words, role = held != asked, candidate.role != HEADING
            only_begun = match == WORD and not set(asked) <= set(held)
            return more_words, other_accents, only_begun, role, candidate.filing, candidate.key

        return [Match(candidate, match) for candidate in sorted(found, key=rank)]


def _has_words(held: list[str], starts: list[str]) -> bool:
    """Whether each of the starts begins a different one of the words, which it uses up."""
    for start in sorted(starts, key=len, reverse=True):
        for word in held:
            if word.startswith(start):
                held.remove(word)
                break
        else:
            return False
    return True
