"""Labels that have the words of a query in another inflection, compounded, or parted."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from authority.lookup.coverage import Coverage, content_words, coverage
from authority.store.search import Candidate, Search
from authority.store.word_index import PART, UNSPACED
from thesaurus.records import HEADING
from thesaurus.text import folding
from thesaurus.text.stems import DERIVED, POSTPOSITIONS, bases, shared_start

# A foreign vocabulary often has its labels in one of these besides its own language.
_USUAL_LANGUAGES = ("en", "de")
_MOST_WORDS, _MOST_PARTINGS, _MOST_READ = 300, 2, 300


class Stemmed(NamedTuple):
    # The query's words make up whole words of the label.
    whole: list[Candidate]
    # They are inside its words just as they were typed.
    inside: list[Candidate]
    # Only their stems are.
    loose: list[Candidate]


class Stemming:
    def __init__(
        self, search: Search, text: str, words: Sequence[str], depth: int, known: set[int]
    ) -> None:
        """`known` records have been found in a surer way."""
        self._known = known
        self._search, self._depth, self._words = search, depth, content_words(words)
        self._accented = {folding.fold(word): word for word in folding.words(text)}
        self._languages = {*search.languages, *_USUAL_LANGUAGES * (search.languages != ["hu"])}
        self._holding: dict[str, set[str]] = {}

    def stems(self, word: str) -> set[str]:
        return {base for language in self._languages for base in bases(word, language)}

    def find(self) -> Stemmed:
        found = self._covered(self._words, self._with_stems())
        if not self._known and not any(cover[:2] == (0, 0) for cover, _candidate in found):
            for words in self._partings():
                parted = self._covered(words, self._with_halves(words))
                found += [pair for pair in parted if not pair[0].letters]
        stemmed = Stemmed([], [], [])
        for cover, candidate in sorted(found, key=self._rank):
            stemmed[0 if not cover.letters else 2 if cover.query_endings else 1].append(candidate)
        return stemmed

    def derived(self) -> list[Candidate]:
        """Labels with other derivatives of the same roots: pusztuló, pusztulás."""
        if "hu" not in self._languages:
            return []
        words = [word for word in self._words if word not in POSTPOSITIONS] or self._words
        stems = [set(bases(word, DERIVED)) for word in words]
        pairs = ((coverage(words, c.folded, DERIVED), c) for c in self._with_all(stems))
        found = [(cover, candidate) for cover, candidate in pairs if cover]
        return [candidate for _cover, candidate in sorted(found, key=self._rank)]

    def _rank(self, pair: tuple[Coverage, Candidate]) -> tuple[object, ...]:
        cover, candidate = pair
        text = candidate.text.casefold()
        # A last vowel may lengthen before an ending, so it does not count.
        starts = (
            self._accented.get(word, word)[: len(stem) - (stem != word)]
            for word, stem in zip(self._words, cover.stems, strict=False)
        )
        other_accents = sum(start not in text for start in starts)
        extra = cover.words + bool(cover.letters), other_accents, cover.label_endings
        nearness = (cover.letters, cover.query_endings) if cover.letters else (cover.query_endings,)
        own = candidate.role != HEADING, len(text)
        return *extra, nearness, *own, candidate.filing, candidate.key

    def _with_stems(self) -> list[Candidate]:
        words = self._words
        found = self._with_all([self.stems(word) for word in words])
        if len(found) >= self._depth:
            # Short stems may have crowded out the labels that have the very words.
            typed = [{word} for word in words]
            is_other = list(map(_roots, typed)) != [_roots(self.stems(word)) for word in words]
            found += self._with_all(typed) if is_other else []
            found += self._search.equal(self.stems("".join(words)), self._depth)
        return found

    def _covered(
        self, words: Sequence[str], found: list[Candidate]
    ) -> list[tuple[Coverage, Candidate]]:
        pairs = (
            (self._cover(words, candidate), candidate)
            for candidate in dict.fromkeys(found)
            if candidate.key not in self._known
        )
        return [(cover, candidate) for cover, candidate in pairs if cover]

    def _cover(self, words: Sequence[str], candidate: Candidate) -> Coverage | None:
        languages = [candidate.language] if candidate.language else self._search.languages
        covers = (coverage(words, candidate.folded, language) for language in languages)
        return min(filter(None, covers), default=None)

    def _with_all(self, stems: list[set[str]]) -> list[Candidate]:
        """Labels with a stem of each word, found through the one that the fewest words have."""
        roots = [_roots(own) for own in stems]
        new = {root for own in roots for root in own} - {*self._holding}
        self._holding |= self._search.containing(new, _MOST_WORDS)
        choices = []
        for own, its_roots in zip(stems, roots, strict=True):
            words = set().union(*(self._holding[root] for root in its_roots))
            short = {stem for stem in own if len(stem) < PART}
            if not words and not short:
                return []
            choices.append((not its_roots, len(words), words | short))
        choices.sort(key=lambda choice: choice[:2])
        driving = sorted(sorted(choices[0][2]), key=len)
        driving = driving[: _MOST_WORDS if stems[1:] else self._depth]
        sieves = (words for vague, count, words in choices[1:] if not vague and count < _MOST_WORDS)
        shared = [shared_start([*own, *its]) for own, its in zip(stems, roots, strict=True)]
        return self._search.with_pieces(driving, next(sieves, ()), shared, self._depth, self._known)

    def _with_halves(self, words: list[str]) -> list[Candidate]:
        """The halves count only as whole words, so the index of words' starts finds them."""
        starts = [shared_start(self.stems(word)) or word for word in words]
        if not self._search.begin_words(starts):
            return []
        if min(map(self._search.count, starts)) <= _MOST_READ:
            return self._search.with_words(starts, self._depth)
        # Each begins too many labels to read them for an ending of the shortest.
        shortest = min(words, key=len)
        return self._search.with_words(starts, self._depth, {shortest, *self.stems(shortest)})

    def _partings(self) -> list[list[str]]:
        """The query with its longest word in two, where the file has one half or both."""
        word = max(self._words, key=len)
        if not (5 <= len(word) <= 40 and "".join(self._words).isalpha()):
            return []
        places = range(2, len(word) - 1)
        endings = {len(word) - len(stem) for stem in self.stems(word) if word.startswith(stem)}
        tails = {at: {word[at : len(word) - n] for n in endings} - {""} for at in places}
        held = self._search.known_words({word[:at] for at in places}.union(*tails.values()))
        # The file may have both halves only with endings: a hulladékok kezelése.
        held |= {word[:at] for at in places[2 : max(self._search.begun(word) - 1, 0)][-2:]}
        sizes = {
            at: at * (word[:at] in held) + max(map(len, tails[at] & held), default=0)
            for at in places
        }
        best = sorted((at for at in places if sizes[at] >= PART), key=lambda at: -sizes[at])
        others = [other for other in self._words if other != word]
        return [[*others, word[:at], word[at:]] for at in best[:_MOST_PARTINGS]]


def _roots(stems: Iterable[str]) -> list[str]:
    """The fewest pieces to search for. A long stem may lose its last vowel: védelem, védelmi."""
    cut = (stem[:-2] if len(stem) > 5 and stem[-2] in "aeo" else stem for stem in stems)
    found: list[str] = []
    for piece in sorted(piece for piece in cut if len(piece) >= PART or UNSPACED.search(piece)):
        if not found or not piece.startswith(found[-1]):
            found.append(piece)
    return found
