"""What a concept's triples mean."""

from collections.abc import Iterator, Sequence

from authority.formats.rdf import terms
from authority.formats.rdf.terms import Triple, text_of, uri_of
from thesaurus.records import (
    CANDIDATE,
    EQUIVALENT,
    ETO,
    EXPLANATORY,
    HEADING,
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

_MADS = "<http://www.loc.gov/mads/rdf/v1#"
_FOREIGN_KINDS = {
    "PersonalName": "person", "FamilyName": "family", "CorporateName": "corporate",
    "ConferenceName": "meeting", "Title": "title", "Geographic": "place", "Temporal": "period",
    "GenreForm": "genre",
}  # fmt: skip
KIND_OF_CLASS = {term: kind for kind, term in terms.KIND_CLASSES.items()} | {
    f"{_MADS}{name}>": kind for name, kind in _FOREIGN_KINDS.items()
}
_NOTE_TYPES = {term: type for type, term in terms.NOTE_PROPERTIES.items()}
_MATCHES = {term: match for match, term in terms.MATCH_PROPERTIES.items()}
TEXT_HOLDERS = (terms.LITERAL_FORM, terms.VALUE, terms.LABEL, terms.COMMENT)

Nodes = dict[str, list[tuple[str, str]]]


def known_terms(relations: Relations) -> set[str]:
    """The properties and classes that have a meaning here."""
    links = {terms.iri(relation.uri) for relation in relations}
    others = (terms.NOTATION, terms.CONCEPT, terms.REFERENCE_TYPE)
    return {*terms.LABEL_ROLES, *_NOTE_TYPES, *_MATCHES, *KIND_OF_CLASS, *links, *others}


def nodes_of(triples: Sequence[Triple]) -> Nodes:
    nodes: Nodes = {}
    for subject, predicate, value in triples:
        nodes.setdefault(subject.removeprefix(IMPLIED), []).append((predicate, value))
    return nodes


class SkosReader:
    def __init__(self, vocabulary: Vocabulary, relations: Relations) -> None:
        self._language = vocabulary.language
        self._aliases = vocabulary.properties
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
        record.status = RETIRED if deprecated else record.status
        self._choose_heading(record, fallback)
        if len(record.links) > 1:
            record.links = self._most_exact(record.links)
        quoted = [heading for note in record.notes for heading in note.headings]
        record.links += [Link(REFERS_TO, Brief(heading)) for heading in quoted]
        return record

    def item(self, predicate: str, value: str, nodes: Nodes) -> Item | None:
        """What one triple of the concept states."""
        predicate = self._aliases.get(predicate, predicate)
        is_literal = value[0] == '"'
        if relation := self._links.get(predicate):
            return None if is_literal else Link(relation, Brief("", "", uri_of(value)))
        if role := terms.LABEL_ROLES.get(predicate):
            return next(_label(value, nodes, role), None)
        if predicate == terms.LITERAL_FORM:
            return next(_label(value, nodes, EQUIVALENT), None)
        if type := _NOTE_TYPES.get(predicate):
            return _note(type, value, nodes)
        if match := _MATCHES.get(predicate):
            return Mapping(uri_of(value), match) if value[0] == "<" else None
        if predicate == terms.NOTATION and is_literal and (text := text_of(value)[0].strip()):
            is_eto = value.endswith(terms.ETO_TYPE) or "udc" in value.rpartition('"')[2].lower()
            return Notation(nfc(text), ETO if is_eto else "")
        if predicate == terms.ROLE_LINK and (node := dict(nodes.get(value, ()))).get(terms.TARGET):
            phrase = text_of(node.get(terms.LABEL, '""'))[0]
            return Link("role", Brief("", "", uri_of(node[terms.TARGET])), phrase)
        return None

    def _classify(self, record: Record, type: str) -> None:
        if type in KIND_OF_CLASS:
            record.kind = KIND_OF_CLASS[type]
        elif type == terms.REFERENCE_TYPE:
            record.status = REFERENCE
        elif type == terms.CANDIDATE_TYPE:
            record.status = CANDIDATE

    def _choose_heading(self, record: Record, fallback: list[Label]) -> None:
        labels = list(dict.fromkeys(record.labels))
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
        yield Label(text, role, language, (), "", skip)


def _note(type: str, value: str, nodes: Nodes) -> Note | None:
    text, language = next(_texts(value, nodes), (uri_of(value) if value[0] == "<" else "", ""))
    if type in EXPLANATORY and text:
        return Note.from_quoting(type, text, language)
    return Note(type, text, language) if text else None
