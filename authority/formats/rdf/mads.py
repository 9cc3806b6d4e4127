"""MADS/RDF."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from typing import IO

from authority.formats.exporter import Export
from authority.formats.marc.headings.reader import field_of, parts_of
from authority.formats.marc.record import SUBFIELD, values
from authority.formats.rdf import facts, terms
from authority.formats.rdf.mads_terms import EXTERNAL, LINKS, MARC_KEY, NOTES, VARIANTS
from authority.formats.rdf.skos.definitions import with_definitions
from authority.formats.rdf.skos.writer import (
    SkosWriter,
    mapping_triples,
    moment,
    scheme_of,
    side_node,
)
from authority.formats.rdf.syntaxes import write_rdf
from authority.formats.rdf.terms import MADS, TYPE, Triple, iri, literal, mads
from authority.names.msz_punctuation import format_heading
from authority.names.parts import NAME, SUBDIVISIONS
from thesaurus.records import (
    NAME_KINDS,
    REFERENCE,
    RETIRED,
    SUBDIVISION_MARK,
    Label,
    Link,
    Part,
    Record,
)
from thesaurus.relations import EXPLANATION, REFERS_TO, USE, USED_FOR
from thesaurus.text.messages import later

_RECORD_INFO = "http://id.loc.gov/ontologies/RecordInfo#"
CHANGE_DATE = f"<{_RECORD_INFO}recordChangeDate>"
# A kind's class, and the element of its name.
_CLASSES = {
    "person": ("PersonalName", "FullNameElement"), "family": ("FamilyName", "FamilyNameElement"),
    "corporate": ("CorporateName", "NameElement"), "meeting": ("ConferenceName", "NameElement"),
    "title": ("Title", "MainTitleElement"), "place": ("Geographic", "GeographicElement"),
    "period": ("Temporal", "TemporalElement"), "genre": ("GenreForm", "GenreFormElement"),
}  # fmt: skip
_KIND_OF_SUBDIVISION = dict(zip(SUBDIVISIONS, ("topic", "place", "period", "genre"), strict=True))
_NAME_ELEMENTS = {
    "forename": "GivenNameElement", "inverted": "GivenNameElement", "dates": "DateNameElement",
    "year": "DateNameElement", "fuller": "FullNameElement",
}  # fmt: skip
_TITLE_ELEMENTS = {
    "subtitle": "SubTitleElement", "designation": "PartNumberElement",
    "part-title": "PartNameElement",
}  # fmt: skip


class Description:
    """The triples of one record, and the blank nodes that it needs."""

    def __init__(self, record: Record) -> None:
        self.subject = iri(record.uri)
        self.triples: list[Triple] = []
        self._nodes = (f"_:{record.id}n{number}" for number in count())

    def node(self, *statements: tuple[str, str]) -> str:
        node = next(self._nodes)
        self.triples += [(node, *statement) for statement in statements]
        return node

    def state(self, predicate: str, value: str) -> None:
        self.triples.append((self.subject, predicate, value))

    def sequence(self, members: Sequence[str]) -> str:
        rest = f"<{terms.RDF}nil>"
        for member in reversed(members):
            rest = self.node((f"<{terms.RDF}first>", member), (f"<{terms.RDF}rest>", rest))
        return rest

    def text(self) -> str:
        return terms.lines(terms.subject_first(self.subject, self.triples))


def _structure(on: Description, label: Label, kind: str) -> Iterator[tuple[str, str]]:
    """A heading's type, with its elements or its components."""
    fuller = [name.strip("(),. ") for name in values(field_of(label), "q")] * (kind == "person")
    if label.coding and "$" not in label.coding:
        yield MARC_KEY, literal(field_of(label).replace(SUBFIELD, "$"))
    groups: list[tuple[str, list[Part]]] = [(_KIND_OF_SUBDIVISION.get(kind, kind), [])]
    for part in parts_of(label, kind):
        if part.type in SUBDIVISIONS or part.type == "work":
            groups.append((_KIND_OF_SUBDIVISION.get(part.type, "title"), [Part(NAME, part.value)]))
        else:
            groups[-1][1].append(part)
    if len(groups) == 1:
        yield from _simple(on, *groups[0], label.language, fuller)
        return
    components = [
        on.node(
            (TYPE, mads("Authority")),
            (mads("authoritativeLabel"), literal(format_heading(own, its_kind), label.language)),
            *_simple(on, its_kind, own, label.language, fuller),
        )
        for its_kind, own in groups
    ]
    yield TYPE, mads("ComplexSubject" if SUBDIVISION_MARK in label.text else "NameTitle")
    yield mads("componentList"), on.sequence(components)


def _simple(
    on: Description, kind: str, parts: list[Part], language: str, fuller: list[str]
) -> Iterator[tuple[str, str]]:
    type, main = _CLASSES.get(kind, ("Topic", "TopicElement"))
    parts = [x._replace(type="fuller") if x.value.strip(".") in fuller else x for x in parts]
    divided = any(part.type in ("forename", "inverted") for part in parts)
    named = {NAME: "FamilyNameElement" if divided else main}
    if kind in NAME_KINDS:
        named |= _TITLE_ELEMENTS if kind == "title" else _NAME_ELEMENTS
    other = {"person": "TermsOfAddressNameElement", "title": "TitleElement"}.get(kind, main)
    elements = [
        on.node(
            (TYPE, mads(named.get(type_, other))), (mads("elementValue"), literal(value, language))
        )
        for type_, value in parts
    ]
    yield TYPE, mads(type)
    yield mads("elementList"), on.sequence(elements)


def variant_node(on: Description, label: Label, *structure: tuple[str, str]) -> str:
    text = literal(label.text, label.language)
    return on.node((TYPE, mads("Variant")), (mads("variantLabel"), text), *structure)


def describe(skos: SkosWriter, record: Record) -> str:
    on, heading = Description(record), record.labels[0]
    type, property = {
        REFERENCE: ("Variant", "variantLabel"),
        RETIRED: ("DeprecatedAuthority", "deprecatedLabel"),
    }.get(record.status, ("Authority", "authoritativeLabel"))
    on.state(TYPE, mads(type))
    on.state(mads(property), literal(heading.text, heading.language))
    # The ontology keeps most properties for authorities. Other records get those of SKOS.
    is_authority = type == "Authority"
    scheme = scheme_of(skos.vocabularies[record.vocabulary])
    on.state(mads("isMemberOfMADSScheme") if is_authority else terms.IN_SCHEME, scheme)
    for statement in _structure(on, heading, record.kind):
        on.state(*statement)
    for label in record.labels:
        if label.role in VARIANTS and is_authority:
            node = variant_node(on, label, *_structure(on, label, record.kind))
            on.state(mads(VARIANTS[label.role]), node)
        elif label.role in VARIANTS:
            on.state(terms.ALT_LABEL, literal(label.text, label.language))
    for note in record.notes:
        text = literal(note.text, note.language)
        if note.type in ("source", "not-found"):
            status = (
                mads("citationStatus"),
                literal("found" if note.type == "source" else "notfound"),
            )
            cited = on.node((TYPE, mads("Source")), (mads("citationNote"), text), status)
            on.state(mads("hasSource"), cited)
        else:
            on.state(mads(NOTES.get(note.type, "note")), text)
    for link in record.links:
        _link(skos, on, link, record)
    add_outside(skos.losses, on, record, is_authority)
    for step, time in (("new", record.created), ("revised", record.modified)):
        said = (
            (f"<{_RECORD_INFO}recordStatus>", literal(step)),
            (CHANGE_DATE, moment(time)),
        )
        on.state(mads("adminMetadata"), on.node((TYPE, f"<{_RECORD_INFO}RecordInfo>"), *said))
    on.triples += skos.use(record)
    return on.text()


def add_outside(
    losses: Counter[str], on: Description, record: Record, is_authority: bool = True
) -> None:
    """A record's class numbers, mappings and identifiers, and the facts of what it names."""
    for value, scheme in record.notations:
        number = literal(value, datatype=terms.NOTATION_TYPES.get(scheme, ""))
        on.state(mads("classification") if is_authority else terms.NOTATION, number)
    for mapping in record.mappings:
        way = facts.RWO if mapping.thing else mads(EXTERNAL[mapping.match])
        way = way if is_authority else terms.MATCH_PROPERTIES[mapping.match]
        on.triples += mapping_triples(on.subject, way, mapping, losses)
    for identifier in record.identifiers:
        on.triples += facts.identifier_triples(on.subject, identifier, in_mads=True)
    if record.facts:
        thing = side_node(record.uri, "thing")
        on.state(facts.RWO if is_authority else facts.FOCUS, thing)
        on.triples.append((thing, TYPE, mads("RWO")))
        on.triples += [(thing, mads("isIdentifiedByAuthority"), on.subject)] * is_authority
        on.triples += facts.fact_triples(thing, record.facts, record, True, losses)


def _link(skos: SkosWriter, on: Description, link: Link, record: Record) -> None:
    relation, target = skos.relations[link.relation], link.target
    statuses = {record.status, target.status}
    plain = skos.relations.untyped(link.relation)
    name = LINKS.get(link.relation) or LINKS.get(plain, "see")
    if relation.family == USED_FOR:
        way = mads("hasVariant") * (
            link.relation != "uf-and" and record.status not in (REFERENCE, RETIRED)
        )
    elif relation.family == USE:
        way = iri(relation.uri)
        on.triples += [(on.subject, f"<{terms.RDFS}seeAlso>", iri(target.uri))] * bool(target.uri)
    elif REFERENCE in statuses or (RETIRED in statuses and name.endswith("Authority")):
        way = iri(relation.uri) * (relation.family != EXPLANATION or link.relation == REFERS_TO)
    else:
        way = mads(name) * (relation.family != EXPLANATION or link.relation == REFERS_TO)
        if name.endswith("Authority") and plain != link.relation:
            skos.losses[later("links written without their exact type")] += 1
    if way and (target.uri or relation.family != EXPLANATION):
        is_variant = relation.family == USED_FOR
        type, label = (
            ("Variant", "variantLabel") if is_variant else ("Authority", "authoritativeLabel")
        )
        named = (TYPE, mads(type)), (mads(label), literal(link.heading, record.labels[0].language))
        on.state(way, iri(target.uri) if target.uri else on.node(*named))
        if target.uri and target.heading and not target.id:
            on.triples += [(iri(target.uri), *statement) for statement in named]


def write(export: Export, output: IO[bytes]) -> None:
    skos = SkosWriter(export.vocabularies, export.relations, export.losses)

    def texts() -> Iterator[str]:
        for vocabulary in export.exported:
            scheme, title = scheme_of(vocabulary), literal(vocabulary.title, vocabulary.language)
            yield terms.lines([(scheme, TYPE, mads("MADSScheme")), (scheme, terms.LABEL, title)])
        for record in export.records():
            export.mints(record)
            yield describe(skos, record)

    prefixes = {"madsrdf": MADS, "rdf": terms.RDF, "rdfs": terms.RDFS, "schema": terms.SCHEMA}
    write_rdf(export, with_definitions(texts(), export.relations), output, prefixes)
