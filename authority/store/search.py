"""Candidates for a look-up, from B-tree ranges alone: no extension is needed."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import bindparam, func, literal, select

from authority.store.list_parameters import one_of
from authority.store.queries import Filter
from authority.store.schema import label, link, notation, record, word
from authority.store.session import Session
from thesaurus.records import FORMER, HEADING

_END = "\U0010ffff"
_COUNTED_AT_MOST = 2000
_FEW = 30
_WORDS = select(word.c.word).where(one_of(word.c.word, "words")).distinct()
_IN_RANGE = word.c.word >= bindparam("low"), word.c.word < bindparam("high")
_COUNT = select(func.count()).select_from(
    select(word.c.word).where(*_IN_RANGE).limit(_COUNTED_AT_MOST).subquery()
)
_other = word.alias("other").c
# Cheaper than fetching each record of a common word to see whether it has the other one too.
# `+ 0` leaves the choice of the word to start from with us.
_SIEVE = (word.c.record_id + 0).in_(
    select(_other.record_id).where(
        _other.word >= bindparam("sieve_low"), _other.word < bindparam("sieve_high")
    )
)
_ANY_TRACED = select(link.c.key).where(link.c.key.is_not(None)).limit(1)


class Candidate(NamedTuple):
    key: int
    text: str
    folded: str
    # A label's role, or the relation of a non-descriptor that has no record.
    role: str
    filing: bytes


@lru_cache(maxsize=256)
def _statement(
    way: str, starts: int, sieved: bool, traced: bool, chosen: Filter, within: int
) -> Any:
    """Building a statement costs more than running it, so each shape is built once."""
    key = link.c.key if traced else label.c.key
    rows: Any
    if traced:
        rows = select(record.c.id, link.c.heading, key, link.c.relation, record.c.filing)
        rows = rows.join(link, link.c.source_id == record.c.id).where(key.is_not(None))
    else:
        rows = select(record.c.id, label.c.text, key, label.c.role, record.c.filing)
        rows = rows.join(label).where(label.c.role != FORMER)
    rows = rows.where(*chosen.within(within)).limit(bindparam("limit"))
    if way == "starting":
        return rows.where(key >= bindparam("low"), key < bindparam("high")).order_by(key)
    if way == "equal":
        return rows.where(one_of(key, "keys"))
    rows = rows.where(word.c.record_id == record.c.id, *[_SIEVE] * sieved)
    rows = rows.where(*((" " + key).like(bindparam(f"start{n}")) for n in range(starts)))
    if way == "starts":
        return rows.where(*_IN_RANGE)
    whole_word = (" " + key + " ").contains(" " + word.c.word + " ")
    return rows.where(one_of(word.c.word, "words"), whole_word)


@lru_cache(maxsize=64)
def _classed(chosen: Filter, within: int) -> Any:
    value = notation.c.value
    rows = select(record.c.id, value, value, literal(HEADING), record.c.filing).join(notation)
    rows = rows.where(value >= bindparam("low"), value < bindparam("high"), *chosen.within(within))
    return rows.order_by(value).limit(bindparam("limit"))


class Search:
    def __init__(self, session: Session, chosen: Filter) -> None:
        self._session, self._chosen = session, chosen
        self._within = chosen.vocabulary_key(session)
        self._counts: dict[str, int] = {}
        self._sources = (False, True) if session.often(_ANY_TRACED) else (False,)

    def _find(self, way: str, starts: Sequence[str] = (), **values: Any) -> list[Candidate]:
        # A folded word has only letters and digits, so nothing in it needs escaping.
        values |= {f"start{n}": f"% {start}%" for n, start in enumerate(starts)}
        statements = (
            _statement(way, len(starts), "sieve_low" in values, traced, self._chosen, self._within)
            for traced in self._sources
        )
        return [Candidate(*row) for one in statements for row in self._session.often(one, **values)]

    def starting(self, key: str, limit: int) -> list[Candidate]:
        """Labels that start with the key; an equal one sorts first."""
        return self._find("starting", low=key, high=key + _END, limit=limit)

    def equal(self, keys: Collection[str], limit: int) -> list[Candidate]:
        return self._find("equal", keys=keys, limit=limit)

    def with_words(
        self, starts: Sequence[str], limit: int, words: Collection[str] = ()
    ) -> list[Candidate]:
        """Labels with a word for each of the starts, and with one of some whole words."""
        if words:
            return self._find("words", starts, words=words, limit=limit, **self._sieve(starts))
        rarest, *others = sorted(starts, key=self._rarity) if len(starts) > 1 else starts
        if others and not self.begin_words([rarest]):
            return []
        sieve = self._sieve(others) if others and self._counts[rarest] > _FEW else {}
        return self._find("starts", starts, low=rarest, high=rarest + _END, limit=limit, **sieve)

    def begin_words(self, starts: Sequence[str]) -> bool:
        """Whether each of these is the start of some word of the file."""
        return all(self._rarity(start)[0] for start in starts)

    def _sieve(self, starts: Sequence[str]) -> dict[str, str]:
        rarest = min(starts, key=self._rarity, default="")
        worthwhile = rarest and self._counts[rarest] < _COUNTED_AT_MOST
        return {"sieve_low": rarest, "sieve_high": rarest + _END} if worthwhile else {}

    def _rarity(self, start: str) -> tuple[int, int]:
        if start not in self._counts:
            self._counts[start] = self._session.often(_COUNT, low=start, high=start + _END)[0][0]
        return self._counts[start], -len(start)

    def known_words(self, words: Collection[str]) -> set[str]:
        return {row[0] for row in self._session.often(_WORDS, words=words)}

    def classed(self, number: str, limit: int) -> list[Candidate]:
        """Records whose notation starts with the number."""
        rows = _classed(self._chosen, self._within)
        found = self._session.often(rows, low=number, high=number + _END, limit=limit)
        return [Candidate(*row) for row in found]
