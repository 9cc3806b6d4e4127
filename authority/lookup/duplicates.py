"""Probable duplicates. Headings meet only in small blocks that share a key, never all with all."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from thesaurus.dates import Day
from thesaurus.identifiers import OF_THINGS, comparable, identifiers_of, is_own_number
from thesaurus.records import Brief, Record
from thesaurus.rules.evidence import heading_years, possible
from thesaurus.text.folding import fold, words
from thesaurus.text.messages import _, later
from thesaurus.text.signs import has_signs, signs, with_ampersands

REASONS = {
    "identifier": later("they share an identifier"),
    "same": later("the same heading"),
    "spacing": later("only case, hyphens or spacing differ"),
    "dates": later("dates are missing or overlap"),
    "order": later("the same name in another order"),
    "initials": later("initials stand for the forenames"),
    "typo": later("one letter differs"),
}
_BRACKETS = re.compile(r"\([^()]*\)")
_SPAN = re.compile(r"(\d{3,4})?\??(?: k\.)? ?[-–] ?(\d{3,4})?")
_ROMAN = re.compile(r"\b[IVX]+\b")
_SHORTEST_WITH_A_TYPO = 6
_LARGEST_BLOCK = 300


class Duplicate(NamedTuple):
    """Two records that are probably one. `reason` is a code, `message` the same in words."""

    reason: str
    one: Brief
    other: Brief

    @property
    def message(self) -> str:
        return _(REASONS[self.reason])


class _Name(NamedTuple):
    brief: Brief
    words: tuple[str, ...]
    born: str
    died: str
    # Numbers, signs and qualifiers that tell namesakes apart.
    numbers: tuple[str, ...]
    qualifiers: frozenset[str]


def _name(brief: Brief) -> _Name:
    text, born, died = brief.heading, "", ""
    qualifiers: frozenset[str] = frozenset()
    if brief.kind == "person":
        if span := next((s for s in _SPAN.finditer(text) if s[1] or s[2]), None):
            born, died, text = span[1] or "", span[2] or "", text.replace(span[0], "", 1)
        qualifiers = frozenset(words(" ".join(_BRACKETS.findall(text))))
        text = _BRACKETS.sub(" ", text)
    numbers = (*re.findall(r"\d+", text), *_ROMAN.findall(text), *signs(text) * has_signs(text))
    return _Name(brief, tuple(words(with_ampersands(text))), born, died, numbers, qualifiers)


def _may_be_one(one: _Name, other: _Name) -> bool:
    dates = zip((one.born, one.died), (other.born, other.died), strict=True)
    lives = [(name.born or "0", name.died or "9999") for name in (one, other)]
    return (
        all(a == b or not (a and b) for a, b in dates)
        and max(int(born) for born, _died in lives) <= min(int(died) for _born, died in lives)
        and one.numbers == other.numbers
        and (one.qualifiers <= other.qualifiers or other.qualifiers <= one.qualifiers)
    )


class Evidence(NamedTuple):
    """What a record's facts and identifiers tell of who it is."""

    # The first and last day on which it may have been born, and have died.
    born: tuple[Day, Day] | None = None
    died: tuple[Day, Day] | None = None
    numbers: frozenset[tuple[str, str]] = frozenset()
    cancelled: frozenset[tuple[str, str]] = frozenset()
    # The current numbers of the thing itself, of which it has one in each scheme.
    decisive: frozenset[tuple[str, str]] = frozenset()

    @classmethod
    def of(cls, record: Record) -> "Evidence":
        spans = (possible(record, type) for type in ("born", "died"))
        born, died = ((min(s)[0], max(last for _first, last in s)) if s else None for s in spans)
        held = identifiers_of(record)
        current = [number for number in held if not number.cancelled]
        decisive = (comparable(n) for n in current if not is_own_number(n, record))
        return cls(
            born,
            died,
            frozenset(map(comparable, current)),
            frozenset(comparable(number) for number in held if number.cancelled),
            frozenset(number for number in decisive if number[0] in OF_THINGS),
        )

    def with_years_of(self, brief: Brief) -> "Evidence":
        years = heading_years(brief.heading) if brief.kind == "person" else {}
        spans = {type: ((year, 1, 1), (year, 12, 31)) for type, year in years.items()}
        return self._replace(
            born=self.born or spans.get("born"), died=self.died or spans.get("died")
        )

    def rules_out(self, other: "Evidence") -> bool:
        apart = ((self.born, other.born), (self.died, other.died))
        lives = ((self.born, other.died), (other.born, self.died))
        schemes = [{scheme for scheme, _number in one.decisive} for one in (self, other)]
        return (
            any(a and b and (a[1] < b[0] or b[1] < a[0]) for a, b in apart)
            or any(born and died and died[1] < born[0] for born, died in lives)
            or bool(schemes[0] & schemes[1])
        )


def probable_duplicates(
    briefs: Sequence[Brief], evidence: Mapping[str, Evidence]
) -> Iterator[Duplicate]:
    """Records that share an identifier, then those of like headings that nothing tells apart."""
    shared = {frozenset((d.one.id, d.other.id)): d for d in _sharing(briefs, evidence)}
    yield from shared.values()
    for found in _by_heading(briefs):
        one, other = (evidence.get(b.id or "", Evidence()).with_years_of(b) for b in found[1:])
        if frozenset((found.one.id, found.other.id)) not in shared and not one.rules_out(other):
            yield found


def _sharing(briefs: Sequence[Brief], evidence: Mapping[str, Evidence]) -> Iterator[Duplicate]:
    holders: dict[Hashable, list[tuple[Brief, bool]]] = defaultdict(list)
    for brief in briefs:
        held = evidence.get(brief.id or "", Evidence())
        for number in held.numbers | held.cancelled:
            holders[brief.vocabulary, number].append((brief, number in held.numbers))
    for block in holders.values():
        pairs = combinations(block, 2) if len(block) <= _LARGEST_BLOCK else pairwise(block)
        for (one, is_current), (other, is_too) in pairs:
            if is_current or is_too:
                yield Duplicate("identifier", one, other)


def _by_heading(briefs: Iterable[Brief]) -> Iterator[Duplicate]:
    groups: dict[tuple[str, str], list[_Name]] = defaultdict(list)
    for brief in briefs:
        if brief.heading != brief.uri and (name := _name(brief)).words:
            groups[brief.vocabulary, brief.kind].append(name)
    for (_vocabulary, kind), names in groups.items():
        seen = set()
        searches = (
            (_alike, _reordered, _abbreviated, _mistyped)
            if kind == "person"
            else (_alike, _mistyped)
        )
        for search in searches:
            for reason, one, other in search(names):
                pair = frozenset((one.brief.id, other.brief.id))
                if pair not in seen and _may_be_one(one, other):
                    seen.add(pair)
                    yield Duplicate(reason, one.brief, other.brief)


_Found = Iterator[tuple[str, _Name, _Name]]


def _pairs(keyed: Iterable[tuple[Hashable, _Name]]) -> Iterator[tuple[_Name, _Name]]:
    first: dict[Hashable, _Name] = {}
    blocks: dict[Hashable, list[_Name]] = {}
    for key, name in keyed:
        if first.setdefault(key, name) is not name:
            blocks.setdefault(key, [first[key]]).append(name)
    for block in blocks.values():
        if len(block) <= _LARGEST_BLOCK:
            yield from combinations(block, 2)
        else:
            block.sort(key=lambda name: (name.born, name.died, name.words))
            yield from pairwise(block)


def _alike(names: Sequence[_Name]) -> _Found:
    for one, other in _pairs(("".join(name.words), name) for name in names):
        if one.brief.heading == other.brief.heading:
            yield "same", one, other
        else:
            yield "spacing" if one[2:] == other[2:] else "dates", one, other


def _reordered(names: Sequence[_Name]) -> _Found:
    for one, other in _pairs((tuple(sorted(name.words)), name) for name in names):
        yield "order", one, other


def _abbreviated(names: Sequence[_Name]) -> _Found:
    keyed = (((n.words[0], *(word[0] for word in n.words[1:])), n) for n in names if n.words[1:])
    for one, other in _pairs(keyed):
        if all(
            a == b or _is_initial(a, b) or _is_initial(b, a)
            for a, b in zip(one.words, other.words, strict=True)
        ):
            yield "initials", one, other


def _is_initial(short: str, word: str) -> bool:
    return (
        len(short) == 1 or short in ("cs", "gy", "ly", "ny", "sz", "ty", "zs")
    ) and word.startswith(short)


def _mistyped(names: Sequence[_Name]) -> _Found:
    """Two texts one slip apart are the same once a letter is dropped from one or from each."""
    by_length: dict[int, list[tuple[str, _Name]]] = defaultdict(list)
    for name in names:
        text = " ".join(name.words)
        if len(text) >= _SHORTEST_WITH_A_TYPO:
            by_length[len(text)].append((text, name))
    for length, texts in by_length.items():
        shorter = by_length.get(length - 1, [])
        dropped = (
            (key, name)
            for text, name in texts
            for key in {text[:at] + text[at + 1 :] for at in range(length)}
        )
        for one, other in _pairs([*shorter, *dropped]):
            if _is_slip(one.words, other.words):
                yield "typo", one, other


def _is_slip(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    differing = [(a, b) for a, b in zip(one, other, strict=False) if a != b]
    if len(one) != len(other) or len(differing) != 1:
        return False
    from rapidfuzz.distance import OSA

    a, b = differing[0]
    # Accents tell words apart, and so does one letter of a short word.
    return max(len(a), len(b)) >= 5 and fold(a) != fold(b) and OSA.distance(a, b) == 1
