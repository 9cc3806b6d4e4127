"""The labels that answer a query, best first."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from authority.lookup import numbers, typos
from authority.lookup.descriptions import described
from authority.lookup.stemming import Stemming
from authority.store.rows import search_key
from authority.store.search import Candidate, Search
from authority.store.word_index import PART
from thesaurus.records import HEADING
from thesaurus.text import folding
from thesaurus.text.folding import printable, tidy
from thesaurus.text.signs import has_signs, signs, spellings

EXACT, FOLDED, PREFIX, WORD, TYPO = "exact", "folded", "prefix", "word", "typo"
IDENTIFIER, STEM, INSIDE, DESCRIPTION = "identifier", "stem", "inside", "description"
_MOST_WORDS, _FEWEST_STEMMED = 12, 10
_LONGEST_DATE = 4


class Match(NamedTuple):
    candidate: Candidate
    match: str


def matches(search: Search, text: str, limit: int) -> Iterator[Match]:
    """Lazily, from the surest kind of match on: a caller that has enough just stops."""
    query = _Query(search, printable(tidy(text)), max(2 * limit, 60))
    for match in query.in_order():
        query.kinds.add(match.match)
        query.found.add(match.candidate.key)
        yield match


class _Query:
    def __init__(self, search: Search, text: str, depth: int) -> None:
        self._search, self._text, self._depth = search, text, depth
        self._key = search_key(text)
        self._keys = list(dict.fromkeys(map(search_key, spellings(text))))
        self._words = self._key.split()[:_MOST_WORDS]
        self._accented, self._signs = folding.words(text), signs(text)
        # The records that have been given so far, and the kinds of their matches.
        self.found: set[int] = set()
        self.kinds: set[str] = set()

    def in_order(self) -> Iterator[Match]:
        search, words, kinds = self._search, self._words, self.kinds
        if self._text:
            yield from self._as_typed()
            yield from self._by_number()
        if not words or IDENTIFIER in kinds:
            return
        for key in filter(None, self._keys):
            by_words = self._by_words(key.split()[:_MOST_WORDS])
            yield from (match for match in by_words if self._fits(key, match.candidate))
        is_close = not kinds.isdisjoint((EXACT, FOLDED))
        if PREFIX in kinds and words[1:] and len(words[-1]) < PART and not is_close:
            # The last word is still being typed, and its letter or two are in half the file.
            return
        depth = max(self._depth // 2 - len(self.found), _FEWEST_STEMMED)
        stemming = Stemming(search, self._text, words, depth, self.found)
        whole, inside, loose = stemming.find()
        yield from (Match(c, TYPO if self._is_respaced(c) else STEM) for c in whole)
        is_named = bool(kinds)
        if words[1:] and not is_close:
            yield from _as(DESCRIPTION, described(search, words, stemming.stems, in_notes=False))
        yield from _as(INSIDE, inside)
        yield from () if is_close else self._with_a_typo()
        yield from _as(INSIDE, loose)
        yield from _as(INSIDE, [] if kinds else stemming.derived())
        undated = [] if kinds else self._without_dates()
        if not is_named and not (words[1:] and TYPO in kinds):
            yield from _as(DESCRIPTION, described(search, words, stemming.stems, in_notes=True))
        yield from undated

    def _as_typed(self) -> Iterator[Match]:
        search, keys, text = self._search, self._keys, self._text
        every = ((key, c) for key in keys if key for c in search.starting(key, self._depth))
        starting = [candidate for key, candidate in every if self._fits(key, candidate)]
        starting += [] if self._key else search.equal([""], self._depth)
        typed = [] if text.replace(" ", "").isalpha() else numbers.class_numbers(text)
        classed = [c for number in typed for c in search.classed(number, self._depth)]
        exact = [c for c in starting if c.text == text] + [c for c in classed if c.text in typed]
        yield from self._ranked(exact, EXACT)
        if not self._key:
            return
        rest = [c for c in dict.fromkeys(starting) if c.text != text and c.folded]
        folded = [c for c in rest if c.folded in keys and signs(c.text) == self._signs]
        yield from self._ranked(folded, FOLDED)
        yield from self._ranked((c for c in rest if c not in folded), PREFIX)
        yield from (Match(candidate, PREFIX) for candidate in classed if candidate not in exact)

    def _fits(self, key: str, candidate: Candidate) -> bool:
        """ "Canal plus" finds Canal+ and not every canal, and C++ not every word in C."""
        if key == self._key:
            return (
                not self._signs
                or len(key) > 1
                or candidate.folded.split()[:1] == [key]
                or has_signs(candidate.text)
            )
        return signs(candidate.text) == self._signs

    def _by_number(self) -> Iterator[Match]:
        keys = numbers.numbered(self._search.session, self._text)
        for labels in self._search.labels_of(keys[: self._depth]).values():
            yield Match(labels[0]._replace(text=self._text), IDENTIFIER)

    def _is_respaced(self, candidate: Candidate) -> bool:
        """One space too many or too few is a slip, although it makes a compound."""
        same = candidate.folded.replace(" ", "") == self._key.replace(" ", "")
        return same and abs(len(candidate.folded) - len(self._key)) == 1

    def _by_words(self, words: list[str]) -> list[Match]:
        found = self._search.with_words(words, self._depth)
        return self._ranked((c for c in found if _has_words(c.folded.split(), words)), WORD)

    def _without_dates(self) -> list[Match]:
        words = [word for word in self._words if not word.isdigit() or len(word) > _LONGEST_DATE]
        if not words or words == self._words:
            return []
        return [m for m in self._by_words(words) if not any(map(str.isdigit, m.candidate.folded))]

    def _with_a_typo(self) -> list[Match]:
        search, words = self._search, self._words
        if len(self._key) < typos.SHORTEST:
            return []
        found, whole = list[Candidate](), set(typos.respacings(self._key))
        unknown = set(words) - search.known_words(words)
        is_last_unknown = words[-1] in unknown
        for at, word in reversed(list(enumerate(words))):
            others = words[:at] + words[at + 1 :]
            # A word that the file lacks is the slip, unless it is the last and still being typed.
            if len(word) > typos.LONGEST or (unknown - {word, words[-1]}):
                continue
            if search.begin_words(others) and (
                spellings := search.known_words(typos.respellings(word, search.begun(word)))
            ):
                whole |= {" ".join([*words[:at], s, *words[at + 1 :]]) for s in spellings}
                if others or len(word) > typos.SHORTEST:
                    found += search.with_words(others, self._depth, spellings)
            if is_last_unknown and (found or not self.kinds.isdisjoint((PREFIX, WORD))):
                break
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

        def rank(candidate: Candidate) -> tuple[object, ...]:
            other_accents = not _has_words(folding.words(candidate.text), self._accented)
            held = sorted(candidate.folded.split())
            more_words, role = held != asked, candidate.role != HEADING
            only_begun = match == WORD and not set(asked) <= set(held)
            is_signed = self._signs or has_signs(candidate.text)
            other_signs = bool(is_signed) and signs(candidate.text) != self._signs
            likeness = other_signs, more_words, other_accents, only_begun, role
            return *likeness, candidate.filing, candidate.key

        return [Match(candidate, match) for candidate in sorted(found, key=rank)]


def _as(match: str, found: Iterable[Candidate]) -> Iterator[Match]:
    return (Match(candidate, match) for candidate in found)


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
