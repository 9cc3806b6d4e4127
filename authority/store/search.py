"""Candidates for a look-up, from B-tree ranges alone: no extension is needed."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, bindparam, func, literal, select

from authority.store.finding import Filter
from authority.store.schema import label, link, notation, record, word
from authority.store.session import Session, batches
from thesaurus.records import FORMER, HEADING

_END = "\U0010ffff"
_WORDS = select(word.c.word).where(word.c.word.in_(bindparam("words", expanding=True))).distinct()
_COUNTED_AT_MOST = 2000
_COUNT = select(func.count()).select_from(
    select(word.c.word)
    .where(word.c.word >= bindparam("low"), word.c.word < bindparam("high"))
    .limit(_COUNTED_AT_MOST)
    .subquery()
)


class Candidate(NamedTuple):
    key: int
    text: str
    folded: str
    # A label's role, or the relation of a non-descriptor that has no record.
    role: str
    filing: bytes


Condition = Callable[[Any], Sequence[ColumnElement[bool]]]


class Search:
    def __init__(self, session: Session, chosen: Filter) -> None:
        self._session = session
        self._filter = chosen.conditions(session)
        self._has_traced = bool(session.rows(_ANY_TRACED))

    def _find(self, condition: Condition, limit: int, by_key: bool = False) -> list[Candidate]:
        found: list[Any] = []
        for rows, table in _SOURCES[: 1 + self._has_traced]:
            rows = rows.where(*condition(table), *self._filter).limit(limit)
            found += self._session.rows(rows.order_by(table.key) if by_key else rows)
        return [Candidate(*row) for row in found]

    def starting(self, key: str, limit: int) -> list[Candidate]:
        """Labels that start with the key; an equal one sorts first."""
        return self._find(lambda table: [table.key >= key, table.key < key + _END], limit, True)

    def equal(self, keys: Collection[str], limit: int) -> list[Candidate]:
        return self._find(lambda table: [table.key.in_(keys)], limit)

    def with_words(
        self, starts: Sequence[str], limit: int, one_of: Collection[str] = ()
    ) -> list[Candidate]:
        """Labels with a word for each of the starts, and with one of some whole words."""
        anchor: list[ColumnElement[bool]]
        if one_of:
            anchor = [word.c.word.in_(one_of)]
        else:
            counts = {s: self._session.column(_COUNT, low=s, high=s + _END)[0] for s in starts}
            rarest = min(counts, key=lambda start: (counts[start], -len(start)))
            if not counts[rarest]:
                return []
            anchor = [word.c.word >= rarest, word.c.word < rarest + _END]

        def condition(table: Any) -> list[ColumnElement[bool]]:
            # A folded word has only letters and digits, so nothing in it needs escaping.
            has = [(" " + table.key).like(f"% {start}%") for start in starts]
            if one_of:
                has.append((" " + table.key + " ").contains(" " + word.c.word + " "))
            return [word.c.record_id == record.c.id, *anchor, *has]

        return self._find(condition, limit)

    def known_words(self, words: Collection[str]) -> set[str]:
        return {w for batch in batches(words) for w in self._session.column(_WORDS, words=batch)}

    def classed(self, number: str, limit: int) -> list[Candidate]:
        """Records whose notation starts with the number."""
        value = notation.c.value
        rows = select(record.c.id, value, value, literal(HEADING), record.c.filing).join(notation)
        rows = rows.where(value >= number, value < number + _END, *self._filter)
        return [Candidate(*row) for row in self._session.rows(rows.order_by(value).limit(limit))]


_ANY_TRACED = select(link.c.key).where(link.c.key.is_not(None)).limit(1)
_SOURCES = (
    (
        select(record.c.id, label.c.text, label.c.key, label.c.role, record.c.filing)
        .join(label)
        .where(label.c.role != FORMER),
        label.c,
    ),
    (
        select(record.c.id, link.c.heading, link.c.key, link.c.relation, record.c.filing)
        .join(link, link.c.source_id == record.c.id)
        .where(link.c.key.is_not(None)),
        link.c,
    ),
)
