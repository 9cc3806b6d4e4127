"""Finding where links lead, in SQL, so that memory does not grow with the file."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    Integer,
    MetaData,
    Table,
    Text,
    and_,
    bindparam,
    case,
    delete,
    func,
    literal,
    or_,
    select,
    update,
)
from sqlalchemy.schema import CreateTable

from authority.store import links, queries
from authority.store.columns import Row
from authority.store.rows import SOURCE, LinkRow, digest
from authority.store.schema import label, link, record
from authority.store.session import Session
from thesaurus.records import FORMER, RETIRED
from thesaurus.relations import REFERS_TO

_TEXT = ("phrase", "heading", "kind", "uri", "number", "agency")
# Links as their records state them, before they are resolved and merged with their inverses.
statement = Table(
    "statement",
    MetaData(),
    Column("source_id", Integer),
    Column("vocabulary_id", Integer),
    Column("relation", Text),
    Column("target_id", Integer),
    *(Column(name, Text) for name in _TEXT),
    Column("digest", BigInteger),
    prefixes=["TEMPORARY"],
)
_s = statement.c
AS_ROW = (_s.source_id, _s.relation, _s.target_id, _s.phrase, literal(SOURCE), *list(_s)[5:10])
_PEOPLE = ("person", "family")


def statement_row(row: LinkRow, vocabulary: int) -> Row:
    return (
        row.source,
        vocabulary,
        row.relation,
        row.target,
        row.phrase,
        *row[5:],
        digest(row.heading),
    )


def begin(session: Session) -> None:
    session.run(CreateTable(statement, if_not_exists=True))
    session.run(delete(statement))


def stage(session: Session, rows: Sequence[Row]) -> None:
    session.insert(statement, rows)


def _ways(stated: Any, vocabulary: Any, source: Any) -> list[tuple[Any, Any]]:
    """When each way applies, and the one record that it leads to; surest first."""
    r = record.alias("candidate").c
    # `+ 0` keeps the planner off the vocabulary's index, which selects far too much.
    same_vocabulary = r.vocabulary_id + 0 == vocabulary
    same_kind = or_(
        r.kind == stated.kind,
        stated.kind == "",
        and_(r.kind.in_(_PEOPLE), stated.kind.in_(_PEOPLE)),
    )
    agency_fits = or_(r.agency == stated.agency, r.agency == "", stated.agency == "")
    quotes_itself = and_(r.id == source, stated.relation == REFERS_TO)

    def only(*conditions: ColumnElement[bool]) -> Any:
        found = case((func.count() == 1, func.min(func.coalesce(r.merged_into, r.id))))
        return (
            select(found)
            .where(r.removed == "", *conditions)
            .correlate_except(r.id.table)
            .scalar_subquery()
        )

    by_heading = (r.digest == stated.digest, r.heading == stated.heading, r.status != RETIRED)
    return [
        (stated.uri != "", only(r.uri == stated.uri, same_vocabulary)),
        (stated.number != "", only(r.number == stated.number, same_vocabulary, agency_fits)),
        (stated.uri != "", only(r.uri == stated.uri)),
        (stated.agency != "", only(r.number == stated.number, r.agency == stated.agency)),
        (stated.heading != "", only(*by_heading, same_vocabulary, same_kind, ~quotes_itself)),
    ]


def _target(stated: Any, vocabulary: Any, source: Any) -> Any:
    return func.coalesce(*(case(way) for way in _ways(stated, vocabulary, source)))


_RESOLVE = (
    update(statement)
    .where(_s.target_id.is_(None))
    .values(target_id=_target(_s, _s.vocabulary_id, _s.source_id))
)


def resolve(session: Session) -> None:
    session.run(_RESOLVE)


def resolve_renamed(session: Session, vocabulary: int) -> None:
    """A publisher still quotes the headings that have been renamed here."""
    formers = (
        select(label.c.text, label.c.record_id)
        .join(record, record.c.id == label.c.record_id)
        .where(label.c.role == FORMER, record.c.vocabulary_id == vocabulary, record.c.removed == "")
    )
    renamed = dict(session.rows(formers))
    waiting = select(_s.heading).where(_s.target_id.is_(None)).distinct()
    for heading in renamed.keys() & session.column(waiting) if renamed else ():
        quoting = update(statement).where(_s.target_id.is_(None), _s.heading == heading)
        session.run(quoting.values(target_id=renamed[heading]))


def resolve_own(session: Session, first: int) -> None:
    """Links that name a record by the id or URI that was minted here."""
    ours = f"%{session.prefix}%"
    named = select(_s.number, _s.uri).distinct().where(or_(_s.number.like(ours), _s.uri.like(ours)))
    for number, uri in session.rows(named):
        key = session.key(number) or session.key_of_uri(uri)
        if key < first and (found := queries.with_value(session, "id", key)):
            naming = update(statement).where(_s.number == number, _s.uri == uri)
            session.run(naming.values(target_id=found[0]))


@cache
def _arrived(by_heading: bool) -> Any:
    """Building this statement takes several times as long as running it."""
    target = _target(link.c, record.c.vocabulary_id, link.c.source_id)
    waiting = (
        select(*links.COLUMNS, target.label("found"))
        .join(record, record.c.id == link.c.source_id)
        .where(record.c.removed == "", (link.c.target_id + 0).is_(None))
    )
    named = link.c.digest == bindparam("value")
    found = waiting.where(named if by_heading else link.c.source_id < bindparam("value")).subquery()
    return select(found).where(found.c.found.is_not(None))


def arrived(session: Session, heading: str | None, before: int | None) -> list[tuple[LinkRow, int]]:
    """The stored links that can now be resolved, each with its target: those that wait for a
    heading, else those of the records before one."""
    value = before if heading is None else digest(heading)
    rows = session.rows(_arrived(heading is not None), value=value)
    return [(LinkRow(*row[:-1]), row[-1]) for row in rows]


def staged(session: Session, before: int | None = None) -> list[LinkRow]:
    """The statements; with `before`, those that touch a record older than that one."""
    rows = select(*AS_ROW)
    if before is not None:
        rows = rows.where(or_(_s.source_id < before, _s.target_id < before))
    found = (LinkRow(*row) for row in session.rows(rows))
    return [LinkRow(*row[:5]) if row.target else row for row in found]
