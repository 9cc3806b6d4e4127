"""PoMeDS heading elements to text and parts. Spellings are the schema's own."""

from collections.abc import Iterator

from authority.formats import xml
from authority.names.msz import parse_person, with_forename
from authority.names.msz_punctuation import style_of
from authority.names.parts import NAME
from thesaurus.records import Label, Part
from thesaurus.text.folding import tidy

KINDS = {
    "personName": "person", "corporateName": "corporate", "meetingName": "meeting",
    "title": "title", "geographicName": "place", "subjectHeading": "topic",
}  # fmt: skip
# Each qualifier element's `type` values, and the parts that they are.
QUALIFIER_TYPES = {
    "nameAddInf": {
        "occupation/profession": "occupation", "date": "dates",
        "sr./jun./these version": "distinction", "location of provenance or work": "place",
    },
    "corporateAddInf": {
        "corporate type": "qualifier", "chief town": "place",
        "year of fundation (liquidation) of corporate": "year",
        "distinctive ordinal number": "number", "territory of action": "place",
    },
    "titleAddInf": {
        "version": "qualifier", "chronological": "year", "genre/type": "genre",
        "language(s) of edition": "language", "geographical": "place",
    },
    "geogrNameAddInf": {
        "type of geographical location": "feature",
        "country or other administration location name": "place",
    },
}  # fmt: skip
_PARTS = {
    "territory": "territory", "titular": "rank", "adjective": "epithet", "date": "dates",
    "wifeofruling": "consort", "prelatemonasticordertitle": "office", "year": "year",
    "subordinatebody": "subordinate", "subordinatemeetingname": "subordinate",
    "geogrlocation": "place", "othertitlesubtitle": "subtitle", "titleelement": "part-title",
    "titleelement2": "part-title", "designation": "designation",
}  # fmt: skip
_MARKS = {
    "oRoundBracket": " (", "cRoundBracket": ")", "point": ". ", "comma": ", ", "colon": ": ",
    "semiColon": "; ",
}  # fmt: skip


def read_heading(element: xml.Element) -> tuple[str, Label]:
    """The heading's kind and label."""
    kind = KINDS[xml.local_name(element)]
    text, parts = "", list[Part]()
    for leaf in _leaves(element):
        name, value = xml.local_name(leaf), tidy(leaf.text or "")
        mark = " : " if (name, kind) == ("colon", "title") else _MARKS.get(name)
        if mark:
            text += mark.lstrip(".") if text.endswith(".") else mark
        elif value:
            text += value if text[-1:] in ("", " ", "(") else f" {value}"
            parts.append(Part(_type(name, leaf, kind) if parts else NAME, value))
    text = tidy(text)
    if kind == "person" and parts:
        own = parse_person(parts[0].value) if ", " in parts[0].value else parts[:1]
        parts = with_forename([*own, *parts[1:]])
    known = kind != "topic" and style_of(text, parts, kind)
    return kind, Label(text, parts=tuple(parts) if known else ())


def _leaves(element: xml.Element) -> Iterator[xml.Element]:
    return (node for node in element.iter("{*}*") if len(node) == 0 or (node.text or "").strip())


def _type(name: str, leaf: xml.Element, kind: str) -> str:
    if name.lower() == "ordinalnumber":
        return "numeral" if kind == "person" else "number"
    return _PARTS.get(name.lower()) or QUALIFIER_TYPES.get(name, {}).get(
        leaf.get("type"), "qualifier"
    )
