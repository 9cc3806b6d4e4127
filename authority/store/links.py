"""Link rows, one at a time."""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import Select, bindparam, delete, select

from authority.store import word_index
from authority.store.columns import Row
from authority.store.list_parameters import one_of
from authority.store.rows import SOURCE, TARGET, LinkRow, digest, search_key, words_of
from authority.store.schema import link, word
from authority.store.session import Session
from thesaurus.relations import USED_FOR, Relations

COLUMNS = list(link.c)[: len(LinkRow._fields)]
_ROWS = select(*COLUMNS)
_FROM = _ROWS.where(link.c.source_id == bindparam("key"))
_TO = _ROWS.where(link.c.target_id == bindparam("key"))
_SAME = [column == bindparam(name) for column, name in zip(COLUMNS, LinkRow._fields, strict=True)]
_WAITING = _SAME[0], link.c.target_id.is_(None), *_SAME[5:]
_BETWEEN, _WAITING_FOR = _ROWS.where(_SAME[0], _SAME[2]), _ROWS.where(*_WAITING)
_REMOVE = delete(link).where(*_SAME)
_REMOVE_WAITING = delete(link).where(*_WAITING, _SAME[1], *_SAME[3:5])
_ONWARD = select(link.c.target_id).where(
    link.c.source_id == bindparam("key"), one_of(link.c.relation, "codes")
)
_BACKWARD = select(link.c.source_id).where(
    link.c.target_id == bindparam("key"), one_of(link.c.relation, "codes")
)


def forward(row: LinkRow, relations: Relations) -> LinkRow:
    """The row as it is stored."""
    relation = relations[row.relation]
    symmetric = relation.inverse == relation.code
    if row.target is None or (relation.forward and not (symmetric and row.source > row.target)):
        return row
    stated = {SOURCE: TARGET, TARGET: SOURCE}.get(row.stated, row.stated)
    return row._replace(
        source=row.target, relation=relation.inverse, target=row.source, stated=stated
    )


def seen_from(row: LinkRow, key: int, relations: Relations) -> LinkRow:
    """The row turned so that `key` is its source."""
    if row.source == key or row.target is None:
        return row
    stated = {SOURCE: TARGET, TARGET: SOURCE}.get(row.stated, row.stated)
    return LinkRow(key, relations[row.relation].inverse, row.source, row.phrase, stated)


def ends(rows: Iterable[LinkRow]) -> set[int]:
    return {end for row in rows for end in (row.source, row.target) if end}


def waiting_keys(heading: str, is_used_for: bool) -> tuple[int | None, str | None]:
    """How a link without a target is found again: by its target's arrival, and by look-ups."""
    return digest(heading) if heading else None, search_key(heading) if is_used_for else None


def _select(session: Session, statement: Select[Any], **values: Any) -> list[LinkRow]:
    return [LinkRow(*row) for row in session.often(statement, **values)]


def outgoing(session: Session, key: int) -> list[LinkRow]:
    return _select(session, _FROM, key=key)


def touching(session: Session, key: int) -> list[LinkRow]:
    incoming = [row for row in _select(session, _TO, key=key) if row.source != key]
    return outgoing(session, key) + incoming


def seen_by(session: Session, key: int) -> list[LinkRow]:
    """All of a record's links, each with that record as its source."""
    return [seen_from(row, key, session.relations) for row in touching(session, key)]


def everything(session: Session) -> tuple[Sequence[Any], list[LinkRow]]:
    """(source, relation, target) of all resolved links, and the rows of the others."""
    resolved = session.rows(select(*COLUMNS[:3]).where(link.c.target_id + 0 > 0))
    return resolved, _select(session, _ROWS.where(link.c.target_id.is_(None)))


def between(session: Session, source: int, target: int) -> list[LinkRow]:
    return _select(session, _BETWEEN, source=source, target=target)


def alongside(session: Session, row: LinkRow) -> list[LinkRow]:
    """The stored links with the same two ends, whether the target is in the file or not."""
    if row.target is None:
        return _select(session, _WAITING_FOR, **row._asdict())
    return between(session, row.source, row.target)


def neighbours(session: Session, key: int, codes: Sequence[str]) -> list[int]:
    """The records that `key` has one of these relations to."""
    relations = session.relations
    onward = [code for code in codes if relations[code].forward]
    backward = [relations[c].inverse for c in codes if relations[relations[c].inverse].forward]
    found = [*session.often(_ONWARD, key=key, codes=onward)] if onward else []
    found += session.often(_BACKWARD, key=key, codes=backward) if backward else []
    return list(dict.fromkeys(other for (other,) in found if other))


def insert(session: Session, row: LinkRow) -> None:
    keys: Row = (None, None)
    if row.target is None:
        keys = waiting_keys(row.heading, session.relations[row.relation].family == USED_FOR)
    session.insert(link, [(*row, *keys)])
    if keys[1]:
        index_traced(session, [(row.source, row.heading)])


def index_traced(session: Session, traced: Iterable[Sequence[Any]]) -> None:
    """A non-descriptor that has no record yet is found through its descriptor's words."""
    rows = [(key, text) for key, heading in traced for text in words_of([heading])]
    word_index.add_words(session, {text for _key, text in rows})
    session.insert(word, rows)


def remove(session: Session, row: LinkRow) -> bool:
    return session.delete_often(_REMOVE if row.target else _REMOVE_WAITING, **row._asdict()) > 0


def is_used(session: Session, code: str) -> bool:
    return bool(session.rows(select(link.c.source_id).where(link.c.relation == code).limit(1)))
