"""Rules about what rides along in a record's source, where the model cannot show it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from authority.marc.headings import KIND_OF_TAG, MARC21, TAG_OF_KIND, kind_of
from authority.marc.reading import target_of
from authority.marc.record import MarcRecord, subfields, values
from thesaurus.records import REFERENCE, Brief
from thesaurus.rules.findings import ERROR, WARNING, Fault, Rule
from thesaurus.rules.graph import Graph
from thesaurus.rules.references import wrong_tag_message
from thesaurus.skos import terms
from thesaurus.text.messages import _

# For each heading tag: its subfields, those of them that cannot repeat, and its indicators.
_HEADINGS = {
    "00": ("abcdefghjklmnopqrstvxyz", "abdfhloqrt", "[013] "),
    "10": ("abcdefghklmnoprstvxyz", "afhlort", "[012] "),
    "11": ("acdefghjklnpqstvxyz", "afhlqt", "[012] "),
    "30": ("adfghklmnoprstvxyz", "afhlort", " [0-9]"),
    "47": ("acdgvxyz", "ad", "  "),
    "48": ("avxyz", "a", "  "),
    "50": ("abgvxyz", "ab", "  "),
    "51": ("agvxyz", "a", "  "),
    "55": ("avxyz", "a", "  "),
    "62": ("a", "a", "  "),
    **dict.fromkeys(("80", "81", "82", "85"), ("vxyz", "", "  ")),
}
_CONTROLS = {"1": "678", "4": "iw45678", "5": "iw0145678"}
_ONCE = ("001", "003", "005", "008", "010", "040", "663", "664", "665", "666", "675", "682")
_SHAPE = re.compile("(?<=\x1f.)[^\x1f\x1e]*")
_FORENAME_IN_B = re.compile("\x1e[145]00[^\x1e]*\x1fb(?![IVXLC\\d]+[.,]*(?:[\x1e\x1f]|$))")
_NUMBERED_LINK = re.compile("\x1e(5[^\x1e]*\x1f0[^\x1e]*)")
_EMPTY_LABEL = re.compile(r'(?:pref|alt|hidden)Label> "\s*"')
_NOT_CONCEPTS = re.compile(r"core#(?:ConceptScheme|(?:Ordered)?Collection)> \.")


class Sourced(NamedTuple):
    """A record with its source as it would be exported now."""

    id: str
    brief: Brief
    text: str
    graph: Graph
    # The kind of each record by its vocabulary and source number, and the URIs stated to be top.
    kinds: dict[tuple[str, str], str]
    tops: set[str]


def marc21(source: Sourced) -> Iterator[Fault]:
    brief, marc = source.brief, MarcRecord.unpack(source.text)
    for problem in dict.fromkeys(_marc_problems(marc, source)):
        yield Fault(f"{brief.heading}: {problem}", (source.id,))


def _marc_problems(marc: MarcRecord, source: Sourced) -> Iterator[str]:
    tags = [field[:3] for field in marc.fields]
    if marc.leader[5] not in "acdnosx" or marc.leader[6] != "z" or marc.leader[17] not in "no":
        yield _("The leader's status, type or level (05, 06, 17) is not MARC 21. Correct it.")
    if len(marc.control("008")) != 40:
        yield _("Field 008 must be there and have 40 characters. Correct it at its source.")
    headings = [tag for tag in tags if tag[0] == "1"]
    repeated = [tag for tag in _ONCE if tags.count(tag) > 1] if len(set(tags)) < len(tags) else []
    for tag in repeated + headings[1:]:
        yield _("Field {tag} cannot repeat. Keep one.", tag=tag)
    if source.brief.origin != MARC21:
        if _FORENAME_IN_B.search(source.text):
            yield _("A forename stands in $b. HUNMARC has it in $j.")
        return
    if source.brief.status == REFERENCE and any(tag[0] in "45" for tag in tags):
        yield _("A reference record has no 4XX or 5XX. Move them to the descriptor.")
    for shape in set(_SHAPE.sub("", source.text).split("\x1e")[1:]):
        if shape[0] in _CONTROLS and shape[1:3] in KIND_OF_TAG:
            yield from _heading_problems(shape)


def _heading_problems(shape: str) -> Iterator[str]:
    known, once, indicators = _HEADINGS[shape[1:3]]
    tag, codes = shape[:3], [code for code, _text in subfields(shape)]
    if not re.fullmatch(indicators, shape[3:5]):
        yield _("Field {tag} has indicators that MARC 21 lacks. Correct them.", tag=tag)
    for code in dict.fromkeys(codes):
        if code not in known + _CONTROLS[tag[0]] + "9" and code.islower() | code.isdigit():
            yield _("Field {tag} has no ${code} in MARC 21. Move or remove it.", tag=tag, code=code)
        elif code in once + "w" and codes.count(code) > 1:
            yield _("${code} cannot repeat in field {tag}. Keep one.", tag=tag, code=code)


def wrong_tag(source: Sourced) -> Iterator[Fault]:
    """A $0 resolves a link whatever its tag says."""
    for field in _NUMBERED_LINK.findall(source.text) if "\x1f0" in source.text else ():
        target = target_of("", "", values(field, "0"))
        real = source.kinds.get((source.brief.vocabulary, target.number))
        if real and real != "other" and TAG_OF_KIND[real] != field[1:3]:
            name = " ".join(values(field, "a"))
            yield Fault(
                wrong_tag_message(source.brief.heading, name, kind_of(field), real), (source.id,)
            )


def top_with_broader(source: Sourced) -> Iterator[Fault]:
    brief, graph = source.brief, source.graph
    if source.id in graph.broader and (terms.TOP_OF in source.text or brief.uri in source.tops):
        message = _(
            "“{heading}” is a top concept, but stands below “{upper}”. It cannot be both.",
            heading=brief.heading,
            upper=graph.name(graph.broader[source.id][0]),
        )
        yield Fault(message, (source.id,))


def empty_label(source: Sourced) -> Iterator[Fault]:
    if _EMPTY_LABEL.search(source.text):
        message = _("“{heading}” has an empty label in its source. Have it removed there.")
        yield Fault(message.format(heading=source.brief.heading), (source.id,))


def class_clash(source: Sourced) -> Iterator[Fault]:
    """SKOS S9 and S37."""
    own = f"{terms.iri(source.brief.uri)} {terms.TYPE} "
    if _NOT_CONCEPTS.search(source.text) and any(
        line.startswith(own) and _NOT_CONCEPTS.search(line) for line in source.text.split("\n")
    ):
        message = _("“{heading}” is a concept and also a scheme or collection. It can be only one.")
        yield Fault(message.format(heading=source.brief.heading), (source.id,))


MARC_RULES: tuple[Rule[Sourced], ...] = (
    Rule("marc21", WARNING, marc21),
    Rule("wrong-tag", WARNING, wrong_tag),
)
SKOS_RULES: tuple[Rule[Sourced], ...] = (
    Rule("top-with-broader", WARNING, top_with_broader),
    Rule("empty-label", ERROR, empty_label),
    Rule("class-clash", ERROR, class_clash),
)
