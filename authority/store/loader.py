"""Reading records."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from sys import intern
from typing import Any

from sqlalchemy import Select, func, or_, select

from authority.batches import batches
from authority.formats.forms import Form
from authority.store import fact_targets, translations
from authority.store.list_parameters import one_of
from authority.store.rows import SOURCE, TARGET, unpack_parts
from authority.store.schema import (
    change,
    collection,
    fact,
    form,
    identifier,
    label,
    link,
    mapping,
    member,
    notation,
    note,
    record,
    source,
)
from authority.store.session import Session
from thesaurus.differences import LATER_SCALARS
from thesaurus.displays.languages import in_language, marked
from thesaurus.filing import sort_key
from thesaurus.records import (
    EXPLANATORY,
    FORMER,
    HEADING,
    Brief,
    Fact,
    Identifier,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Record,
)

_LABEL = [label.c[n] for n in ("text", "role", "language", "parts", "coding", "non_filing")]
_IDENTITY = [
    record.c[name]
    for name in ("id", "vocabulary_id", "kind", "status", "uri", "number", "agency", "origin")
]
_BRIEFS = (
    select(*_IDENTITY, record.c.filing, *_LABEL)
    .join(label, label.c.record_id == record.c.id)
    .where(one_of(record.c.id, "keys"), or_(label.c.position == 0, label.c.role == FORMER))
)
_RECORDS = select(
    *_IDENTITY,
    record.c.created_by,
    record.c.changed_by,
    record.c.merged_into,
    record.c.removed,
    *(record.c[name] for name in LATER_SCALARS),
).where(one_of(record.c.id, "keys"))
_CONTENTS = {
    table: select(
        *[column for column in table.c if column.name not in ("position", "key", "digest")]
    )
    .where(one_of(table.c.record_id, "keys"))
    .order_by(table.c.record_id, table.c.position)
    for table in (label, note, notation, mapping, form, fact, identifier)
}
_LINK = [link.c[name] for name in ("source_id", "relation", "target_id", "phrase", "stated")]
_TEXT = [link.c[name] for name in ("heading", "kind", "uri", "number", "agency")]
_OUTGOING = select(*_LINK, *_TEXT).where(one_of(link.c.source_id, "keys"))
_INCOMING = select(*_LINK).where(one_of(link.c.target_id, "keys"))
_SOURCES = select(source.c.record_id, source.c.data).where(one_of(source.c.record_id, "keys"))
_COLLECTIONS = (
    select(member.c.record_id, collection.c.uri, collection.c.name, collection.c.labels)
    .join(collection, collection.c.id == member.c.collection_id)
    .where(one_of(member.c.record_id, "keys"))
    .order_by(collection.c.id)
)
_TIMES = select(change.c.id, change.c.time).where(one_of(change.c.id, "keys"))


_Placed = tuple[int, bytes, int, Link]


class Loader:
    """Loads records in batches. It remembers link targets, so make a new one after a write."""

    def __init__(self, session: Session, most_remembered: int = 150_000) -> None:
        self._session, self._most_remembered = session, most_remembered
        self._briefs: dict[int, tuple[bytes, Brief]] = {}
        self._onward: dict[int, tuple[list[Link], list[str]]] = {}
        self._vocabularies = {
            key: (vocabulary.name, vocabulary.base)
            for key, vocabulary in session.settings.vocabularies.items()
        }

    def briefs(self, keys: Iterable[int]) -> list[Brief]:
        keys = list(keys)
        if not all(map(self._briefs.__contains__, keys)):
            self._fetch_briefs(keys)
        return [self._briefs[key][1] for key in keys]

    def forget(self, key: int) -> None:
        self._briefs.pop(key, None)

    def filing(self, key: int) -> bytes:
        return self._briefs[key][0]

    def _fetch_briefs(self, keys: Collection[int]) -> None:
        if len(self._briefs) > self._most_remembered:
            self._briefs.clear()
        known, prefix = self._briefs, self._session.prefix
        former, wanted = [], sorted({key for key in keys if key not in known})
        for batch in batches(wanted):
            for row in self._session.often(_BRIEFS, keys=batch):
                (key, vocabulary, kind, status, uri, number, agency, origin, filing,
                 text, role, language, parts, coding, skip) = row  # fmt: skip
                if role == FORMER:
                    former.append((key, text))
                    continue
                name, base = self._vocabularies[vocabulary]
                id = f"{prefix}{key}"
                # Interned, since a whole file's briefs may be held at once.
                heading = Label(text, HEADING, intern(language), unpack_parts(parts), coding, skip)
                known[key] = filing, Brief(
                    text, intern(kind), uri or base + id, number, intern(agency), id,
                    intern(status), name, intern(origin), heading,
                )  # fmt: skip
        for key, text in former:
            filing, brief = known[key]
            known[key] = filing, brief._replace(former=(*brief.former, text))
        if language := self._session.label_language:
            texts = translations.of(self._session, wanted, language)
            for key in (key for key in wanted if key in known):
                filing, brief = known[key]
                shown = texts.get(key) or marked(brief.label or Label(brief.heading)).text
                known[key] = filing, brief._replace(heading=shown)

    def fetch_onward(self, keys: Sequence[int]) -> None:
        """Load where some non-descriptors or retired records lead, all at once."""
        if keys := [key for key in keys if key not in self._onward]:
            links = self._links(self._session.often(_OUTGOING, keys=keys), ())
            self._onward |= {key: (links.get(key, []), []) for key in keys}
            for key, type, text, *_rest in self._rows(note, keys):
                self._onward[key][1].extend([text] * (type in EXPLANATORY))

    def onward(self, key: int, codes: Collection[str]) -> tuple[list[Link], list[str]]:
        """A record's links of some forward relations, and its explanations."""
        self.fetch_onward([key])
        links, explanations = self._onward[key]
        return [link for link in links if link.relation in codes], explanations

    def record(self, key: int, links: bool = True) -> Record:
        return self.records([key], links)[0]

    def records(self, keys: Sequence[int], links: bool = True) -> list[Record]:
        session = self._session
        rows = session.often(_RECORDS, keys=keys)
        times = dict(session.often(_TIMES, keys=list({n for row in rows for n in row[8:10]})))
        found = {}
        for key, vocabulary, kind, status, uri, number, agency, origin, *rest in rows:
            made, changed, merged, removed, *later = rest
            name, base = self._vocabularies[vocabulary]
            id = session.public(key)
            found[key] = Record(
                kind, status, [], [], [], [], [], id, name, uri or base + id, number, agency,
                origin, times[made], times[changed], merged and session.public(merged),
                bool(removed), changed, [], [], *later,
            )  # fmt: skip
        for key, text, role, language, parts, coding, skip in self._rows(label, keys):
            found[key].labels.append(Label(text, role, language, unpack_parts(parts), coding, skip))
        for key, type, text, language, parts in self._rows(note, keys):
            found[key].notes.append(Note(type, text, language, unpack_parts(parts)))
        for key, value, scheme in self._rows(notation, keys):
            found[key].notations.append(Notation(value, scheme))
        for key, uri, match, thing, text in self._rows(mapping, keys):
            found[key].mappings.append(Mapping(uri, match, bool(thing)).labelled(text))
        for key, *said in self._rows(fact, keys):
            found[key].facts.append(Fact(*said))
        for key, scheme, value, cancelled, implied in self._rows(identifier, keys):
            found[key].identifiers += [Identifier(scheme, value, bool(cancelled))] * (not implied)
        if links:
            outgoing, incoming = (session.often(s, keys=keys) for s in (_OUTGOING, _INCOMING))
            for key, held in self._links(outgoing, incoming).items():
                found[key].links = held
            self.add_targets([one for one in found.values() if one.facts])
            self.add_collections(found)
        for one in found.values() if session.label_language else ():
            one.labels = in_language(one.labels, session.label_language)
        return [found[key] for key in keys]

    def add_collections(self, records: dict[int, Record]) -> None:
        language = self._session.label_language
        for key, uri, name, labels in self._session.often(_COLLECTIONS, keys=records):
            records[key].collections[uri] = (
                json.loads(labels).get(language, name) if language else name
            )

    def add_targets(self, records: Sequence[Record]) -> None:
        leads = fact_targets.targets(self._session, records)
        self._fetch_briefs([key for held in leads for key in held.values()])
        for one, held in zip(records, leads, strict=True):
            one.targets = {pointing: self._briefs[key][1] for pointing, key in held.items()}

    def _rows(self, table: Any, keys: Sequence[int]) -> Sequence[Any]:
        return self._session.often(_CONTENTS[table], keys=keys)

    def _links(self, outgoing: Sequence[Any], incoming: Sequence[Any]) -> dict[int, list[Link]]:
        """Each record's links by relation, then in filing order."""
        self._fetch_briefs([row[2] for row in outgoing if row[2]] + [row[0] for row in incoming])
        briefs, relations = self._briefs, self._session.relations
        position, inverse = relations.position, relations.inverse
        placed: dict[int, list[_Placed]] = defaultdict(list)
        for row in outgoing:
            key, code, other, phrase, stated = row[:5]
            filing, target = briefs[other] if other else _unresolved(Brief(*row[5:]))
            seen = Link(code, target, phrase, stated != TARGET)
            placed[key].append((position[code], filing, other or 0, seen))
        for other, code, key, phrase, stated in incoming:
            back = inverse[code]
            if other != key or code != back:
                filing, target = briefs[other]
                seen = Link(back, target, phrase, stated != SOURCE)
                placed[key].append((position[back], filing, other, seen))
        return {key: [entry[3] for entry in sorted(held)] for key, held in placed.items()}

    def links(self, key: int, code: str, offset: int, limit: int) -> list[Link]:
        """One page of one relation of a record that may have thousands."""
        relation = self._session.relations[code]
        window = offset + limit
        outgoing = self._session.rows(
            _in_filing_order(_OUTGOING, link.c.target_id, code, window), keys=[key]
        )
        incoming = self._session.rows(
            _in_filing_order(_INCOMING, link.c.source_id, relation.inverse, window), keys=[key]
        )
        return self._links(outgoing, incoming).get(key, [])[offset:window]

    def link_counts(self, key: int) -> dict[str, int]:
        relations, counts = self._session.relations, dict[str, int]()
        for end in (link.c.source_id, link.c.target_id):
            counted = select(link.c.relation, func.count()).where(end == key)
            for code, count in self._session.rows(counted.group_by(link.c.relation)):
                seen = code if end is link.c.source_id else relations[code].inverse
                counts[seen] = counts.get(seen, 0) + count
        return dict(sorted(counts.items(), key=lambda item: relations.position[item[0]]))

    def sources(self, keys: Sequence[int]) -> dict[int, str]:
        return {key: data.decode() for key, data in self._session.often(_SOURCES, keys=keys)}

    def forms(self, keys: Sequence[int]) -> dict[int, list[Form]]:
        found: dict[int, list[Form]] = defaultdict(list)
        for key, origin, data, replaces in self._rows(form, keys) if keys else ():
            found[key].append(Form(origin, data.decode(), replaces.decode()))
        return found


def _unresolved(target: Brief) -> tuple[bytes, Brief]:
    return sort_key()(target.heading or target.uri), target


def _in_filing_order(links: Select[Any], other: Any, code: str, limit: int) -> Select[Any]:
    joined = links.outerjoin_from(link, record, record.c.id == other)
    order = (record.c.filing.nulls_first(), other, link.c.heading)
    return joined.where(link.c.relation == code).order_by(*order).limit(limit)
