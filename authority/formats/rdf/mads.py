"""MADS/RDF."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import IO

from authority.formats.exporter import Export
from authority.formats.marc.headings.reader import parts_of
from authority.formats.rdf import terms
from authority.formats.rdf.skos.writer import scheme_of
from authority.formats.rdf.syntaxes import write_rdf
from authority.formats.rdf.terms import TYPE, Triple, iri, literal
from authority.names.msz_punctuation import format_heading
from authority.names.parts import NAME, SUBDIVISIONS
from thesaurus.records import (
    EQUIVALENT,
    HIDDEN,
    NAME_KINDS,
    REFERENCE,
    RETIRED,
    SUBDIVISION_MARK,
    VARIANT,
    Label,
    Link,
    Part,
    Record,
)
from thesaurus.relations import BROADER, EXPLANATION, NARROWER, RELATED, USE, USED_FOR
from thesaurus.text.messages import later

MADS = "http://www.loc.gov/mads/rdf/v1#"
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
    "year": "DateNameElement",
}  # fmt: skip
_TITLE_ELEMENTS = {
    "subtitle": "SubTitleElement", "designation": "PartNumberElement",
    "part-title": "PartNameElement",
}  # fmt: skip
_NOTES = {
    "scope": "scopeNote", "definition": "definitionNote", "history": "historyNote",
    "change": "changeNote", "example": "exampleNote", "internal": "editorialNote",
}  # fmt: skip
_LINKS = {
    BROADER: "hasBroaderAuthority", NARROWER: "hasNarrowerAuthority",
    RELATED: "hasReciprocalAuthority", USE: "see", "earlier": "hasEarlierEstablishedForm",
    "later": "hasLaterEstablishedForm", "replaced-by": "useInstead", "replaces": "useFor",
    "refers-to": "see",
}  # fmt: skip
EXTERNAL = {
    "exact": "hasExactExternalAuthority", "close": "hasCloseExternalAuthority",
    "broad": "hasBroaderExternalAuthority", "narrow": "hasNarrowerExternalAuthority",
    "related": "hasReciprocalExternalAuthority",
}  # fmt: skip
_KEEP_THEIR_TYPE = {"BT", "NT", "RT", "use", "ufor", *_LINKS, "referred-from"}


def mads(name: str) -> str:
    return f"<{MADS}{name}>"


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
    parts = parts_of(label, kind)
    groups: list[tuple[str, list[Part]]] = [(_KIND_OF_SUBDIVISION.get(kind, kind), [])]
    for part in parts:
        if part.type in SUBDIVISIONS or part.type == "work":
            groups.append((_KIND_OF_SUBDIVISION.get(part.type, "title"), [Part(NAME, part.value)]))
        else:
            groups[-1][1].append(part)
    if len(groups) == 1:
        yield from _simple(on, *groups[0], label.language)
        return
    components = [
        on.node(
            (TYPE, mads("Authority")),
            (mads("authoritativeLabel"), literal(format_heading(own, its_kind), label.language)),
            *_simple(on, its_kind, own, label.language),
        )
        for its_kind, own in groups
    ]
    yield TYPE, mads("ComplexSubject" if SUBDIVISION_MARK in label.text else "NameTitle")
    yield mads("componentList"), on.sequence(components)


def _simple(
    on: Description, kind: str, parts: list[Part], language: str
) -> Iterator[tuple[str, str]]:
    type, main = _CLASSES.get(kind, ("Topic", "TopicElement"))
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


def _describe(export: Export, record: Record) -> str:
    on, heading = Description(record), record.labels[0]
    type, property = {
        REFERENCE: ("Variant", "variantLabel"),
        RETIRED: ("DeprecatedAuthority", "deprecatedLabel"),
    }.get(record.status, ("Authority", "authoritativeLabel"))
    on.state(TYPE, mads(type))
    on.state(mads(property), literal(heading.text, heading.language))
    on.state(mads("isMemberOfMADSScheme"), scheme_of(export.vocabularies[record.vocabulary]))
    for statement in _structure(on, heading, record.kind):
        on.state(*statement)
    ways = {VARIANT: "hasVariant", HIDDEN: "hasHiddenVariant", EQUIVALENT: "hasTranslationVariant"}
    for label in record.labels:
        if label.role in ways:
            on.state(
                mads(ways[label.role]), variant_node(on, label, *_structure(on, label, record.kind))
            )
    for note in record.notes:
        text = literal(note.text, note.language)
        if note.type == "source":
            on.state(
                mads("hasSource"), on.node((TYPE, mads("Source")), (mads("citationNote"), text))
            )
        else:
            on.state(mads(_NOTES.get(note.type, "note")), text)
    for link in record.links:
        _link(export, on, link)
    for notation in record.notations:
        on.state(mads("classification"), literal(notation.value))
    for uri, match, thing in record.mappings:
        on.state(mads("identifiesRWO" if thing else EXTERNAL[match]), iri(uri))
    return on.text()


def _link(export: Export, on: Description, link: Link) -> None:
    family = export.relations[link.relation].family
    export.lose(
        later("links written without their exact type"), link.relation not in _KEEP_THEIR_TYPE
    )
    way = _LINKS.get(link.relation) or _LINKS.get(family) or (family == USED_FOR and "hasVariant")
    if way and link.relation != "uf-and" and (link.target.uri or family != EXPLANATION):
        type, label = (
            ("Variant", "variantLabel")
            if family == USED_FOR
            else ("Authority", "authoritativeLabel")
        )
        target = (
            iri(link.target.uri)
            if link.target.uri
            else on.node((TYPE, mads(type)), (mads(label), literal(link.heading)))
        )
        on.state(mads(way), target)


def write(export: Export, output: IO[bytes]) -> None:
    def texts() -> Iterator[str]:
        for vocabulary in export.exported:
            scheme, title = scheme_of(vocabulary), literal(vocabulary.title, vocabulary.language)
            yield terms.lines([(scheme, TYPE, mads("MADSScheme")), (scheme, terms.LABEL, title)])
        for record in export.records():
            export.mints(record)
            yield _describe(export, record)

    prefixes = {"madsrdf": MADS, "rdf": terms.RDF, "rdfs": terms.RDFS}
    write_rdf(export, texts(), output, prefixes)
