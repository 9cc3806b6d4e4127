"""Equivalents between two vocabularies, proposed from their labels, numbers and neighbours.

Records meet only through a key that they share, never all with all.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Indel

from thesaurus.identifiers import LOCAL, comparable, identifiers_of
from thesaurus.records import EQUIVALENT, FORMER, HEADING, NAME_KINDS, Brief, Record
from thesaurus.text.folding import fold
from thesaurus.text.messages import _, later
from thesaurus.text.signs import has_signs, signs
from thesaurus.text.stems import STOP_WORDS, bases

REASONS = {
    "identifier": later("they share an identifier or a mapping"),
    "label": later("the same label"),
    "variant": later("a variant is the other's label"),
    "stem": later("the same words in another form"),
    "spelling": later("their labels are spelt alike"),
    "similar": later("their labels are alike"),
}
_SCORES = {"identifier": 0.98, "label": 0.9, "variant": 0.76, "stem": 0.8}
# What is taken off for labels in different languages, and for a qualifier that one lacks.
_OTHER_LANGUAGE, _UNQUALIFIED, _BY_CHANCE = 0.1, 0.1, 0.25
# What is added for each further language that agrees, and for neighbours that are equivalent.
_A_LANGUAGE, _NEIGHBOURS = 0.02, 0.1
_THRESHOLD, _ALIKE = 0.6, 0.5
_LARGEST_BLOCK = 20
# How European languages spell one Greek or Latin word differently.
_SAME_SOUND = str.maketrans("kzyw", "cciv", " ")
_SILENT = re.compile(r"(?<=[ao])e|(?<=[ct])h|(?<=i)s(?=ch)|([a-z])(?=\1)")
_NUMBER = re.compile(r"\d+|\b(?:[IVX]+|[A-Z])\b(?!\S)")
_COGNATE, _GRAM = 0.75, 5
_QUALIFIER = re.compile(r"\s*[(\[<].*?[)\]>]")


class Proposal(NamedTuple):
    """A record, the one of another vocabulary that may be its equivalent, and a `score` up to 1."""

    source: Brief
    target: Brief
    score: float
    reason: str


class _Key(NamedTuple):
    reason: str
    score: float
    language: str


class Concept(NamedTuple):
    brief: Brief
    keys: dict[Hashable, _Key]
    # The stems of each preferred label, by its language.
    words: dict[str, frozenset[str]]
    # The preferred labels as they sound, so that cognates look alike.
    sounds: frozenset[str]
    # Its numbers, letters and signs: Phase II is not like Phase III.
    numbers: list[str]
    mapped: frozenset[str]


@lru_cache(maxsize=200_000)
def _stem(word: str, language: str) -> str:
    forms = [form for form in bases(word, language) if len(form) > 3]
    return min(forms, key=len, default=word)


def concept(record: Record) -> Concept:
    keys: dict[Hashable, _Key] = {}
    words, sounds = {}, set()

    def put(key: Hashable, reason: str, less: float, language: str) -> None:
        new = _Key(reason, _SCORES[reason] - less, language)
        keys[key] = max(new, keys.get(key, new), key=lambda held: held.score)

    mapped = frozenset(
        mapping.uri for mapping in record.mappings if mapping.match in ("exact", "close")
    )
    for uri in (record.uri, *(m.uri for m in record.mappings if m.match == "exact")):
        put(uri.partition("://")[2].rstrip("/") or uri, "identifier", 0, "")
    for number in identifiers_of(record) if record.identifiers or record.mappings else ():
        if not number.cancelled and number.scheme != LOCAL:
            put(comparable(number), "identifier", 0, "")
    for text, role, tag, *_coding in record.labels:
        language, is_preferred = tag.partition("-")[0], role in (HEADING, EQUIVALENT)
        less = 0 if is_preferred else _SCORES["label"] - _SCORES["variant"]
        for form in (
            dict.fromkeys((text, _QUALIFIER.sub("", text)))
            if role != FORMER and text != record.uri
            else ()
        ):
            folded, cut = fold(form), _UNQUALIFIED * (form != text)
            stems = frozenset(_stem(x, language) for x in folded.split() if x not in STOP_WORDS)
            sign = signs(form) if has_signs(form) else ""
            if folded:
                put(
                    (folded.replace(" ", ""), sign, ""),
                    "label" if is_preferred else "variant",
                    cut,
                    language,
                )
            if stems and record.kind not in NAME_KINDS:
                put((stems, sign, language), "stem", less + cut, language)
            if is_preferred:
                words[language] = stems
                sounds.add(_sound(folded))
    numbers = [*_NUMBER.findall(_QUALIFIER.sub("", record.heading)), *signs(record.heading)]
    return Concept(record.brief(), keys, words, frozenset(sounds), numbers, mapped)


def _sound(folded: str) -> str:
    return _SILENT.sub("", folded.replace("ph", "f").translate(_SAME_SOUND))


def proposals(
    sources: Sequence[Concept],
    targets: Sequence[Concept],
    neighbours: Mapping[str | None, Sequence[tuple[str, str]]],
    refused: Container[tuple[str | None, str | None]],
) -> list[Proposal]:
    """The best for each record, the surest first. Those that are mapped already take no part.

    `neighbours` has each record's links, as a family of relations and an id.
    """
    scored = _sharing(sources, targets)
    for pair, score in _alike(sources, targets):
        scored.setdefault(pair, (score, "similar"))
    for pair, score in _cognates(sources, targets):
        scored[pair] = max((score, "spelling"), scored.get(pair, (0, "")))
    sure = {
        (sources[s].brief.id, targets[t].brief.id)
        for (s, t), x in scored.items()
        if x[0] > _THRESHOLD
    }
    beside: dict[str | None, set[str | None]] = defaultdict(set)
    for id, equivalent in sure:
        beside[id].add(equivalent)
    found = []
    for (s, t), (score, reason) in scored.items():
        source, target = sources[s], targets[t]
        around = set(neighbours.get(target.brief.id, ()))
        ours = neighbours.get(source.brief.id, ())
        agree = any((way, other) in around for way, id in ours for other in beside.get(id, ()))
        said = _(REASONS[reason]) + f"; {_('their neighbours match')}" * agree
        is_mapped = target.brief.uri in source.mapped or source.brief.uri in target.mapped
        score = 2 if is_mapped else min(score + _NEIGHBOURS * agree * (1 - score) * 2.5, 1)
        if score >= _THRESHOLD and _may_be_one(source.brief.kind, target.brief.kind):
            found.append(
                (-score, s, t, Proposal(source.brief, target.brief, round(score, 2), said))
            )
    taken, best = set[str | None](), []
    for *_order, one in sorted(found, key=lambda row: row[:3]):
        ids = one.source.id, one.target.id
        if taken.isdisjoint(ids) and ids not in refused:
            taken.update(ids)
            best += [one] * (one.score <= 1)
    return best


def _may_be_one(kind: str, other: str) -> bool:
    """A vocabulary that says nothing of kinds has only topics."""
    return kind == other or "topic" in (kind, other) or not {kind, other} & {*NAME_KINDS, "place"}


def _sharing(
    sources: Sequence[Concept], targets: Sequence[Concept]
) -> dict[tuple[int, int], tuple[float, str]]:
    holders: dict[Hashable, list[int]] = defaultdict(list)
    for at, target in enumerate(targets):
        for key in target.keys:
            holders[key].append(at)
    found: dict[tuple[int, int], tuple[float, str]] = {}
    for s, source in enumerate(sources):
        shared = defaultdict(list)
        for key, ours in source.keys.items():
            for t in holders.get(key, ())[:_LARGEST_BLOCK]:
                theirs = targets[t].keys[key]
                weaker = min(ours, theirs, key=lambda held: held.score)
                differ = ours.language != theirs.language and "" not in (
                    ours.language,
                    theirs.language,
                )
                both = ours.score < _SCORES["stem"] > theirs.score
                shared[t].append(
                    (weaker.score - _OTHER_LANGUAGE * (differ + both), weaker.reason, ours.language)
                )
        for t, ways in shared.items():
            score, reason, _language = max(ways)
            languages = len({language for *_way, language in ways})
            common = len(source.words.keys() & targets[t].words.keys())
            # Stems that agree in one language of many have met by chance.
            score -= _BY_CHANCE * (reason == "stem" and languages == 1 and common > 2)
            found[s, t] = min(score + _A_LANGUAGE * min(languages - 1, 4), 0.99), reason
    return found


def _alike(
    sources: Sequence[Concept], targets: Sequence[Concept]
) -> Iterator[tuple[tuple[int, int], float]]:
    """Labels that share their most telling words."""
    counts = Counter(
        (language, word)
        for one in (*sources, *targets)
        for language, own in one.words.items()
        for word in own
    )
    weight = {key: math.log(1 + (len(sources) + len(targets)) / n) for key, n in counts.items()}
    holders: dict[tuple[str, str], list[int]] = defaultdict(list)
    for at, target in enumerate(targets):
        for key in ((language, word) for language, own in target.words.items() for word in own):
            holders[key].append(at)
    for s, source in enumerate(sources):
        for language, ours in source.words.items() if source.brief.kind not in NAME_KINDS else ():
            blocks = (holders.get((language, word), ()) for word in ours)
            rarest = min(filter(None, blocks), key=len, default=())
            for t in rarest if len(rarest) <= _LARGEST_BLOCK else ():
                theirs = targets[t].words[language]
                shared, every = (
                    sum(weight[language, x] for x in words)
                    for words in (ours & theirs, ours | theirs)
                )
                if shared >= _ALIKE * every and source.numbers == targets[t].numbers:
                    yield (s, t), 0.3 + 0.45 * shared / every


def _cognates(
    sources: Sequence[Concept], targets: Sequence[Concept]
) -> Iterator[tuple[tuple[int, int], float]]:
    """Labels of any languages that differ in a few letters. Numbers must be the same."""
    holders: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for at, target in enumerate(targets):
        for sound in target.sounds:
            for gram in _grams(sound):
                holders[gram].append((at, sound))
    for s, source in enumerate(sources):
        for sound in source.sounds if source.brief.kind not in NAME_KINDS else ():
            blocks = sorted(filter(None, map(holders.get, _grams(sound))), key=len)[:3]
            for t, other in {x for block in blocks if len(block) <= _LARGEST_BLOCK for x in block}:
                likeness = Indel.normalized_similarity(sound, other, score_cutoff=_COGNATE)
                # Within one language a few other letters make another word.
                is_foreign = source.words.keys().isdisjoint(targets[t].words) or likeness == 1
                if likeness and is_foreign and source.numbers == targets[t].numbers:
                    yield (s, t), 0.78 - 0.8 * (1 - likeness)


def _grams(sound: str) -> list[str]:
    return [sound[at : at + _GRAM] for at in range(len(sound) - _GRAM + 1)]
