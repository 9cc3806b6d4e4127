"""MADS/RDF's terms, each with the one of SKOS that it is read as, and a heading's subfields."""

import re

from authority.formats.marc.fields import KIND_OF_TAG, MARC21
from authority.formats.marc.headings.reader import read_heading
from authority.formats.marc.record import SUBFIELD, data_field, heading_tag
from authority.formats.rdf import terms
from authority.formats.rdf.terms import Nodes, iri, mads
from thesaurus.records import EQUIVALENT, HIDDEN, SUBDIVISION_MARK, VARIANT, Label
from thesaurus.relations import BUILT_IN

# fmt: off
VARIANTS = {VARIANT: "hasVariant", HIDDEN: "hasHiddenVariant", EQUIVALENT: "hasTranslationVariant"}
NOTES = {
    "scope": "scopeNote", "definition": "definitionNote", "history": "historyNote",
    "change": "changeNote", "example": "exampleNote", "internal": "editorialNote",
    "general": "note",
}
LINKS = {
    "BT": "hasBroaderAuthority", "NT": "hasNarrowerAuthority", "RT": "hasReciprocalAuthority",
    "earlier": "hasEarlierEstablishedForm", "later": "hasLaterEstablishedForm",
    "replaced-by": "useInstead", "replaces": "useFor",
}
EXTERNAL = {
    "exact": "hasExactExternalAuthority", "close": "hasCloseExternalAuthority",
    "broad": "hasBroaderExternalAuthority", "narrow": "hasNarrowerExternalAuthority",
    "related": "hasReciprocalExternalAuthority",
}
# fmt: on
_LABELS = {role: term for term, role in reversed(terms.LABEL_ROLES.items())}
_URIS = {relation.code: iri(relation.uri) for relation in BUILT_IN}
ALIASES = {
    mads("authoritativeLabel"): terms.PREF_LABEL,
    mads("deprecatedLabel"): terms.PREF_LABEL,
    mads("variantLabel"): terms.LITERAL_FORM,
    mads("isMemberOfMADSScheme"): terms.IN_SCHEME,
    mads("MADSScheme"): terms.SCHEME,
    mads("hasRelatedAuthority"): _URIS["RT"],
    mads("deletionNote"): terms.NOTE_PROPERTIES["change"],
    **{
        mads(f"has{sort}Variant"): terms.ALT_LABEL
        for sort in ("Abbreviation", "Acronym", "Expansion")
    },
    **{mads(name): _LABELS[role] for role, name in VARIANTS.items()},
    **{mads(name): terms.NOTE_PROPERTIES[type] for type, name in NOTES.items()},
    **{mads(name): _URIS[code] for code, name in LINKS.items()},
    **{mads(name): terms.MATCH_PROPERTIES[match] for match, name in EXTERNAL.items()},
}
RECORD_CLASSES = {mads(name) for name in ("Authority", "DeprecatedAuthority", "Variant")}
MARC_KEY = "<http://id.loc.gov/ontologies/bflc/marcKey>"
# These spell a heading out again, and are wrong once it has changed.
RESTATING = (MARC_KEY, mads("elementList"), mads("componentList"))
_CODES = {mads("DateNameElement"): "d", mads("TermsOfAddressNameElement"): "c"}


def coded(label: Label, node: str, nodes: Nodes) -> Label:
    """The label with the subfields that its node gives, if they spell it."""
    for way, value in sorted(nodes.get(node, ()), key=lambda pair: pair[0] != MARC_KEY):
        if way == MARC_KEY:
            field = terms.text_of(value)[0].replace("$", SUBFIELD)
        elif way == RESTATING[1] and (terms.TYPE, mads("PersonalName")) in nodes[node]:
            field = _name(value, nodes)
        else:
            continue
        if heading_tag(field) in KIND_OF_TAG and field[5:6] == SUBFIELD:
            read = read_heading(field, MARC21, label.language, label.role)
            if read.text.replace(SUBDIVISION_MARK, "--") == label.text.replace(
                SUBDIVISION_MARK, "--"
            ):
                return read._replace(text=label.text)
    return label


def _name(cell: str, nodes: Nodes) -> str:
    content, cells = list[tuple[str, str]](), dict(nodes)
    while held := dict(cells.pop(cell, ())):
        element = dict(nodes.get(held.get(f"<{terms.RDF}first>", ""), ()))
        text = terms.text_of(element.get(mads("elementValue"), '""'))[0]
        code = _CODES.get(element.get(terms.TYPE, ""), "q" if text[:1] == "(" else "b")
        content.append((code if content else "a", text))
        cell = held.get(f"<{terms.RDF}rest>", "")
    has_surname = content and re.search(r", \w", content[0][1])
    return data_field("100", "1 " if has_surname else "0 ", content)
