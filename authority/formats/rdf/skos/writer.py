"""Records to triples. A plain SKOS reader gets a sound thesaurus; ours gets every type back."""

from collections import Counter
from collections.abc import Iterator
from collections.abc import Mapping as Table
from functools import lru_cache
from hashlib import blake2b

from authority.formats.rdf import facts, terms
from authority.formats.rdf.terms import TYPE, Triple, iri, literal
from thesaurus.records import (
    CANDIDATE,
    EQUIVALENT,
    FORMER,
    HEADING,
    HIDDEN,
    NAME_KINDS,
    REFERENCE,
    RETIRED,
    Link,
    Mapping,
    Record,
)
from thesaurus.relations import (
    BROADER,
    EXPLANATION,
    REFERS_TO,
    SUCCESSION,
    USE,
    USED_FOR,
    Relations,
)
from thesaurus.text.messages import later
from thesaurus.vocabulary import Vocabulary

_HIDDEN_LABEL = terms.skos("hiddenLabel")


def scheme_of(vocabulary: Vocabulary) -> str:
    return iri(vocabulary.scheme or vocabulary.base)


def side_node(uri: str, name: str) -> str:
    """A node that belongs to a record: its XL label, or its compound equivalence."""
    return iri(f"{uri}-{name}")


def _properties(code: str, relations: Relations) -> tuple[str, ...]:
    """A typed relation is also written as the plain one that it implies."""
    return tuple(dict.fromkeys(iri(relations[c].uri) for c in (relations.untyped(code), code)))


class SkosWriter:
    def __init__(
        self, vocabularies: Table[str, Vocabulary], relations: Relations, losses: Counter[str]
    ) -> None:
        self.vocabularies = vocabularies
        self.relations = relations
        self.losses = losses
        self._schemes = {name: scheme_of(vocabulary) for name, vocabulary in vocabularies.items()}
        self._broader = relations.codes(BROADER)
        self._ways = {r.code: (r.family, _properties(r.code, relations)) for r in relations}

    def write(self, record: Record) -> list[Triple]:
        triples = self.standing(record) + self.statements(record, record)
        subject = triples[0][0]
        triples += self.use(record)
        if record.modified:
            triples += [(subject, terms.CREATED, moment(record.created)), modified(record)]
        triples += self.placement(record)
        return terms.subject_first(subject, dict.fromkeys(triples))

    def standing(self, record: Record) -> list[Triple]:
        """The record's types and status."""
        subject = iri(record.uri)
        types = (
            [terms.XL_LABEL, terms.REFERENCE_TYPE]
            if record.status == REFERENCE
            else [terms.CONCEPT]
        )
        types.append(terms.KIND_CLASSES[record.kind])
        if record.status == CANDIDATE:
            types.append(terms.CANDIDATE_TYPE)
        triples = [(subject, TYPE, type) for type in types]
        if record.status == RETIRED or record.deleted:
            triples.append((subject, terms.DEPRECATED, terms.TRUE))
        return triples

    def use(self, record: Record) -> list[Triple]:
        """The heading's uses and thesaurus, where they are not the usual ones."""
        is_other = record.thesaurus != self.vocabularies[record.vocabulary].source_code
        said = (terms.USE_AS, record.uses), (terms.THESAURUS, record.thesaurus * is_other)
        return [(iri(record.uri), way, literal(text)) for way, text in said if text]

    def placement(self, record: Record) -> list[Triple]:
        subject, scheme = iri(record.uri), self._schemes[record.vocabulary]
        triples = [(subject, terms.IN_SCHEME, scheme)]
        if self.is_top(record):
            triples += [(subject, terms.TOP_OF, scheme), (scheme, terms.HAS_TOP, subject)]
        return triples

    def is_top(self, record: Record) -> bool:
        """A name is in no hierarchy to be the top of."""
        if record.status in (REFERENCE, RETIRED) or record.deleted or record.kind in NAME_KINDS:
            return False
        for link in record.links:
            if link.relation in self._broader and link.target.vocabulary == record.vocabulary:
                return False
        return True

    def statements(
        self, part: Record, record: Record, thing: str = "", in_mads: bool = False
    ) -> list[Triple]:
        """The triples for `part`: some or all of the record's items. `thing` is the node that
        its source has for what it names."""
        subject = iri(record.uri)
        triples = [(subject, *pair) for pair in self._labels(part, record)]
        for link in part.links:
            triples += self._link(subject, link, record)
        for note in part.notes:
            text = literal(note.quoting, note.language)
            triples.append((subject, terms.NOTE_PROPERTIES[note.type], text))
        for value, scheme in part.notations:
            typed = literal(value, datatype=terms.NOTATION_TYPES.get(scheme, ""))
            triples.append((subject, terms.NOTATION, typed))
        for mapping in part.mappings:
            triples += mapping_triples(
                subject, terms.MATCH_PROPERTIES[mapping.match], mapping, self.losses
            )
        for number in part.identifiers:
            triples += facts.identifier_triples(subject, number, in_mads)
        if part.facts and not thing:
            thing, type = side_node(record.uri, "thing"), facts.CLASSES.get(record.kind, "Thing")
            triples += [(subject, facts.FOCUS, thing), (thing, TYPE, terms.schema(type))]
        triples += (
            facts.fact_triples(thing, part.facts, record, in_mads, self.losses)
            if part.facts
            else ()
        )
        return triples

    def _labels(self, part: Record, record: Record) -> Iterator[tuple[str, str]]:
        preferred: dict[str, str] = {}
        for label in record.labels:
            if label.role == HEADING or (label.role == EQUIVALENT and label.language):
                preferred.setdefault(label.language, label.text)
        for label in part.labels:
            if label.role == FORMER or label.text == record.uri:
                continue
            text = literal(label.text, label.language)
            is_preferred = preferred.get(label.language) == label.text
            if record.status == REFERENCE:
                if label.role == HEADING:
                    yield terms.LITERAL_FORM, text
                else:
                    self.losses[later("variants of non-descriptors left out")] += 1
            elif is_preferred:
                yield terms.PREF_LABEL, text
            else:
                yield _HIDDEN_LABEL if label.role == HIDDEN else terms.ALT_LABEL, text

    def _link(self, subject: str, link: Link, record: Record) -> list[Triple]:
        code, target, phrase, _stated = link
        family, properties = self._ways[code]
        if family == USED_FOR:
            return self._used_for(subject, link, record)
        if family == EXPLANATION and (code != REFERS_TO or not target.uri):
            return []
        if not target.uri:
            self.losses[later("links left out because their target has no URI")] += 1
            return []
        value = iri(target.uri)

        if family != USE and REFERENCE in (record.status, target.status):
            # A label is never a concept, so it cannot take part in a SKOS relation.
            properties = tuple(
                p for p in properties if p.startswith("<urn:") or family == SUCCESSION
            )
            if not properties:
                self.losses[
                    later("hierarchical and related links of non-descriptors left out")
                ] += 1
        triples = [(subject, predicate, value) for predicate in properties]
        if code == "use-and" and len(record.related("use-and")) > 1:
            node = side_node(record.uri, "compound")
            triples += [(node, TYPE, terms.COMPOUND), (node, terms.PLUS_UF, subject)]
            triples.append((node, terms.PLUS_USE, side_node(target.uri, "label")))
        if code == "role" and phrase:
            node = "_:r" + blake2b(f"{subject}{value}{phrase}".encode(), digest_size=8).hexdigest()
            triples += [(subject, terms.ROLE_LINK, node), (node, terms.TARGET, value)]
            triples.append((node, terms.LABEL, literal(phrase)))
        return triples

    def _used_for(self, subject: str, link: Link, record: Record) -> list[Triple]:
        target = link.target
        heading = record.labels[0]
        if link.relation == "uf-and":
            if link.id is None:
                self.losses[later("links left out because their target has no URI")] += 1
                return []
            node = side_node(record.uri, "label")
            form = literal(heading.text, heading.language)
            return [
                (subject, terms.XL_PREF, node),
                (node, TYPE, terms.XL_LABEL),
                (node, terms.LITERAL_FORM, form),
            ]
        language = target.label.language if target.label else heading.language
        triples = [(subject, terms.XL_ALT, iri(target.uri))] if target.uri else []
        if target.heading and (target.heading, language) != (heading.text, heading.language):
            triples.append((subject, terms.ALT_LABEL, literal(target.heading, language)))
        return triples


def mapping_triples(subject: str, way: str, mapping: Mapping, losses: Counter[str]) -> list[Triple]:
    if not mapping.has_uri:
        losses[later("mappings left out because their target has no URI")] += 1
        return []
    target = iri(mapping.uri)
    return [
        (subject, way, target),
        *[(target, terms.LABEL, literal(mapping.label))] * bool(mapping.label),
    ]


@lru_cache(maxsize=256)
def moment(time: str) -> str:
    return literal(time, datatype=f"<{terms.XSD}{'dateTime' if 'T' in time else 'date'}>")


def modified(record: Record) -> Triple:
    return iri(record.uri), terms.MODIFIED, moment(record.modified)
