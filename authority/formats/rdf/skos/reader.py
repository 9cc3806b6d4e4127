"""What a concept's triples mean."""

import re
from collections.abc import Iterator, Sequence

from authority.formats.marc.headings.reader import field_of, kind_of
from authority.formats.rdf import facts, mads_terms, terms
from authority.formats.rdf.terms import Nodes, Triple, mads, text_of, uri_of
from thesaurus.facts import USES, most_exact
from thesaurus.matching import identity
from thesaurus.records import (
    CANDIDATE,
    EQUIVALENT,
    ETO,
    EXPLANATORY,
    HEADING,
    LCC,
    REFERENCE,
    RETIRED,
    Brief,
    Item,
    Label,
    Link,
    Mapping,
    Notation,
    Note,
    Record,
)
from thesaurus.relations import REFERS_TO, Relations
from thesaurus.text.folding import nfc, split_non_filing
from thesaurus.text.languages import language_tag
from thesaurus.vocabulary import Vocabulary

ORIGIN = "skos"
# A source may hold triples that its file only implied. They are marked so, and never exported.
IMPLIED = "#"

_FOREIGN_KINDS = {
    "PersonalName": "person", "FamilyName": "family", "CorporateName": "corporate",
    "ConferenceName": "meeting", "Title": "title", "Geographic": "place", "Temporal": "period",
    "GenreForm": "genre",
}  # fmt: skip
KIND_OF_CLASS = {
    **{term: kind for kind, term in terms.KIND_CLASSES.items()},
    **{mads(name): kind for name, kind in _FOREIGN_KINDS.items()},
    **{terms.schema(name): kind for kind, name in facts.CLASSES.items()},
}
_NOTE_TYPES = {term: type for type, term in terms.NOTE_PROPERTIES.items()}
MATCHES = {term: match for match, term in terms.MATCH_PROPERTIES.items()}
MATCHES[terms.schema("sameAs")] = "exact"
TEXT_HOLDERS = (terms.LITERAL_FORM, mads("variantLabel"), terms.VALUE, terms.LABEL, terms.COMMENT)
SOURCE, CLASSIFICATION = mads("hasSource"), mads("classification")
SEMANTIC_RELATION = terms.skos("semanticRelation")
_SCHEMES = {term: scheme for scheme, term in terms.NOTATION_TYPES.items()}
_TIME = re.compile(r"(\d{4}-\d\d-\d\d)(T\d\d:\d\d:\d\d)?")
_CHANGE_DATE = "<http://id.loc.gov/ontologies/RecordInfo#recordChangeDate>"


def known_terms(relations: Relations) -> set[str]:
    """The properties and classes that have a meaning here."""
    links = {terms.iri(relation.uri) for relation in relations}
    others = (terms.NOTATION, terms.CONCEPT, terms.REFERENCE_TYPE)
    return {*terms.LABEL_ROLES, *_NOTE_TYPES, *MATCHES, *KIND_OF_CLASS, *links, *others}


def nodes_of(triples: Sequence[Triple]) -> Nodes:
    nodes: Nodes = {}
    for subject, predicate, value in triples:
        nodes.setdefault(subject.removeprefix(IMPLIED), []).append((predicate, value))
    return nodes


class SkosReader:
    def __init__(self, vocabulary: Vocabulary, relations: Relations) -> None:
        self._language = vocabulary.language
        self._aliases = mads_terms.ALIASES | vocabulary.properties
        self.relations = relations
        self._links = {terms.iri(relation.uri): relation.code for relation in relations}

    def read(self, triples: Sequence[Triple]) -> Record:
        """The record of the first triple's subject; the rest may describe nodes that hang on it."""
        subject, nodes = triples[0][0].removeprefix(IMPLIED), nodes_of(triples)
        record = Record("topic", uri=uri_of(subject), origin=ORIGIN)
        fallback: list[Label] = []
        deprecated = False
        for predicate, value in nodes[subject]:
            if predicate == terms.TYPE:
                self._classify(record, self._aliases.get(value, value))
            elif item := self.item(predicate, value, nodes):
                record.add(item)
            elif predicate == terms.DEPRECATED:
                deprecated = is_true(value)
            elif predicate == terms.LABEL:
                fallback += _label(value, nodes, EQUIVALENT)
            else:
                _standing(record, predicate, value, nodes)
        record.status = RETIRED if deprecated else record.status
        self._choose_heading(record, fallback)
        if len(nodes) > 1 or mads_terms.MARC_KEY in dict(nodes[subject]):
            self._add_from_nodes(record, subject, nodes)
        if len(record.links) > 1:
            record.links = self._most_exact(record.links)
        quoted = [heading for note in record.notes for heading in note.headings]
        record.links += [Link(REFERS_TO, Brief(heading)) for heading in quoted]
        return record

    def _add_from_nodes(self, record: Record, subject: str, nodes: Nodes) -> None:
        heading = record.labels[0] = mads_terms.coded(record.labels[0], subject, nodes)
        if heading.coding and record.kind == "topic":
            record.kind = kind_of(field_of(heading))
        said = [pair for thing in facts.things_of(subject, nodes) for pair in nodes[thing]]
        if not any(value in KIND_OF_CLASS for _way, value in nodes[subject]):
            kinds = (KIND_OF_CLASS.get(value) for way, value in said if way == terms.TYPE)
            record.kind = next(filter(None, kinds), record.kind)
        stated = (facts.read_fact(predicate, value, nodes) for predicate, value in said)
        record.facts = most_exact([*record.facts, *filter(None, stated)])
        # A publisher may say each thing twice, in SKOS and in MADS/RDF.
        for name in ("links", "notes", "notations", "mappings"):
            setattr(record, name, list(dict.fromkeys(getattr(record, name))))

    def item(self, predicate: str, value: str, nodes: Nodes) -> Item | None:
        """What one triple of the concept states."""
        predicate = self._aliases.get(predicate, predicate)
        is_literal = value[0] == '"'
        if relation := self._links.get(predicate):
            return None if is_literal else _link(relation, value, nodes)
        if role := terms.LABEL_ROLES.get(predicate):
            return next(_label(value, nodes, role), None)
        if predicate == terms.LITERAL_FORM:
            return next(_label(value, nodes, EQUIVALENT), None)
        if type := _NOTE_TYPES.get(predicate):
            return _note(type, value, nodes)
        if match := MATCHES.get(predicate):
            return _mapping(value, match, False, nodes)
        if predicate in (terms.NOTATION, CLASSIFICATION):
            return _notation(value, nodes)
        if predicate == terms.ROLE_LINK and (node := dict(nodes.get(value, ()))).get(terms.TARGET):
            phrase = text_of(node.get(terms.LABEL, '""'))[0]
            return Link("role", Brief("", "", uri_of(node[terms.TARGET])), phrase)
        if predicate in facts.OF_CONCEPTS:
            return facts.read_fact(predicate, value, nodes)
        if predicate in facts.NUMBER_PROPERTIES:
            return facts.read_identifier(predicate, value, nodes)
        return _in_mads(predicate, value, nodes)

    def _classify(self, record: Record, type: str) -> None:
        if type in KIND_OF_CLASS:
            record.kind = KIND_OF_CLASS[type]
        elif type in (terms.REFERENCE_TYPE, mads("Variant")):
            record.status = REFERENCE
        elif type == mads("DeprecatedAuthority"):
            record.status = RETIRED
        elif type == terms.CANDIDATE_TYPE:
            record.status = CANDIDATE

    def _choose_heading(self, record: Record, fallback: list[Label]) -> None:
        coded = {identity(label): label for label in record.labels if label.coding}
        labels = list(
            dict.fromkeys(coded.get(identity(x), x) if coded else x for x in record.labels)
        )
        if not any(label.role == EQUIVALENT for label in labels):
            labels += fallback
        preferred = [label for label in labels if label.role == EQUIVALENT]
        if len(preferred) > 1:
            preferred.sort(key=self._preference)
        if preferred:
            labels.remove(preferred[0])
        heading = preferred[0]._replace(role=HEADING) if preferred else Label(record.uri)
        record.labels = [heading, *labels]

    def _preference(self, label: Label) -> tuple[bool, bool, bool, bool, str, str]:
        tag = language_tag(label.language)
        related = tag.partition("-")[0] == self._language
        return tag != self._language, not related, tag != "", tag != "en", tag, label.text

    def _most_exact(self, links: list[Link]) -> list[Link]:
        """`broader` beside `broaderGeneric` is one link."""
        implied = set()
        for link in links:
            if (plain := self.relations.untyped(link.relation)) != link.relation:
                implied.add((plain, link.target, ""))
            if link.phrase:
                implied.add((link.relation, link.target, ""))
        return [link for link in links if link[:3] not in implied] if implied else links


def _standing(record: Record, predicate: str, value: str, nodes: Nodes) -> None:
    """What a triple says of the record itself."""
    text = text_of(value)[0] if value[0] == '"' else ""
    if predicate == terms.CREATED:
        record.source_created = _time(text)
    elif predicate == terms.MODIFIED:
        record.source_modified = max(record.source_modified, _time(text))
    elif predicate == terms.USE_AS:
        record.uses = " ".join(use for use in USES if use in text.split())
    elif predicate == terms.THESAURUS:
        record.thesaurus = text
    elif predicate == mads("adminMetadata"):
        time = _time(text_of(dict(nodes.get(value, ())).get(_CHANGE_DATE, '""'))[0])
        record.source_created = min(filter(None, (record.source_created, time)), default="")
        record.source_modified = max(record.source_modified, time)


def _time(text: str) -> str:
    found = _TIME.match(text)
    return found[0] + "Z" * bool(found[2]) if found else ""


def _link(relation: str, value: str, nodes: Nodes) -> Link | None:
    """A target that is not in the file may come with its heading."""
    types = [type for way, type in nodes.get(value, ()) if way == terms.TYPE]
    if mads("Variant") in types:
        return None
    heading = terms.name_of(value, nodes) if types else ""
    kind = next(filter(None, map(KIND_OF_CLASS.get, types)), "")
    return Link(
        relation, Brief(heading, kind, "" if heading and value[0] == "_" else uri_of(value))
    )


def _mapping(value: str, match: str, thing: bool, nodes: Nodes) -> Mapping | None:
    if value[0] != "<":
        return None
    return Mapping(uri_of(value), match, thing).labelled(terms.name_of(value, nodes))


def _notation(value: str, nodes: Nodes) -> Notation | None:
    node = nodes.get(value, ())
    value = dict(node).get(mads("code"), value)
    if value[0] != '"' or not (text := nfc(text_of(value)[0].strip())):
        return None
    datatype = value.rpartition('"')[2].removeprefix("^^")
    is_lcc = any(way == terms.TYPE and "/lcc#" in type for way, type in node)
    return Notation(
        text, _SCHEMES.get(datatype) or LCC * is_lcc or ETO * ("udc" in datatype.lower())
    )


def _in_mads(predicate: str, value: str, nodes: Nodes) -> Item | None:
    """What MADS/RDF says in a way that SKOS has no match for."""
    node = dict(nodes.get(value, ()))
    if predicate == SOURCE:
        cited = (node.get(mads(name), '""') for name in ("citationSource", "citationNote"))
        text, language = zip(*map(text_of, cited), strict=True)
        missing = text_of(node.get(mads("citationStatus"), '""'))[0] == "notfound"
        note = Note(
            "not-found" if missing else "source", nfc(" ".join(text)).strip(), max(language)
        )
        return note if note.text else None
    if predicate == facts.RWO and mads("isIdentifiedByAuthority") not in node:
        return _mapping(value, "exact", True, nodes)
    if predicate == SEMANTIC_RELATION and mads("authoritativeLabel") in node:
        return _link("RT", value, nodes)
    return None


def is_true(value: str) -> bool:
    return value[0] == '"' and text_of(value)[0].strip().lower() in ("true", "1")


def _texts(value: str, nodes: Nodes) -> Iterator[tuple[str, str]]:
    """The text of a literal, or of the node that stands for one."""
    held = [v for p, v in nodes.get(value, ()) if p in TEXT_HOLDERS] if value[0] != '"' else [value]
    for term in held:
        text, language = text_of(term) if term[0] == '"' else ("", "")
        if text := nfc(text).strip():
            yield text, language


def _label(value: str, nodes: Nodes, role: str) -> Iterator[Label]:
    for marked, language in _texts(value, nodes):
        text, skip = split_non_filing(marked)
        label = Label(text, role, language, (), "", skip)
        yield label if value[0] == '"' else mads_terms.coded(label, value, nodes)


def _note(type: str, value: str, nodes: Nodes) -> Note | None:
    text, language = next(_texts(value, nodes), (uri_of(value) if value[0] == "<" else "", ""))
    if type in EXPLANATORY and text:
        return Note.from_quoting(type, text, language)
    return Note(type, text, language) if text else None
