"""RDF terms, held as their N-Triples spelling: cheap to compare, to store and to write."""

import re
from collections.abc import Collection
from functools import lru_cache
from urllib.parse import quote

from thesaurus.records import DDC, EQUIVALENT, ETO, HIDDEN, KINDS, LCC, MATCHES, VARIANT
from thesaurus.relations import DCT, ISO_THES, OWN, SKOS
from thesaurus.text.folding import nfc
from thesaurus.text.languages import well_formed

Triple = tuple[str, str, str]
# Each subject's predicates and objects.
Nodes = dict[str, list[tuple[str, str]]]

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
XL = "http://www.w3.org/2008/05/skos-xl#"
DC = "http://purl.org/dc/elements/1.1/"
MADS = "http://www.loc.gov/mads/rdf/v1#"
BF = "http://id.loc.gov/ontologies/bibframe/"
SCHEMA = "http://schema.org/"
FOAF = "http://xmlns.com/foaf/0.1/"
PREFIXES = {
    "rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "skos": SKOS, "skosxl": XL, "dct": DCT,
    "dc": DC, "isothes": ISO_THES, "rendszo": OWN, "schema": SCHEMA, "foaf": FOAF, "madsrdf": MADS,
}  # fmt: skip

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\\x7f-\x9f]|%(?![0-9A-Fa-f]{2})')
_TO_ESCAPE = re.compile('[\x00-\x1f"\\\\\x7f]')
_ESCAPED = re.compile(r"\\(?:u(....)|U(........)|(.))")
_SHORT = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f", '"': '"', "\\": "\\"}
_SHORT_OF = {char: "\\" + letter for letter, char in _SHORT.items()}


@lru_cache(maxsize=50_000)
def iri(uri: str) -> str:
    if uri.startswith("_:"):
        return uri
    return f"<{_NOT_IN_IRI.sub(lambda found: quote(found[0]), uri)}>"


def uri_of(term: str) -> str:
    return term[1:-1] if term[0] == "<" else term


def literal(text: str, language: str = "", datatype: str = "") -> str:
    body = _TO_ESCAPE.sub(_escaped, text)
    if datatype:
        return f'"{body}"^^{datatype}'
    return f'"{body}"@{language}' if language and well_formed(language) else f'"{body}"'


def _escaped(found: re.Match[str]) -> str:
    return _SHORT_OF.get(found[0]) or f"\\u{ord(found[0]):04X}"


def text_of(term: str) -> tuple[str, str]:
    """A literal's text and language."""
    body, _quote, tail = term[1:].rpartition('"')
    return unescape(body), tail[1:] if tail[:1] == "@" else ""


def unescape(text: str) -> str:
    if "\\" not in text:
        return text
    return _ESCAPED.sub(
        lambda m: _SHORT.get(m[3], m[3]) if m[3] else chr(int(m[1] or m[2], 16)), text
    )


def skos(name: str) -> str:
    return f"<{SKOS}{name}>"


def own(name: str) -> str:
    return f"<{OWN}{name}>"


def mads(name: str) -> str:
    return f"<{MADS}{name}>"


def schema(name: str) -> str:
    return f"<{SCHEMA}{name}>"


def name_of(term: str, nodes: Nodes) -> str:
    """A literal's text, or what a node is called: in no language or in English, if it can be."""
    held = [term] if term[0] == '"' else [v for way, v in nodes.get(term, ()) if way in _NAMING]
    names = [text_of(value) for value in held if value[0] == '"']
    return nfc(min(names, key=lambda name: name[1] not in ("", "en"), default=("",))[0]).strip()


def parse_lines(text: str) -> list[Triple]:
    """Triples from N-Triples that we wrote ourselves."""
    pieces = [line[:-2].split(" ", 2) for line in text.split("\n") if line]
    return [(subject, predicate, value) for subject, predicate, value in pieces]


def subject_first(subject: str, triples: Collection[Triple]) -> list[Triple]:
    """A record's own triples, then those of the nodes that hang on it."""
    own = [triple for triple in triples if triple[0] == subject]
    return own if len(own) == len(triples) else own + [t for t in triples if t[0] != subject]


def lines(triples: list[Triple]) -> str:
    return "".join([f"{subject} {predicate} {value} .\n" for subject, predicate, value in triples])


TYPE, VALUE = f"<{RDF}type>", f"<{RDF}value>"
LABEL, COMMENT = f"<{RDFS}label>", f"<{RDFS}comment>"
SUB_PROPERTY, SUB_CLASS = f"<{RDFS}subPropertyOf>", f"<{RDFS}subClassOf>"
DEPRECATED, INVERSE = f"<{OWL}deprecated>", f"<{OWL}inverseOf>"
TRUE = f'"true"^^<{XSD}boolean>'
MODIFIED, CREATED = f"<{DCT}modified>", f"<{DCT}created>"
CONCEPT, SCHEME = skos("Concept"), skos("ConceptScheme")
PREF_LABEL, ALT_LABEL, NOTATION = skos("prefLabel"), skos("altLabel"), skos("notation")
IN_SCHEME, TOP_OF, HAS_TOP = skos("inScheme"), skos("topConceptOf"), skos("hasTopConcept")
XL_LABEL, LITERAL_FORM = f"<{XL}Label>", f"<{XL}literalForm>"
XL_PREF, XL_ALT = f"<{XL}prefLabel>", f"<{XL}altLabel>"
COMPOUND = f"<{ISO_THES}CompoundEquivalence>"
PLUS_UF, PLUS_USE = f"<{ISO_THES}plusUF>", f"<{ISO_THES}plusUse>"
REFERENCE_TYPE, CANDIDATE_TYPE, ETO_TYPE = own("Reference"), own("Candidate"), own("eto")
ROLE_LINK, TARGET, CODE = own("roleLink"), own("target"), own("code")

USE_AS, THESAURUS = own("useAs"), own("thesaurus")
NOTATION_TYPES = {ETO: ETO_TYPE, LCC: f"<{DCT}LCC>", DDC: f"<{DCT}DDC>"}
_NAMING = (
    mads("authoritativeLabel"),
    PREF_LABEL,
    LABEL,
    schema("name"),
    "<https://schema.org/name>",
)
LABEL_ROLES = {
    PREF_LABEL: EQUIVALENT, ALT_LABEL: VARIANT, skos("hiddenLabel"): HIDDEN,
    XL_PREF: EQUIVALENT, XL_ALT: VARIANT, f"<{XL}hiddenLabel>": HIDDEN,
}  # fmt: skip
NOTE_PROPERTIES = {
    "scope": skos("scopeNote"), "definition": skos("definition"), "history": skos("historyNote"),
    "change": skos("changeNote"), "example": skos("example"), "general": skos("note"),
    "source": f"<{DCT}source>", "internal": skos("editorialNote"), "see": own("seeNote"),
    "see-also": own("seeAlsoNote"), "history-reference": own("historyReference"),
    "explanation": own("explanation"), "usage": own("usageNote"), "not-found": own("notFoundIn"),
}  # fmt: skip
MATCH_PROPERTIES = {match: skos(f"{match}Match") for match in MATCHES}
KIND_CLASSES = {kind: own(kind.title().replace("-", "")) for kind in KINDS}
