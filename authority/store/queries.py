"""Choosing records: by identifier, by heading, or by what they are."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, bindparam, func, literal_column, select, tuple_

from authority.batches import BATCH, batches
from authority.store.list_parameters import one_of
from authority.store.rows import digest, search_key
from authority.store.schema import (
    UNDONE,
    change,
    fact,
    identifier,
    label,
    link,
    notation,
    record,
    source,
)
from authority.store.session import Session
from thesaurus.choices import choice
from thesaurus.errors import NotFoundError
from thesaurus.records import FORMER, HEADING, KINDS, RETIRED, STATUSES, VARIANT, Brief, Identifier
from thesaurus.relations import BROADER
from thesaurus.text.folding import has_date_span, with_plain_dashes

_LIVE = record.c.removed == ""
_VARIANT = select(label.c.position).where(
    label.c.record_id == bindparam("key"),
    label.c.role == VARIANT,
    label.c.text == bindparam("text"),
)


@dataclass(frozen=True, slots=True)
class Filter:
    vocabulary: str | None = None
    kinds: tuple[str, ...] = ()
    statuses: tuple[str, ...] = ()
    # ISO times, both included.
    since: str = ""
    until: str = ""
    deleted: bool = False
    # Only these records, as for a collection.
    members: frozenset[int] | None = None

    def __post_init__(self) -> None:
        for given, known in ((self.kinds, KINDS), (self.statuses, STATUSES)):
            for name in given:
                choice(name, known, NotFoundError)

    def vocabulary_key(self, session: Session) -> int:
        named = self.vocabulary
        return 0 if named is None else session.vocabulary_key(named, or_removed=self.deleted)

    def conditions(self, session: Session) -> list[ColumnElement[bool]]:
        return self.within(self.vocabulary_key(session))

    def within(self, vocabulary: int) -> list[ColumnElement[bool]]:
        # Expressions, so that these unselective columns never decide the index.
        found = [] if self.deleted else [record.c.removed + "" == ""]
        if vocabulary:
            found.append(record.c.vocabulary_id + 0 == vocabulary)
        if self.members is not None:
            # As text, since they may be more than a statement can have parameters.
            keys = ", ".join(map(str, [0, *self.members]))
            found.append(
                (record.c.id + 0).op("IN", is_comparison=True)(literal_column(f"({keys})"))
            )
        if self.kinds:
            found.append(record.c.kind.in_(self.kinds))
        if self.statuses:
            found.append(record.c.status.in_(self.statuses))
        if self.since or self.until:
            during = change.c.time >= self.since, change.c.time <= (self.until or "9999")
            found.append(record.c.changed_by.in_(select(change.c.id).where(*during)))
        return found


class Held(NamedTuple):
    """A stored record, as an import needs it to tell whether it has come again."""

    key: int
    vocabulary: int
    kind: str
    heading: str
    uri: str
    number: str
    agency: str
    origin: str


_HELD = select(*(record.c[name] for name in ("id", "vocabulary_id", *Held._fields[2:]))).where(
    record.c.removed != UNDONE
)


def held(session: Session, column: str, values: Collection[Any]) -> dict[Any, list[Held]]:
    """The records with one of these values in `id`, `uri`, `number` or `digest`."""
    found: dict[Any, list[Held]] = {}
    rows = _HELD.add_columns(record.c[column].label("value"))
    for batch in batches(values):
        for *row, value in sorted(session.rows(rows.where(record.c[column].in_(batch)))):
            found.setdefault(value, []).append(Held(*row))
    return found


def formerly(session: Session, vocabulary: int) -> list[Held]:
    """The renamed records of a vocabulary, each under a heading that it once had."""
    rows = _HELD.add_columns(label.c.text).join(label, label.c.record_id == record.c.id)
    rows = rows.where(label.c.role == FORMER, record.c.vocabulary_id == vocabulary)
    return [Held(*row[:-1])._replace(heading=row[-1]) for row in session.rows(rows)]


def with_heading(session: Session, heading: str) -> list[int]:
    same = record.c.digest == digest(heading), record.c.heading == heading
    return session.column(select(record.c.id).where(_LIVE, *same).order_by(record.c.id))


def removed_among(session: Session, keys: Collection[int]) -> set[int]:
    removed = select(record.c.id).where(one_of(record.c.id, "keys"), ~_LIVE)
    return set(session.column(removed, keys=keys))


def has_variant(session: Session, key: int, text: str) -> bool:
    return bool(session.often(_VARIANT, key=key, text=text))


def with_same_heading(session: Session, heading: str) -> list[int]:
    """Also the headings that differ only in how the dash of their dates is typed."""
    if not has_date_span(heading):
        return with_heading(session, heading)
    rows = select(record.c.id, label.c.text).join(label).where(_LIVE, label.c.role == HEADING)
    rows = rows.where(label.c.key == search_key(heading)).order_by(record.c.id)
    wanted = with_plain_dashes(heading)
    return [key for key, text in session.rows(rows) if with_plain_dashes(text) == wanted]


def with_value(session: Session, column: str, value: object, deleted: bool = False) -> list[int]:
    """The records with this `id`, `uri` or `number`. A merged one gives its successor."""
    key = func.coalesce(record.c.merged_into, record.c.id)
    found = select(key).where(record.c[column] == value).order_by(record.c.id)
    return list(dict.fromkeys(session.column(found if deleted else found.where(_LIVE))))


_NUMBERED = select(
    func.coalesce(record.c.merged_into, record.c.id), record.c.uri, record.c.agency
).where(
    (record.c.uri == bindparam("uri")) | (record.c.number == bindparam("number")),
    record.c.removed + "" == "",
)


def with_control_number(session: Session, uri: str, number: str, agency: str) -> list[int]:
    """The records with a URI, or with a 001 and, if one is given, a 003."""
    rows = sorted(session.often(_NUMBERED, uri=uri, number=number))
    return [key for key, own, by in rows if own == uri or agency.lower() in ("", by.lower())]


def with_notation(session: Session, values: Collection[str]) -> list[int]:
    classed = select(record.c.id).join(notation).where(_LIVE, notation.c.value.in_(values))
    return sorted(set(session.column(classed)))


def has_thesaurus(session: Session, vocabulary: str, code: str) -> bool:
    """Whether some record of a vocabulary names a thesaurus as its own."""
    rows = select(record.c.id).where(*Filter(vocabulary).conditions(session))
    return bool(code and session.rows(rows.where(record.c.thesaurus == code).limit(1)))


def filing_texts(session: Session, chosen: Filter) -> list[tuple[int, str]]:
    """Each heading without its article, in filing order."""
    rows = select(record.c.id, func.substr(label.c.text, label.c.non_filing + 1)).join(label)
    rows = rows.where(label.c.position == 0, *chosen.conditions(session))
    return list(session.rows(rows.order_by(record.c.filing, record.c.id)))


def among(session: Session, chosen: Filter, keys: Collection[int]) -> list[int]:
    rows = select(record.c.id).where(one_of(record.c.id, "keys"), *chosen.conditions(session))
    return sorted(session.column(rows, keys=keys))


def with_label(session: Session, text: str, role: str) -> list[int]:
    same = label.c.key == search_key(text), label.c.text == text, label.c.role == role
    return session.column(select(record.c.id).join(label).where(_LIVE, *same))


def headings_from(session: Session, start: str, limit: int | None = None) -> list[int]:
    """The records whose heading begins with exactly this text."""
    key = search_key(start)
    rows = select(record.c.id, label.c.text).join(label).where(_LIVE, label.c.role == HEADING)
    rows = rows.where(label.c.key >= key, label.c.key < key + "!").limit(limit)
    return [found for found, text in session.rows(rows) if text.startswith(start)]


def merged_into(session: Session, key: int) -> list[int]:
    sources = select(link.c.source_id).where(link.c.target_id == key)
    merged = record.c.id.in_(sources), record.c.merged_into == key
    return session.column(select(record.c.id).where(*merged))


def _chosen(session: Session, chosen: Filter) -> Select[Any]:
    return select(record.c.id).where(*chosen.conditions(session))


def count(session: Session, chosen: Filter) -> int:
    counted = select(func.count()).select_from(record).where(*chosen.conditions(session))
    return int(session.column(counted)[0])


def by_id(session: Session, chosen: Filter, after: int, limit: int) -> list[int]:
    following = _chosen(session, chosen).where(record.c.id > after)
    return session.column(following.order_by(record.c.id).limit(limit))


def in_batches(session: Session, chosen: Filter) -> Iterator[list[int]]:
    """All the chosen records, by id."""
    after = 0
    while batch := by_id(session, chosen, after, BATCH):
        yield batch
        after = batch[-1]


def published(session: Session, vocabulary: int) -> list[int]:
    """The live records of a vocabulary that came from a file."""
    imported = record.c.created_by.in_(select(change.c.id).where(change.c.action == "import"))
    held = record.c.vocabulary_id == vocabulary, imported, record.c.status != RETIRED
    return session.column(select(record.c.id).where(_LIVE, *held))


def live_briefs(session: Session, vocabulary: str | None) -> list[Brief]:
    names = {key: name for name, key in session.settings.live.items()}
    columns = (record.c[name] for name in ("heading", "kind", "uri", "status", "vocabulary_id"))
    rows = _chosen(session, Filter(vocabulary)).add_columns(*columns)
    return [
        Brief(heading, kind, uri, "", "", session.public(key), status, names[within])
        for key, heading, kind, uri, status, within in session.rows(rows.order_by(record.c.id))
        if status != RETIRED
    ]


def with_evidence(session: Session, vocabulary: str | None) -> list[int]:
    """The records that have facts or identifiers."""
    held = select(fact.c.record_id).union(select(identifier.c.record_id))
    return session.column(_chosen(session, Filter(vocabulary)).where(record.c.id.in_(held)))


def cancelled_numbers(session: Session, first: int) -> list[tuple[int, Identifier]]:
    """Those of the records from `first` on."""
    rows = select(identifier.c.record_id, identifier.c.scheme, identifier.c.value)
    rows = rows.where(identifier.c.record_id >= first, identifier.c.cancelled)
    return [(key, Identifier(scheme, value, True)) for key, scheme, value in session.rows(rows)]


def repeated_headings(session: Session) -> frozenset[str]:
    headings = select(record.c.heading).where(_LIVE, record.c.status != RETIRED)
    groups = headings.group_by(record.c.vocabulary_id, record.c.heading)
    return frozenset(session.column(groups.having(func.count() > 1)))


def for_export(session: Session, chosen: Filter, keys: Sequence[int]) -> Sequence[Any]:
    """(key, vocabulary, origin, source, whether it is untouched since it was read), by key."""
    untouched = source.c.change_id == record.c.changed_by
    rows = _chosen(session, chosen).outerjoin(source, source.c.record_id == record.c.id)
    rows = rows.add_columns(record.c.vocabulary_id, record.c.origin, source.c.data, untouched)
    return session.rows(rows.where(one_of(record.c.id, "keys")).order_by(record.c.id), keys=keys)


def in_filing_order(
    session: Session,
    chosen: Filter,
    start: tuple[bytes, int] = (b"", 0),
    limit: int | None = None,
    backwards: bool = False,
) -> list[int]:
    """The records after a place in the filing order, or those before it."""
    place, order = tuple_(record.c.filing, record.c.id), (record.c.filing, record.c.id)
    rows = _chosen(session, chosen).limit(limit)
    if backwards:
        rows = rows.where(place < start).order_by(*(column.desc() for column in order))
        return session.column(rows)[::-1]
    return session.column(rows.where(place > start).order_by(*order))


def files_under(session: Session, start: bytes) -> bool:
    """Whether some record's filing key begins so."""
    following = select(record.c.filing).where(record.c.filing >= start, _LIVE)
    first = session.column(following.order_by(record.c.filing).limit(1))
    return any(key.startswith(start) for key in first)


def tops(session: Session, chosen: Filter, offset: int, limit: int) -> list[int]:
    """The records with something below them and nothing above, in filing order."""
    hierarchical = link.c.relation.in_(session.relations.codes(BROADER))
    above = select(link.c.source_id).where(
        link.c.source_id == record.c.id, hierarchical, link.c.target_id + 0 > 0
    )
    below = select(link.c.source_id).where(link.c.target_id == record.c.id, hierarchical)
    rows = _chosen(session, chosen).where(~above.exists(), below.exists())
    return session.column(rows.order_by(record.c.filing, record.c.id).offset(offset).limit(limit))


def with_narrower(session: Session, keys: Sequence[int]) -> set[int]:
    hierarchical = link.c.relation.in_(session.relations.codes(BROADER))
    below = select(link.c.source_id).where(link.c.target_id == record.c.id, hierarchical)
    return set(session.column(select(record.c.id).where(record.c.id.in_(keys), below.exists())))


def record_counts(session: Session) -> Sequence[Any]:
    """(vocabulary, status, kind, count)."""
    groups = record.c.vocabulary_id, record.c.status, record.c.kind
    return session.rows(select(*groups, func.count()).where(_LIVE).group_by(*groups))


def content_counts(session: Session) -> tuple[Sequence[Any], Sequence[Any]]:
    """(vocabulary, role, count) of labels, and (vocabulary, relation, all, resolved) of links."""
    within = record.c.vocabulary_id
    labels = select(within, label.c.role, func.count()).join(label).where(_LIVE)
    links = select(within, link.c.relation, func.count(), func.count(link.c.target_id))
    links = links.join(link, link.c.source_id == record.c.id).where(_LIVE)
    return (
        session.rows(labels.group_by(within, label.c.role)),
        session.rows(links.group_by(within, link.c.relation)),
    )
