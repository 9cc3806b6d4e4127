"""The tables of collections, made anew from a vocabulary's triples whenever those change."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import delete, select

from authority.batches import BATCH
from authority.formats.rdf.skos import collections as rdf
from authority.store import fact_targets, storage
from authority.store.list_parameters import one_of
from authority.store.schema import collection, form, link, member, record, source
from authority.store.session import Session
from thesaurus.collections import ARRAY, NODE_LABEL, ORDERED, SCHEME, Collection
from thesaurus.hierarchy import reachable
from thesaurus.relations import BROADER

_LIVE = record.c.removed + "" == ""
_HOLDING = select(member.c.collection_id).where(one_of(member.c.record_id, "keys")).distinct()


def triples(session: Session, vocabulary: str) -> rdf.Triples:
    aliases = session.all_vocabularies[vocabulary].properties
    return rdf.Triples(storage.passengers(session, vocabulary), aliases)


def keys_of(session: Session, uris: Iterable[str]) -> dict[str, int]:
    return fact_targets.named(session, set(uris) - {""})


def reindex(session: Session, vocabulary: str) -> None:
    within = session.vocabulary_key(vocabulary, or_removed=True)
    own = select(collection.c.id).where(collection.c.vocabulary_id == within)
    session.run(delete(member).where(member.c.collection_id.in_(own)))
    session.run(delete(collection).where(collection.c.vocabulary_id == within))
    stated = triples(session, vocabulary).collections()
    ids = {one.uri: id for id, one in enumerate(stated, session.next_id(collection))}
    keys = keys_of(session, {x for one in stated for x in (*one.members, one.above)})
    schemed, above = defaultdict[str, list[int]](list), dict[str, int]()
    if any(one.type in (SCHEME, ARRAY, ORDERED) for one in stated):
        for key, uri, is_array in _said_by_records(session, within):
            above |= {uri: key} if is_array else {}
            schemed[uri] += [key] * (not is_array)
    rows, members = [], []
    for uri, type, labels, uris, parent in stated:
        language = session.all_vocabularies[vocabulary].language
        name = labels.get(language) or labels.get("") or next(iter(labels.values()), uri)
        rows.append(
            (
                ids[uri],
                within,
                uri,
                type,
                name,
                json.dumps(labels),
                keys.get(parent) or above.get(uri),
            )
        )
        held = [(None, ids[x]) if x in ids else (keys.get(x), None) for x in uris]
        held += [(key, None) for key in schemed[uri]]
        members += [(ids[uri], at, *x) for at, x in enumerate(dict.fromkeys(held)) if any(x)]
    session.insert(collection, rows)
    session.insert(member, members)


def _said_by_records(session: Session, within: int) -> Iterator[tuple[int, str, bool]]:
    own = record.c.vocabulary_id == within, record.c.origin == "skos"
    left = session.rows(
        select(record.c.id, form.c.replaces).join(form).where(*own, form.c.data == b"")
    )
    withdrawn = {(key, uri) for key, text in left for uri, _array in rdf.of_record(text.decode())}
    rows = select(record.c.id, source.c.data).join(source).where(*own).order_by(record.c.id)
    for key, data in session.connection.execute(rows.execution_options(yield_per=BATCH)):
        said = rdf.of_record(data.decode())
        yield from ((key, uri, array) for uri, array in said if (key, uri) not in withdrawn)


def listed(session: Session, vocabulary: str | None = None) -> list[Collection]:
    rows = select(collection)
    if vocabulary is not None:
        rows = rows.where(collection.c.vocabulary_id == session.vocabulary_key(vocabulary))
    return _loaded(session, session.rows(rows)) + _node_labels(session, vocabulary)


def holding(session: Session, keys: Sequence[int], schemes: bool = True) -> list[Collection]:
    """Those that have one of some records as a member. A node label is their broader term."""
    ids = [row[0] for row in session.often(_HOLDING, keys=keys)]
    rows = select(collection).where(
        collection.c.id.in_(ids), collection.c.type != SCHEME * (not schemes)
    )
    return _loaded(session, session.rows(rows)) if ids else []


def _loaded(session: Session, rows: Iterable[Any]) -> list[Collection]:
    names = {key: name for name, key in session.settings.live.items()}
    held = {row.id: row for row in rows if row.vocabulary_id in names}
    part, members, parts = collection.alias("part"), defaultdict(list), defaultdict(list)
    own = select(member.c.collection_id).where(one_of(member.c.collection_id, "ids"))
    records = own.add_columns(member.c.position, record.c.filing, record.c.id)
    records = records.join(record, record.c.id == member.c.record_id).where(_LIVE)
    for id, position, filing, key in session.rows(records, ids=held):
        members[id].append((position * (held[id].type == ORDERED), filing, key))
    nested = own.add_columns(part.c.uri).join(part, part.c.id == member.c.part_id)
    for id, uri in session.rows(nested.order_by(member.c.position), ids=held):
        parts[id].append(uri)
    found = [
        Collection(
            json.loads(row.labels).get(session.label_language) or row.name
            if session.label_language
            else row.name,
            row.type,
            names[row.vocabulary_id],
            row.uri,
            tuple(session.public(key) for *_order, key in sorted(members[id])),
            tuple(parts[id]),
            row.above and session.public(row.above),
        )
        for id, row in held.items()
    ]
    return sorted(found, key=lambda one: (one.vocabulary, one.name.casefold(), one.uri))


def _node_labels(session: Session, vocabulary: str | None) -> list[Collection]:
    """MARC has a record for a guide term, and its members are its narrower terms."""
    labels = select(record.c.id, record.c.heading, record.c.vocabulary_id, record.c.uri)
    found, below = [], link.c.relation.in_(session.relations.codes(BROADER))
    for key, name, within, uri in session.rows(
        labels.where(_LIVE, record.c.uses == NODE_LABEL).order_by(record.c.filing)
    ):
        held = session.settings.vocabularies[within]
        narrower = select(record.c.id).join(link, link.c.source_id == record.c.id)
        narrower = narrower.where(link.c.target_id == key, below, _LIVE).order_by(record.c.filing)
        if vocabulary in (None, held.name):
            members = tuple(map(session.public, session.column(narrower)))
            found.append(
                Collection(
                    name, NODE_LABEL, held.name, uri or held.base + session.public(key), members
                )
            )
    return found


def all_members(session: Session, one: Collection) -> frozenset[int]:
    """Its records, with those of the collections in it."""
    held = {x.uri: x for x in listed(session, one.vocabulary)} if one.parts else {one.uri: one}
    nested = reachable([one.uri], lambda uri: held[uri].parts)
    return frozenset(session.key(id) for uri in nested for id in held[uri].members)


def going_out(session: Session, vocabulary: str, public: bool) -> dict[str, str]:
    """A vocabulary's passengers, as an export has them."""
    held = storage.passengers(session, vocabulary).items()
    return {
        s: rdf.without_internal(text) if public else text
        for s, text in held
        if s[0] != rdf.PUBLISHED
    }


def rebased(session: Session, passengers: dict[str, str], old: str, new: str) -> dict[str, str]:
    return rdf.rebased(passengers, old, new, session.prefix)
