"""Rules about what rides along in a record's fields, where the model cannot show it."""

import re
from collections.abc import Iterator

from authority.formats.forms import Sourced
from authority.formats.marc.definition import field_problems, record_problems
from authority.formats.marc.fields import MARC21, TAG_OF_KIND
from authority.formats.marc.headings.reader import kind_of
from authority.formats.marc.reader import target_of
from authority.formats.marc.record import MarcRecord, values
from thesaurus.records import REFERENCE
from thesaurus.rules.findings import WARNING, Fault, Rule
from thesaurus.rules.references import wrong_tag_message
from thesaurus.text.messages import _

_FORENAME_IN_B = re.compile("\x1e[145]00[^\x1e]*\x1fb(?![IVXLC\\d]+[.,]*(?:[\x1e\x1f]|$))")
_NUMBERED_LINK = re.compile("\x1e(5[^\x1e]*\x1f0[^\x1e]*)")


def marc21(source: Sourced) -> Iterator[Fault]:
    brief, marc = source.brief, MarcRecord.unpack(source.text)
    for problem in dict.fromkeys(_marc_problems(marc, source)):
        yield Fault(f"{brief.heading}: {problem}", (source.id,))


def _marc_problems(marc: MarcRecord, source: Sourced) -> Iterator[str]:
    yield from record_problems(marc)
    if source.brief.origin != MARC21:
        if _FORENAME_IN_B.search(source.text):
            yield _("A forename stands in $b. HUNMARC has it in $j.")
        return
    if source.brief.status == REFERENCE and marc.tagged("4", "5"):
        yield _("A reference record has no 4XX or 5XX. Move them to the descriptor.")
    for field in marc.fields:
        yield from field_problems(field)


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
