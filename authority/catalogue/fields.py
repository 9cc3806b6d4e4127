"""A heading as a field of a bibliographic record."""

from authority.formats.marc.fields import MARC21
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.record import (
    data_field,
    heading_tag,
    indicator1,
    indicator2,
    subfields,
    tag_of,
)
from authority.formats.marc.writer import control_number
from thesaurus.errors import RefusedError
from thesaurus.records import NAME_KINDS, Brief, Label
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

# The subject systems that have a second indicator of their own; the others take 7 and a $2.
SYSTEMS = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_INDICATORS = {code: indicator for indicator, code in SYSTEMS.items()}
_OF_SUBDIVISIONS = {"80": "50", "81": "51", "82": "48", "85": "55"}


def heading_field(block: str, brief: Brief, dialect: str = MARC21) -> str:
    """The heading alone. In a bibliographic title the non-filing indicator is the first."""
    field = write_heading(block, brief.label or Label(brief.heading), brief.kind, dialect)
    if heading_tag(field) in _OF_SUBDIVISIONS:
        (_code, first), *rest = subfields(field)
        return data_field(block + _OF_SUBDIVISIONS[heading_tag(field)], "  ", [("a", first), *rest])
    if heading_tag(field) == "30" and block != "8":
        return data_field(tag_of(field), indicator2(field) + " ", subfields(field))
    return field


def identifier(brief: Brief, vocabulary: Vocabulary, dialect: str = MARC21) -> str:
    """The number that the record has when it is exported or served in the same dialect."""
    return control_number(brief, vocabulary, dialect) or brief.uri


def bibliographic_field(brief: Brief, vocabulary: Vocabulary, role: str | None) -> str:
    """`role` is "subject", "main" or "added"; by default names are added entries."""
    is_name = brief.kind in NAME_KINDS
    block = {"subject": "6", "main": "1", "added": "7"}[role or ("added" if is_name else "subject")]
    if block != "6" and not is_name:
        raise RefusedError(_("“{heading}” can only be a subject.", heading=brief.heading))
    field = heading_field(block, brief)
    content = [*subfields(field), ("0", identifier(brief, vocabulary))]
    second = _INDICATORS.get(vocabulary.source_code, "7") if block == "6" else " "
    content += [("2", vocabulary.source_code)] * (second == "7")
    return data_field(tag_of(field), indicator1(field) + second, content)
