"""Rules about what rides along in a record's fields, where the model cannot show it."""

import re
from collections.abc import Iterator

from authority.formats.forms import Sourced
from authority.formats.marc.fields import (
    CONTROL_SUBFIELDS,
    FIELDS,
    HEADING_TAGS,
    KIND_OF_TAG,
    MARC21,
    TAG_OF_KIND,
)
from authority.formats.marc.headings.reader import kind_of
from authority.formats.marc.reader import target_of
from authority.formats.marc.record import MarcRecord, subfields, values
from thesaurus.records import REFERENCE
from thesaurus.rules.findings import WARNING, Fault, Rule
from thesaurus.rules.references import wrong_tag_message
from thesaurus.text.messages import _

_ONCE = [tag for tag, row in FIELDS[MARC21].items() if not row.repeats]
_SHAPE = re.compile("(?<=\x1f.)[^\x1f\x1e]*")
_FORENAME_IN_B = re.compile("\x1e[145]00[^\x1e]*\x1fb(?![IVXLC\\d]+[.,]*(?:[\x1e\x1f]|$))")
_NUMBERED_LINK = re.compile("\x1e(5[^\x1e]*\x1f0[^\x1e]*)")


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
        if shape[0] in CONTROL_SUBFIELDS and shape[1:3] in KIND_OF_TAG:
            yield from _heading_problems(shape)


def _heading_problems(shape: str) -> Iterator[str]:
    _kind, known, once, indicators, _relator = HEADING_TAGS[shape[1:3]]
    tag, codes = shape[:3], [code for code, _text in subfields(shape)]
    if not re.fullmatch(indicators, shape[3:5]):
        yield _("Field {tag} has indicators that MARC 21 lacks. Correct them.", tag=tag)
    for code in dict.fromkeys(codes):
        if code not in known + CONTROL_SUBFIELDS[tag[0]] + "9" and code.islower() | code.isdigit():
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


RULES: tuple[Rule[Sourced], ...] = (
    Rule("marc21", WARNING, marc21),
    Rule("wrong-tag", WARNING, wrong_tag),
)
