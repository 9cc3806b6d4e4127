"""Link rows, one at a time."""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import Select, bindparam, delete, select

from authority.store import word_index
from authority.store.columns import Row
from authority.store.rows import SOURCE, TARGET, LinkRow, digest, search_key, words_of
from authority.store.schema import link, word
from authority.store.session import Session
from thesaurus.relations import USED_FOR, Relations

COLUMNS = list(link.c)[: len(LinkRow._fields)]
_ROWS = select(*COLUMNS)
_FROM = _ROWS.where(link.c.source_id == bindparam("key"))
_TO = _ROWS.where(link.c.target_id == bindparam("key"))
_CODES: Any = bindparam("codes", expanding=True)
_ONWARD = select(link.c.target_id).where(
    link.c.source_id == bindparam("key"), link.c.relation.in_(_CODES)
)
_BACKWARD = select(link.c.source_id).where(
    link.c.target_id == bindparam("key"), link.c.relation.in_(_CODES)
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


def waiting_keys(heading: str, is_used_for: bool) -> tuple[int | None, str | None]:
    """How a link without a target is found again: by its target's arrival, and by look-ups."""
    return digest(heading) if heading else None, search_key(heading) if is_used_for else None


def _select(session: Session, statement: Select[Any], **values: Any) -> list[LinkRow]:
    return [LinkRow(*row) for row in session.rows(statement, **values)]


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


def between(session: Session, source: int, target: int | None) -> list[LinkRow]:
    return [row for row in outgoing(session, source) if row.target == target]


def neighbours(session: Session, key: int, codes: Sequence[str]) -> list[int]:
    """The records that `key` has one of these relations to."""
    relations = session.relations
    onward = [code for code in codes if relations[code].forward]
    backward = [relations[c].inverse for c in codes if relations[relations[c].inverse].forward]
    found = session.column(_ONWARD, key=key, codes=onward) if onward else []
    found += session.column(_BACKWARD, key=key, codes=backward) if backward else []
    return [other for other in dict.fromkeys(found) if other]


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
    same = [column == value for column, value in zip(COLUMNS, row, strict=True)]
    # Leaves the database no choice but the source's index: a target may have thousands of links.
    same[2] = link.c.target_id + 0 == row.target if row.target else link.c.target_id.is_(None)
    return session.run(delete(link).where(*same)) > 0


def is_used(session: Session, code: str) -> bool:
    return bool(session.rows(select(link.c.source_id).where(link.c.relation == code).limit(1)))
