"""Finding where links lead, in SQL, so that memory does not grow with the file."""

from collections.abc import Iterator, Sequence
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
    insert,
    literal,
    null,
    or_,
    select,
    update,
)
from sqlalchemy.schema import CreateTable

from authority.store import finding, links
from authority.store.columns import Row
from authority.store.rows import BOTH, SOURCE, TARGET, LinkRow, digest
from authority.store.schema import label, link, record
from authority.store.session import Session
from thesaurus.records import FORMER, RETIRED, VARIANT
from thesaurus.relations import BROADER, REFERS_TO, USED_FOR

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
_AS_ROW = (_s.source_id, _s.relation, _s.target_id, _s.phrase, literal(SOURCE), *list(_s)[5:10])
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
        if key < first and (found := finding.with_value(session, "id", key)):
            naming = update(statement).where(_s.number == number, _s.uri == uri)
            session.run(naming.values(target_id=found[0]))


def arrived(session: Session, heading: str | None, before: int | None) -> list[tuple[LinkRow, int]]:
    """The stored links that can now be resolved, each with its target."""
    target = _target(link.c, record.c.vocabulary_id, link.c.source_id)
    waiting = (
        select(*links.COLUMNS, target.label("found"))
        .join(record, record.c.id == link.c.source_id)
        .where(record.c.removed == "", (link.c.target_id + 0).is_(None))
    )
    if before is not None:
        waiting = waiting.where(link.c.source_id < before)
    if heading is not None:
        waiting = waiting.where(link.c.digest == digest(heading))
    found = waiting.subquery()
    rows = session.rows(select(found).where(found.c.found.is_not(None)))
    return [(LinkRow(*row[:-1]), row[-1]) for row in rows]


def staged(session: Session, before: int | None = None) -> list[LinkRow]:
    """The statements; with `before`, those that touch a record older than that one."""
    rows = select(*_AS_ROW)
    if before is not None:
        rows = rows.where(or_(_s.source_id < before, _s.target_id < before))
    found = (LinkRow(*row) for row in session.rows(rows))
    return [LinkRow(*row[:5]) if row.target else row for row in found]


def store_new(session: Session, first: int) -> None:
    """Store the statements among the records from `first` on, each link once."""
    relations = session.relations
    inverse = {r.code: r.inverse for r in relations if not r.forward}
    symmetric = [r.code for r in relations if r.code == r.inverse]
    turned = or_(
        _s.relation.in_(inverse), and_(_s.relation.in_(symmetric), _s.source_id > _s.target_id)
    )
    ends = (
        select(
            case((turned, _s.target_id), else_=_s.source_id).label("source_id"),
            case((turned, _s.source_id), else_=_s.target_id).label("target_id"),
            case(inverse, value=_s.relation, else_=_s.relation).label("relation"),
            _s.phrase,
            case((turned, TARGET), else_=SOURCE).label("side"),
        )
        .where(_s.source_id >= first, _s.target_id >= first)
        .subquery()
        .c
    )
    stated = case((func.min(ends.side) == func.max(ends.side), func.min(ends.side)), else_=BOTH)
    merged = select(
        ends.source_id, ends.relation, ends.target_id, ends.phrase, stated,
        *(literal("") for _name in _TEXT[1:]), null(), null(),
    ).group_by(ends.source_id, ends.target_id, ends.relation, ends.phrase)  # fmt: skip
    session.run(insert(link).from_select(list(link.c), merged))
    _store_waiting(session, first)


def _store_waiting(session: Session, first: int) -> None:
    used_for = session.relations.codes(USED_FOR)
    waiting = (_s.source_id >= first, _s.target_id.is_(None))
    plain = select(*_AS_ROW, case((_s.heading != "", _s.digest)), null()).distinct()
    session.run(
        insert(link).from_select(list(link.c), plain.where(*waiting, _s.relation.not_in(used_for)))
    )
    traced = session.rows(select(*_AS_ROW).distinct().where(*waiting, _s.relation.in_(used_for)))
    session.insert(link, [(*row, *links.waiting_keys(row.heading, True)) for row in traced])
    links.index_traced(session, [(row.source_id, row.heading) for row in traced])


def restated(session: Session, first: int) -> Iterator[LinkRow]:
    """New links that say less than another between the same two records."""
    exact = link.alias("exact")
    typed = [code for code in session.relations.codes(BROADER) if code != "BT"]
    more_exact = select(exact.c.source_id).where(
        exact.c.source_id == link.c.source_id,
        exact.c.target_id + 0 == link.c.target_id,
        or_(
            and_(link.c.relation == "BT", exact.c.relation.in_(typed)),
            and_(link.c.relation == "role", exact.c.relation == "role", exact.c.phrase != ""),
        ),
    )
    vague = link.c.source_id >= first, link.c.relation.in_(("BT", "role")), link.c.phrase == ""
    rows = session.rows(select(*links.COLUMNS).where(*vague, more_exact.exists()))
    return (LinkRow(*row) for row in rows)


def absorb_link(session: Session, vague: LinkRow) -> None:
    """Let the more exact links between the same two records stand for this one."""
    links.remove(session, vague)
    codes = session.relations.codes(BROADER) if vague.relation == "BT" else [vague.relation]
    same = link.c.source_id == vague.source, link.c.target_id + 0 == vague.target
    exact = update(link).where(*same, link.c.relation.in_(codes))
    session.run(exact.values(stated=link.c.stated.bitwise_or(vague.stated)))


def traced_variants(session: Session, first: int) -> Sequence[Any]:
    """Variants that only repeat a reference record: (reference, relation, target, position)."""
    return session.rows(
        select(link.c.source_id, link.c.relation, link.c.target_id, label.c.position)
        .join(record, record.c.id == link.c.source_id)
        .join(label, label.c.record_id == link.c.target_id)
        .where(link.c.relation.in_(("use", "use-or")), label.c.role == VARIANT)
        .where(label.c.text == record.c.heading)
        .where(or_(link.c.source_id + 0 >= first, link.c.target_id + 0 >= first))
    )


def absorb_variants(session: Session, traced: Sequence[Any]) -> None:
    """Let the links stand for those variants."""
    if not traced:
        return
    values = [{"reference": s, "code": r, "target": t, "at": at} for s, r, t, at in traced]
    variant = label.c.record_id == bindparam("target"), label.c.position == bindparam("at")
    session.connection.execute(delete(label).where(*variant), values)
    same = (
        link.c.source_id == bindparam("reference"),
        link.c.target_id + 0 == bindparam("target"),
        link.c.relation == bindparam("code"),
    )
    stated = link.c.stated.bitwise_or(TARGET)
    session.connection.execute(update(link).where(*same).values(stated=stated), values)
