"""An import's resolved statements to links: each once, and none that another says better."""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import (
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

from authority.store import links
from authority.store.link_targets import AS_ROW, statement
from authority.store.rows import BOTH, SOURCE, TARGET, LinkRow
from authority.store.schema import label, link, record
from authority.store.session import Session
from thesaurus.records import VARIANT
from thesaurus.relations import BROADER, USED_FOR

_s = statement.c


def store(session: Session, first: int) -> None:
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
        *(literal("") for _name in LinkRow._fields[5:]), null(), null(),
    ).group_by(ends.source_id, ends.target_id, ends.relation, ends.phrase)  # fmt: skip
    session.run(insert(link).from_select(list(link.c), merged))
    _store_waiting(session, first)


def _store_waiting(session: Session, first: int) -> None:
    used_for = session.relations.codes(USED_FOR)
    waiting = (_s.source_id >= first, _s.target_id.is_(None))
    plain = select(*AS_ROW, case((_s.heading != "", _s.digest)), null()).distinct()
    session.run(
        insert(link).from_select(list(link.c), plain.where(*waiting, _s.relation.not_in(used_for)))
    )
    traced = session.rows(select(*AS_ROW).distinct().where(*waiting, _s.relation.in_(used_for)))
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
