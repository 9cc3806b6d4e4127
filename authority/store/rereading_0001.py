"""What a source says now that format 0001 did not read in it, or read as something else."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from authority.formats.forms import Form
from authority.formats.marc import facts
from authority.formats.marc.fields import KIND_OF_TAG, MARC21, OSZK, Meaning, row_of
from authority.formats.marc.headings.reader import field_of, heading_codes, read_heading
from authority.formats.marc.reader import MATCH_URIS, MarcReader, reader_for
from authority.formats.marc.record import (
    MarcRecord,
    data_field,
    heading_tag,
    subfields,
    tag_of,
    uri_in,
    value,
    with_subfields,
)
from authority.formats.rdf import mads_terms, terms
from authority.formats.rdf.skos.reader import ORIGIN, SkosReader, known_terms, nodes_of
from authority.names.msz import is_dates
from authority.store.session import Session
from thesaurus.differences import LATER_SCALARS
from thesaurus.facts import most_exact
from thesaurus.identifiers import of_uri
from thesaurus.matching import Holdings, identity
from thesaurus.records import (
    EQUIVALENT,
    ETO,
    FORMER,
    HIDDEN,
    SUBDIVISION_MARK,
    VARIANT,
    Fact,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Record,
)
from thesaurus.text.folding import nfc, split_non_filing
from thesaurus.vocabulary import DIALECTS

_HUBS_IN_0001 = ("isni", "viaf", "wikidata", "orcid", "lcsh", "lcnaf")
_UNREAD_IN_0001 = ("053", "083", "675", "691")
# Most fields are links without a relator code, or source notes, which are read as they were.
_MAY_DIFFER = re.compile("(?!5|670)|5.*\x1f4", re.DOTALL).match


class Rereading(NamedTuple):
    # The source as it is read now.
    fresh: Record
    # The labels that it gives now, by the text that they had.
    labels: dict[str, Label]
    # Each statement that is read in another way: its old items, and its new ones.
    statements: list[tuple[list[Item], list[Item]]]

    def label(self, label: Label) -> Label:
        if label.coding:
            return read_heading(field_of(label), MARC21, label.language, label.role)
        new = self.labels.get(label.text)
        if new is None or (new.coding and label.role != FORMER):
            return label
        return label._replace(text=new.text, parts=() if label.role == FORMER else new.parts)

    def forms(self, record: Record, source: str, session: Session) -> Iterator[Form]:
        """What keeps a MARC record's export as it has been: the field of a link that is now a
        fact, under its target's new heading, and that of a hub's URI that was added here."""
        holdings = Holdings(record, session.relations)
        fields = MarcRecord.unpack(source).tagged("5") if record.origin in DIALECTS else ()
        for old, (item, *_more) in (pair for pair in self.statements if pair[1]):
            new = _renamed(item, list(map(holdings.find, old)))
            for field in fields if new != item else ():
                if changed := facts.with_item(field, item, new):
                    yield Form(record.origin, changed, field)
        for added in record.mappings if record.origin in DIALECTS else ():
            if (
                added[1:] == ("exact", False)
                and of_uri(added.uri)
                and added not in self.fresh.mappings
            ):
                yield Form(
                    record.origin, data_field("024", "7 ", [("a", added.uri), ("2", "uri")]), ""
                )

    def applied(self, state: Record, session: Session) -> Record:
        """A state of the record, with the new items of each statement that it still has."""
        new = state.copy()
        new.labels = list(map(self.label, new.labels))
        for name in LATER_SCALARS:
            setattr(new, name, getattr(self.fresh, name))
        if not self.statements:
            return new
        holdings, gone, come = Holdings(new, session.relations), list[Item | None](), list[Item]()
        for old, items in self.statements:
            held = list(map(holdings.find, old))
            if None not in held:
                gone, come = gone + held, come + [_renamed(item, held) for item in items]
        own = [item for item in new.items() if item not in gone]
        known = set(map(identity, own))
        come = list({identity(x): x for x in come if identity(x) not in known}.values())
        new = new.with_items(own + come)
        new.facts = most_exact(new.facts)
        return new


def _renamed(item: Item, held: Sequence[Item | None]) -> Item:
    """A link that is now a fact has followed its target's heading, and the fact keeps that."""
    link = next((x for x in held if isinstance(x, Link) and x.id), None)
    return item._replace(value=link.heading) if link and isinstance(item, Fact) else item


class Rereader:
    def __init__(self, session: Session) -> None:
        self._held, self._relations = session.all_vocabularies, session.relations
        self._skos = cache(lambda name: SkosReader(self._held[name], self._relations))
        self._known = known_terms(self._relations) - set(_NEW_PROPERTIES) | {terms.ROLE_LINK}

    def reread(self, record: Record, source: str | None) -> Rereading:
        if source and record.origin in DIALECTS:
            reader = reader_for(record, record.origin, self._held, self._relations)
            marc, language = MarcRecord.unpack(source), record.labels[0].language
            fresh = reader.read(marc)
            return Rereading(
                fresh, _labels(marc, record.origin, language), list(_fields(marc, reader, fresh))
            )
        if source and record.origin == ORIGIN:
            return self._triples(record, source)
        return Rereading(record, {}, [])

    def _triples(self, record: Record, source: str) -> Rereading:
        reader, triples = self._skos(record.vocabulary), terms.parse_lines(source)
        fresh, nodes = reader.read(triples), nodes_of(triples)
        aliases = self._held[record.vocabulary].properties
        found: list[tuple[list[Item], list[Item]]] = [([], [fact]) for fact in fresh.facts]
        for predicate, held in next(iter(nodes.values())):
            item = reader.item(predicate, held, nodes)
            if (
                item is None
                or isinstance(item, Fact)
                or identity(item) == identity(_preferred(fresh))
            ):
                continue
            if aliases.get(predicate, predicate) not in self._known | {terms.LITERAL_FORM}:
                found.append(([], [item]))
            elif isinstance(item, Notation) and item.scheme not in ("", ETO):
                found.append(([item._replace(scheme="")], [item]))
        return Rereading(fresh, {}, found)


_NEW_PROPERTIES = (terms.schema("sameAs"), *mads_terms.ALIASES)


def _preferred(record: Record) -> Label:
    return record.labels[0]._replace(role=EQUIVALENT)


def _fields(
    marc: MarcRecord, reader: MarcReader, fresh: Record
) -> Iterator[tuple[list[Item], list[Item]]]:
    for field in filter(_MAY_DIFFER, marc.fields):
        new = [
            x for x in reader.items(field) if not (isinstance(x, Mapping) and x.uri == fresh.uri)
        ]
        if new and ((old := _in_0001(field, new, reader)) != new or _are_labelled(new)):
            yield old, new


def _are_labelled(items: list[Item]) -> bool:
    return any(isinstance(item, Mapping) and item.label for item in items)


def _in_0001(field: str, new: list[Item], reader: MarcReader) -> list[Item]:
    """The items that a field gave, from those that it gives now."""
    meaning, first = row_of(field, reader.dialect).meaning, new[0]
    if meaning in (Meaning.FACT, Meaning.SCRIPT) or tag_of(field) in _UNREAD_IN_0001:
        return []
    if meaning is Meaning.IDENTIFIER:
        was_read = value(field, "2").lower() in _HUBS_IN_0001
        return [x for x in new if isinstance(x, Mapping) and (was_read or x.uri in field)]
    if meaning is Meaning.VARIANT and isinstance(first, Label) and first.role == HIDDEN:
        return [first._replace(role=VARIANT)]
    if meaning is Meaning.LINK and isinstance(first, Fact):
        return list(reader.as_link(field))
    if meaning is Meaning.SUCCESSORS and isinstance(first, Link) and not value(field, "a"):
        return []
    if meaning is Meaning.EQUIVALENT and not isinstance(first, Notation):
        code, label = value(field, "4"), reader.as_label(field)
        stated = (match for match, uri in MATCH_URIS.items() if uri == code)
        match = next(stated, "exact" if code == "EQ" else "close")
        uris = ((uri_in(text), c == "1") for c, text in subfields(field) if c in "01")
        return [*[label] * bool(label.text), *(Mapping(u, match, thing) for u, thing in uris if u)]
    return new


def _labels(marc: MarcRecord, dialect: str, language: str) -> dict[str, Label]:
    """Format 0001 showed unpunctuated subfields without punctuation, left out a title's language
    in $i, and counted a diacritic as no character."""
    found: dict[str, Label] = {}
    for field in marc.tagged("1", "4", "5", "7"):
        if heading_tag(field) in KIND_OF_TAG and field.count("\x1f") > 1 + field.count("\x1fw"):
            label = read_heading(field, dialect, language)
            if (text := _text_in_0001(field, dialect, language)) != label.text:
                found.setdefault(text, label)
    return found


def _text_in_0001(field: str, dialect: str, language: str) -> str:
    codes = heading_codes(field)
    content = [
        (c, text.strip()) for c, text in subfields(nfc(field)) if c in codes and text.strip()
    ]
    if dialect == OSZK:
        content = [
            ("g" if (c, heading_tag(field)) == ("c", "50") else c, text) for c, text in content
        ]
        return read_heading(with_subfields(field, content), OSZK, language).text
    text = content[0][1] if content else ""
    for code, piece in content[1:]:
        dated = (heading_tag(field), language, code) == ("00", "hu", "d") and is_dates(piece)
        if dated and text[-1] != "," and text.count("(") == text.count(")"):
            piece = f"({piece})"
        text += (SUBDIVISION_MARK if code in "vxyz" else " ") + piece
    return split_non_filing(text)[0]
