"""A heading as a field of a bibliographic record."""

from authority.catalogue.usage import NAME, SERIES, SUBDIVISION, SUBJECT, Usage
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
from thesaurus.records import AUTHORISED, NAME_KINDS, Brief, Label
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

# The subject systems that have a second indicator of their own; the others take 7 and a $2.
SYSTEMS = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_INDICATORS = {code: indicator for indicator, code in SYSTEMS.items()}
_BLOCKS = {"subject": "6", "main": "1", "added": "7"}
_OF_SUBDIVISIONS = {"80": "50", "81": "51", "82": "48", "85": "55"}


def use_of(block: str) -> str:
    return {"6": SUBJECT, "8": SERIES}.get(block, NAME)


def _label(brief: Brief) -> Label:
    return brief.label or Label(brief.heading)


def heading_field(block: str, brief: Brief, dialect: str = MARC21) -> str:
    """The heading alone. In a bibliographic title the non-filing indicator is the first."""
    field = write_heading(block, _label(brief), brief.kind, dialect)
    if heading_tag(field) in _OF_SUBDIVISIONS:
        (_code, first), *rest = subfields(field)
        return data_field(block + _OF_SUBDIVISIONS[heading_tag(field)], "  ", [("a", first), *rest])
    if heading_tag(field) == "30" and block != "8":
        return data_field(tag_of(field), indicator2(field) + " ", subfields(field))
    return field


def identifier(brief: Brief, vocabulary: Vocabulary, dialect: str = MARC21) -> str:
    """The number that the record has when it is exported or served in the same dialect."""
    return control_number(brief, vocabulary, dialect) or brief.uri


def bibliographic_field(
    brief: Brief, vocabulary: Vocabulary, usage: Usage, role: str | None
) -> str:
    """`role` is "subject", "main" or "added"; by default names are added entries."""
    uses, codes, _as_subdivision = usage.of(brief)
    dialect = vocabulary.dialect or MARC21
    if uses == (SUBDIVISION,) and role is None:
        return data_field("", "", subfields(write_heading("1", _label(brief), brief.kind, dialect)))
    is_name = brief.kind in NAME_KINDS
    block = _BLOCKS[role or ("added" if is_name and NAME in uses else "subject")]
    # Only a source can tell that a place has a government.
    if block != "6" and not is_name and (brief.kind, brief.origin) != ("place", MARC21):
        raise RefusedError(_("“{heading}” can only be a subject.", heading=brief.heading))
    if brief.status == AUTHORISED and (reason := usage.wrong_use(brief, use_of(block))):
        raise RefusedError(reason)
    field, first = (heading_field(block, brief, one) for one in (dialect, MARC21))
    tag, indicators = tag_of(field), indicator1(first) + " "
    content = [*subfields(field), ("0", identifier(brief, vocabulary))]
    if tag == "662":
        # A medium of performance is no subject heading. It has a field of its own.
        return data_field("382", "  ", [*content, ("2", codes[0])])
    if block == "6":
        indicators = indicators[0] + _INDICATORS.get(codes[0], "7")
    elif brief.kind == "place":
        tag, indicators = block + "10", "1 "
    return data_field(tag, indicators, content + [("2", codes[0])] * (indicators[1] == "7"))
