"""Facts and identifiers in RDF.

A concept is not born, so facts are said of the thing that it names: its `foaf:focus` in SKOS, with
schema.org's terms, and its real-world object in MADS/RDF.
"""

import re
from collections import Counter
from collections.abc import Iterator
from hashlib import blake2b

from authority.formats.rdf import terms
from authority.formats.rdf.terms import LABEL, TYPE, Nodes, Triple, iri, literal, mads, schema
from thesaurus import coordinates, identifiers
from thesaurus.facts import COORDINATES, FACT_TYPES, fact, period_of
from thesaurus.records import Fact, Identifier, Record
from thesaurus.relations import DCT
from thesaurus.text.messages import later

# fmt: off
_SCHEMA = {
    "born": "birthDate", "died": "deathDate", "birthplace": "birthPlace",
    "deathplace": "deathPlace", "established": "foundingDate", "terminated": "dissolutionDate",
    "occupation": "hasOccupation", "affiliation": "memberOf", "field-of-activity": "knowsAbout",
    "language": "knowsLanguage", "gender": "gender", "residence": "location", "address": "address",
    "date-of-work": "dateCreated", "place-of-origin": "locationCreated", "form-of-work": "genre",
    "audience": "audience", "musical-key": "musicalKey", COORDINATES: "geo",
}
# With the class of the value, where MADS/RDF has a node for it.
_MADS = {
    "born": ("birthDate", ""), "died": ("deathDate", ""), "established": ("establishDate", ""),
    "terminated": ("terminateDate", ""), "active-from": ("activityStartDate", ""),
    "active-until": ("activityEndDate", ""), "date-of-work": ("creationDateStart", ""),
    "work-finished": ("creationDateEnd", ""), "designation": ("entityDescriptor", ""),
    "title-of-person": ("honoraryTitle", ""), "family-member": ("prominentFamilyMember", ""),
    "birthplace": ("birthPlace", "Geographic"), "deathplace": ("deathPlace", "Geographic"),
    **dict.fromkeys(("residence", "country", "place"), ("associatedLocale", "Geographic")),
    "place-of-origin": ("workOrigin", "Geographic"), "occupation": ("occupation", "Occupation"),
    "field-of-activity": ("fieldOfActivity", "Topic"),
    "fuller-name": ("fullerName", "PersonalName"), "affiliation": ("hasAffiliation", "Affiliation"),
    "language": ("associatedLanguage", "Language"),
}
_BIBFRAME = {
    "serial-number": "musicSerialNumber", "opus-number": "musicOpusNumber",
    "thematic-number": "musicThematicNumber", "medium-of-performance": "musicMedium",
    "content-type": "content", "area-code": "geographicCoverage",
    "period-of-creation": "temporalCoverage",
}
CLASSES = {
    "person": "Person", "corporate": "Organization", "meeting": "Event", "place": "Place",
    "title": "CreativeWork",
}
# fmt: on
OWN_TERMS = {
    type: terms.own(re.sub("-(.)", lambda found: found[1].upper(), type))
    for type in FACT_TYPES
    if type not in (*_SCHEMA, *_MADS, *_BIBFRAME)
}
_OTHERS = OWN_TERMS | {type: f"<{terms.BF}{name}>" for type, name in _BIBFRAME.items()}
_IN_SCHEMA = {type: schema(name) for type, name in _SCHEMA.items()}
_IN_MADS = {type: mads(name) for type, (name, _class) in _MADS.items()}
TYPE_OF = {
    term: type for held in (_OTHERS, _IN_SCHEMA, _IN_MADS) for type, term in held.items()
} | {
    schema("affiliation"): "affiliation",
    schema("homeLocation"): "residence",
    schema("jobTitle"): "occupation",
    mads("gender"): "gender",
}
TYPE_OF |= {term.replace("http:", "https:"): t for term, t in TYPE_OF.items() if "schema." in term}
# Some publishers say these of the concept itself. Its `dateCreated` would be the record's.
OF_CONCEPTS = {
    term
    for term, type in TYPE_OF.items()
    if type in ("born", "died", "birthplace", "deathplace", "established", "terminated")
    or type in ("occupation", "fuller-name", COORDINATES)
}
FOCUS, RWO = f"<{terms.FOAF}focus>", mads("identifiesRWO")
_KIND_OF_FACT, _EDTF = f"<{DCT}type>", "<http://id.loc.gov/datatypes/edtf/EDTF>"
_DATATYPES = {4: "gYear", 7: "gYearMonth", 10: "date"}
_SPAN = (schema("startDate"), schema("endDate")), (mads("affiliationStart"), mads("affiliationEnd"))
_LC_NUMBERS = "<http://id.loc.gov/vocabulary/identifiers/"
# The property, and the class, scheme and value of its node.
_NUMBERS = (
    (schema("identifier"), schema("PropertyValue"), schema("propertyID"), schema("value")),
    (mads("hasIdentifier"), mads("Identifier"), mads("idScheme"), mads("idValue")),
)
NUMBER_PROPERTIES = {_NUMBERS[0][0], _NUMBERS[1][0], f"{_LC_NUMBERS}lccn>", f"{_LC_NUMBERS}local>"}
OF_NODES = {
    *_SPAN[0], *_SPAN[1], *_NUMBERS[0], *_NUMBERS[1], _KIND_OF_FACT, mads("organization"),
    *map(schema, ("latitude", "longitude", "box")),
}  # fmt: skip


def things_of(subject: str, nodes: Nodes) -> list[str]:
    """The nodes for the thing that a concept names, as far as they are described."""
    return [v for way, v in nodes.get(subject, ()) if way in (FOCUS, RWO) and v in nodes]


def _first(node: list[tuple[str, str]], *ways: str) -> str:
    held = (v for way, v in node if way.replace("https:", "http:") in ways)
    return next((terms.text_of(v)[0] if v[0] == '"' else terms.uri_of(v) for v in held), "")


def read_fact(predicate: str, value: str, nodes: Nodes) -> Fact | None:
    type, node = TYPE_OF.get(predicate, ""), nodes.get(value, [])
    type = marked if (marked := _first(node, _KIND_OF_FACT)) in FACT_TYPES and type else type
    period = period_of(*(_first(node, *ways) for ways in zip(*_SPAN, strict=True)))
    # An affiliation names its body in a node of its own.
    value = dict(node).get(mads("organization"), value)
    node = nodes.get(value, node)
    target = terms.uri_of(value) if value[0] == "<" else _first(node, schema("sameAs"))
    text = terms.name_of(value, nodes) or target
    if type == "language" and (code := _first(node, mads("code"))):
        text = code
    elif type == COORDINATES and node:
        point = (_first(node, schema(name)) for name in ("latitude", "longitude", "box"))
        text, target = " ".join(filter(None, point)), ""
    elif type in FACT_TYPES and FACT_TYPES[type].is_date:
        text, target = re.sub(r"T\d\d:.*", "", text), ""
    return fact(type, text, target, period) if type and text else None


def read_identifier(predicate: str, value: str, nodes: Nodes) -> Identifier | None:
    if predicate.startswith(_LC_NUMBERS) and value[0] == '"':
        text = terms.text_of(value)[0].strip()
        is_lccn = predicate.endswith("lccn>")
        return identifiers.identifier("lccn", text) if is_lccn else identifiers.prefixed(text)
    node = nodes.get(value, [])
    scheme, number = (_first(node, _NUMBERS[0][n], _NUMBERS[1][n]) for n in (2, 3))
    cancelled = _first(node, terms.DEPRECATED) == "true"
    return identifiers.identifier(scheme, number, cancelled) if scheme and number else None


def _node(owner: str, way: str, statements: list[tuple[str, str]]) -> list[Triple]:
    node = "_:f" + blake2b(repr((owner, way, statements)).encode(), digest_size=8).hexdigest()
    return [(owner, way, node), *((node, *pair) for pair in statements)]


def identifier_triples(subject: str, number: Identifier, in_mads: bool) -> list[Triple]:
    way, type, scheme, value = _NUMBERS[in_mads]
    said = [(TYPE, type), (scheme, literal(number.scheme)), (value, literal(number.value))]
    return _node(subject, way, said + [(terms.DEPRECATED, terms.TRUE)] * number.cancelled)


def fact_triples(
    thing: str, facts: list[Fact], record: Record, in_mads: bool, losses: Counter[str]
) -> Iterator[Triple]:
    ways = _OTHERS | ((_IN_SCHEMA | _IN_MADS) if in_mads else (_IN_MADS | _IN_SCHEMA))
    for held in facts:
        way, text = ways[held.type], literal(held.value)
        # A record that was found by its heading alone is no part of what the fact says.
        pointed = record.targets.get(held) if held.target else None
        uri = held.target if identifiers.is_uri(held.target) else pointed.uri if pointed else ""
        type = _MADS[held.type][1] if way == _IN_MADS.get(held.type) else None
        if (held.target and not uri) or (type == "" and (uri or held.period)):
            losses[later("facts written without their target or period")] += 1
        if FACT_TYPES[held.type].is_date:
            plain = re.fullmatch(r"\d{4}(-[01]\d(-\d\d)?)?", held.value) and type is None
            datatype = f"<{terms.XSD}{_DATATYPES[len(held.value)]}>" if plain else _EDTF
            yield thing, way, literal(held.value, datatype=datatype)
        elif held.type == COORDINATES and coordinates.degrees(held.value):
            yield from _node(thing, way, _shape(held.value))
        elif type == "" or not (type or uri or held.period):
            yield thing, way, text
        else:
            said = [(TYPE, mads(type))] if type else []
            named = mads("organization") if type == "Affiliation" else LABEL, text
            said += [named] * (held.value != uri)
            said += [(schema("sameAs"), iri(uri))] * bool(uri)
            said += [(_KIND_OF_FACT, literal(held.type))] * (TYPE_OF[way] != held.type)
            ends = zip(_SPAN[0], held.period.split(".."), strict=False)
            yield from _node(thing, way, said + [(p, literal(end)) for p, end in ends if end])


def _shape(place: str) -> list[tuple[str, str]]:
    angles = re.split(", | / ", place)
    if angles[2:]:
        return [(TYPE, schema("GeoShape")), (schema("box"), literal(" ".join(angles)))]
    named = zip(("latitude", "longitude"), angles, strict=True)
    point = [(schema(name), literal(x, datatype=f"<{terms.XSD}decimal>")) for name, x in named]
    return [(TYPE, schema("GeoCoordinates")), *point]
