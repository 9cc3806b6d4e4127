"""Candidates for a look-up, from B-tree ranges alone: no extension is needed."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from sqlalchemy import bindparam, func, literal, select

from authority.batches import batches
from authority.store import translations, word_index
from authority.store.list_parameters import one_of
from authority.store.queries import Filter
from authority.store.schema import fact, label, link, notation, note, record, word
from authority.store.session import Session
from authority.store.word_index import LAST_LETTER
from thesaurus.displays.hints import hint
from thesaurus.records import AUTHORISED, FORMER, HEADING
from thesaurus.relations import BROADER
from thesaurus.text.stems import shared_start

_COUNTED_AT_MOST, _LISTED_AT_MOST = 2000, 5000
_FEW, _READ_ALL = 30, 100
_IN_RANGE = word.c.word >= bindparam("low"), word.c.word < bindparam("high")
_COUNT = select(func.count()).select_from(
    select(word.c.word).where(*_IN_RANGE).limit(_COUNTED_AT_MOST).subquery()
)
_NEIGHBOURS = select(
    select(func.max(word.c.word)).where(word.c.word < bindparam("text")).scalar_subquery(),
    select(func.min(word.c.word)).where(word.c.word >= bindparam("text")).scalar_subquery(),
)
_other = word.alias("other").c
# Cheaper than fetching each record of a common word to see whether it has the other one too.
# `+ 0` leaves the choice of the word to start from with us.
_SIEVE = (word.c.record_id + 0).in_(
    select(_other.record_id).where(
        _other.word >= bindparam("sieve_low"), _other.word < bindparam("sieve_high")
    )
)
_HOLDERS = select(word.c.record_id).where(*_IN_RANGE).limit(_LISTED_AT_MOST)
_FACTS = (
    select(fact.c.record_id, fact.c.value, fact.c.type)
    .where(one_of(fact.c.record_id, "keys"))
    .order_by(fact.c.record_id, fact.c.position)
)
_NOTES = (
    select(note.c.record_id, note.c.text, note.c.type)
    .where(one_of(note.c.record_id, "keys"))
    .order_by(note.c.record_id, note.c.position)
)
_BROADER = (
    select(link.c.source_id, func.coalesce(record.c.heading, link.c.heading), record.c.filing)
    .add_columns(record.c.id)
    .outerjoin(record, record.c.id == link.c.target_id)
    .where(one_of(link.c.source_id, "keys"), one_of(link.c.relation, "codes"))
    .where(func.coalesce(record.c.status + record.c.removed, AUTHORISED) == AUTHORISED)
)
_ANY_TRACED = select(link.c.key).where(link.c.key.is_not(None)).limit(1)


class Candidate(NamedTuple):
    key: int
    text: str
    folded: str
    # A label's role, or the relation of a non-descriptor that has no record.
    role: str
    filing: bytes
    language: str = ""


class Described(NamedTuple):
    """The texts of a record. Its first label is its heading."""

    labels: list[Candidate]
    facts: list[str]
    notes: list[str]


@lru_cache(maxsize=256)
def _statement(
    way: str, starts: int, sieved: bool, traced: bool, chosen: Filter, within: int
) -> Any:
    """Building a statement costs more than running it, so each shape is built once.

    Each has an order, so that both databases cut a long list at the same place.
    """
    key = link.c.key if traced else label.c.key
    owner = link.c.source_id if traced else label.c.record_id
    rows: Any
    if traced:
        rows = select(owner, link.c.heading, key, link.c.relation, record.c.filing)
        rows = rows.where(key.is_not(None))
    else:
        rows = select(owner, label.c.text, key, label.c.role, record.c.filing, label.c.language)
        rows = rows.where(label.c.role != FORMER)
    # `+ 0`: a record is fetched only once its label has matched.
    rows = rows.where(record.c.id == owner + 0)
    rows = rows.where(*chosen.within(within)).limit(bindparam("limit"))
    own = (owner,) if traced else (owner, label.c.position)
    if way == "starting":
        return rows.where(key >= bindparam("low"), key < bindparam("high")).order_by(key, *own)
    if way == "equal":
        return rows.where(one_of(key, "keys")).order_by(key, *own)
    # Not `like`: SQLite compiles a statement anew each time that a whole pattern is bound.
    rows = rows.where(*((" " + key).contains(bindparam(f"start{n}")) for n in range(starts)))
    if way in ("of", "pieces"):
        shortest_first = [func.length(key)] * (way == "pieces")
        return rows.where(one_of(owner, "keys")).order_by(*shortest_first, *own)
    rows = rows.where(word.c.record_id == owner, *[_SIEVE] * sieved)
    rows = rows.order_by(word.c.word, word.c.record_id, *own[1:])
    if way == "starts":
        return rows.where(*_IN_RANGE)
    whole_word = (" " + key + " ").contains(" " + word.c.word + " ")
    return rows.where(one_of(word.c.word, "words"), whole_word)


@lru_cache(maxsize=64)
def _holding(sieved: bool, chosen: Filter, within: int) -> Any:
    """The records with one of some words, and if `sieved` with one of some others."""
    rows = select(word.c.record_id).where(one_of(word.c.word, "words"))
    if sieved:
        others = select(_other.record_id).where(one_of(_other.word, "others"))
        rows = rows.where((word.c.record_id + 0).in_(others))
    if chosen.vocabulary or chosen.kinds or chosen.members is not None:
        rows = rows.where(record.c.id == word.c.record_id, *chosen.within(within))
    return rows.order_by(word.c.word, word.c.record_id).limit(bindparam("limit"))


@lru_cache(maxsize=64)
def _classed(chosen: Filter, within: int) -> Any:
    value = notation.c.value
    rows = select(record.c.id, value, value, literal(HEADING), record.c.filing).join(notation)
    rows = rows.where(value >= bindparam("low"), value < bindparam("high"), *chosen.within(within))
    return rows.order_by(value, record.c.id).limit(bindparam("limit"))


class Search:
    def __init__(self, session: Session, chosen: Filter, public: bool = False) -> None:
        """`public` leaves internal notes out."""
        self.session, self._chosen, self._public = session, chosen, public
        self._within = chosen.vocabulary_key(session)
        self._counts: dict[str, int] = {}
        self._listed: dict[str, set[int] | None] = {}
        self._begun: dict[str, int] = {}
        self._sources = (False, True) if session.often(_ANY_TRACED) else (False,)

    def _find(self, way: str, starts: Sequence[str] = (), **values: Any) -> list[Candidate]:
        # A folded word has only letters and digits, so nothing in it needs escaping.
        before = "" if way == "pieces" else " "
        values |= {f"start{n}": before + start for n, start in enumerate(starts)}
        statements = (
            _statement(way, len(starts), "sieve_low" in values, traced, self._chosen, self._within)
            for traced in self._sources
        )
        return [Candidate(*row) for one in statements for row in self.session.often(one, **values)]

    def starting(self, key: str, limit: int) -> list[Candidate]:
        """Labels that start with the key; an equal one sorts first."""
        return self._find("starting", low=key, high=key + LAST_LETTER, limit=limit)

    def equal(self, keys: Collection[str], limit: int) -> list[Candidate]:
        return self._find("equal", keys=keys, limit=limit)

    def with_words(
        self, starts: Sequence[str], limit: int, words: Collection[str] = ()
    ) -> list[Candidate]:
        """Labels with a word for each of the starts, and with one of some whole words."""
        if words:
            are_many = starts and len(self._holders(words, _READ_ALL)) == _READ_ALL
            sieve = self._sieve(starts) if are_many else {}
            return self._find("words", starts, words=words, limit=limit, **sieve)
        if starts[1:] and not self.begin_words(starts):
            return []
        rarest, *others = sorted(starts, key=self._rarity) if starts[1:] else starts
        sieve = self._sieve(others) if others and self.count(rarest) > _FEW else {}
        return self._find(
            "starts", starts, low=rarest, high=rarest + LAST_LETTER, limit=limit, **sieve
        )

    def begin_words(self, starts: Sequence[str]) -> bool:
        """Whether each of these is the start of some word of the file."""
        return all(self.begun(start) == len(start) for start in starts)

    def begun(self, text: str) -> int:
        """How many of the text's letters are the start of some word."""
        if text not in self._begun:
            neighbours = self.session.often(_NEIGHBOURS, text=text)[0]
            self._begun[text] = max(len(shared_start([text, other or ""])) for other in neighbours)
        return self._begun[text]

    def _sieve(self, starts: Sequence[str]) -> dict[str, str]:
        rarest = min(starts, key=self._rarity, default="")
        worthwhile = rarest and self.count(rarest) < _COUNTED_AT_MOST
        return {"sieve_low": rarest, "sieve_high": rarest + LAST_LETTER} if worthwhile else {}

    def _rarity(self, start: str) -> tuple[int, int]:
        return self.count(start), -len(start)

    def count(self, start: str) -> int:
        """How many records have a word that starts so, up to some thousands."""
        if start not in self._counts:
            ((count,),) = self.session.often(_COUNT, low=start, high=start + LAST_LETTER)
            self._counts[start] = count
        return self._counts[start]

    def known_words(self, words: Collection[str]) -> set[str]:
        return word_index.known(self.session, words)

    def containing(self, pieces: Collection[str], most: int) -> dict[str, set[str]]:
        return word_index.containing(self.session, pieces, most) if pieces else {}

    def with_pieces(
        self,
        words: Collection[str],
        others: Collection[str],
        pieces: Sequence[str],
        limit: int,
        known: Collection[int] = (),
    ) -> list[Candidate]:
        """The shortest labels with all the pieces, among the records that have one of the words
        and, if there are any, one of the others. `known` records are left out."""
        most = limit * (2 if len(pieces) <= 1 + bool(others) else 10) + len(known)
        keys = self._holders(words, most) if not others else self._of_both(words, others, most)
        keys = [key for key in keys if key not in known]
        return self._find("pieces", pieces, keys=keys, limit=limit) if keys else []

    def _holders(self, words: Collection[str], limit: int) -> list[int]:
        """The records with the shortest of the words."""
        rows, keys = _holding(False, self._chosen, self._within), list[int]()
        for _length, group in groupby(sorted(words, key=len), len):
            found = self.session.often(rows, words=[*group], limit=limit - len(keys))
            keys += [row[0] for row in found]
            if len(keys) == limit:
                break
        return keys

    def _of_both(self, words: Collection[str], others: Collection[str], limit: int) -> list[int]:
        """If either has few records, reading their labels is cheaper than sieving."""
        plain, sieved = (_holding(x, self._chosen, self._within) for x in (False, True))
        for side in (words, others):
            if len(rows := self.session.often(plain, words=side, limit=_READ_ALL)) < _READ_ALL:
                return [row[0] for row in rows]
        rows = self.session.often(sieved, words=words, others=others, limit=limit)
        return [row[0] for row in rows]

    def mentioning(self, start: str, whole: bool, in_notes: bool) -> set[int]:
        return word_index.mentioning(self.session, start, whole, in_notes)

    def holders(self, start: str) -> set[int] | None:
        """The records with a word that starts so; None if they are too many."""
        if start not in self._listed:
            rows = self.session.often(_HOLDERS, low=start, high=start + LAST_LETTER)
            self._listed[start] = {row[0] for row in rows} if len(rows) < _LISTED_AT_MOST else None
        return self._listed[start]

    def labels_of(self, keys: Sequence[int]) -> dict[int, list[Candidate]]:
        """The labels, the heading first, of those of the records that are searched."""
        found = defaultdict(list)
        for candidate in self._find("of", keys=keys, limit=_LISTED_AT_MOST) if keys else ():
            found[candidate.key].append(candidate)
        return found

    def described(self, keys: Sequence[int], limit: int) -> list[Described]:
        """The first of the records that are searched."""
        labels: dict[int, list[Candidate]] = {}
        for batch in batches(keys[:_LISTED_AT_MOST], limit):
            labels |= self.labels_of(batch)
            if len(labels) >= limit:
                break
        found = {key: Described(own, [], []) for key, own in labels.items()}
        for key, value, _type in self.session.often(_FACTS, keys=found):
            found[key].facts.append(value)
        for key, text, type in self.session.often(_NOTES, keys=found):
            if not (self._public and type == "internal"):
                found[key].notes.append(text)
        return list(found.values())

    def hints(self, kinds: Mapping[int, str]) -> dict[int, str]:
        """A hint for each of some records, given with their kinds."""
        if not kinds:
            return {}
        facts, broader = defaultdict(list), defaultdict(list)
        for key, value, type in self.session.often(_FACTS, keys=kinds):
            facts[key].append((type, value))
        rows = self.session.often(_BROADER, keys=kinds, codes=self.session.relations.codes(BROADER))
        language = self.session.label_language
        texts = (
            translations.of(self.session, [row[3] or 0 for row in rows], language)
            if language
            else {}
        )
        for key, heading, _filing, above in sorted(rows, key=lambda row: (row[2] or b"", row[1])):
            broader[key].append(texts.get(above, heading))
        return {key: hint(kind, facts[key], broader[key]) for key, kind in kinds.items()}

    @cached_property
    def languages(self) -> list[str]:
        """Those of the vocabularies that are searched. One that names none may be Hungarian."""
        held = self.session.vocabularies.values()
        chosen = (v for v in held if self._chosen.vocabulary in (None, v.name))
        return sorted({vocabulary.language.partition("-")[0] or "hu" for vocabulary in chosen})

    def classed(self, number: str, limit: int) -> list[Candidate]:
        """Records whose notation starts with the number."""
        rows = _classed(self._chosen, self._within)
        found = self.session.often(rows, low=number, high=number + LAST_LETTER, limit=limit)
        return [Candidate(*row) for row in found]
