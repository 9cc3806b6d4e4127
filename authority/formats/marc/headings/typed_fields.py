"""A heading or note that a cataloguer typed as a MARC field: `100 1# $aKiss, Anna,$d1939-`."""

import re
from typing import NamedTuple

from authority.formats.marc.fields import KIND_OF_TAG, MARC21, OSZK
from authority.formats.marc.headings.reader import heading_subfields, read_heading
from authority.formats.marc.record import (
    block_of,
    data_field,
    heading_tag,
    indicator1,
    subfields,
    tag_of,
    value,
)
from authority.formats.marc.syntaxes.mnemonic import read_field
from thesaurus.errors import RefusedError
from thesaurus.text.folding import tidy
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

_TYPED = re.compile(r"=?(\d{3}) ?([0-9#\\_]{0,2}) ?([$‡ǂ][a-z].+|[$‡ǂ]\d.*[$‡ǂ][a-z].+)")


class TypedField(NamedTuple):
    dialect: str
    field: str


def is_typed_field(text: str) -> bool:
    return text[:4].lstrip("=")[:3].isdigit() and _TYPED.fullmatch(tidy(text)) is not None


def typed_field(text: str) -> str | None:
    found = _TYPED.fullmatch(tidy(text))
    if found is None:
        return None
    tag, indicators, content = found.groups()
    # A blank indicator is often left untyped, and in these fields it is the first.
    indicators = indicators.rjust(2, "#") if tag == "130" else indicators.ljust(2, "#")
    return read_field(f"{tag} {indicators} {content}")


def typed_heading(text: str, vocabulary: Vocabulary) -> TypedField | None:
    """None if the text is no field. A bibliographic field gives its heading alone."""
    field = typed_field(text)
    if field is None:
        return None
    if block_of(field) not in "145678" or heading_tag(field) not in KIND_OF_TAG:
        raise RefusedError(
            _("Field {tag} holds no heading. Use a tag such as 100, 110 or 150.", tag=tag_of(field))
        )
    dialect = _dialect(field, vocabulary)
    content = heading_subfields(field, dialect)
    if not content:
        raise RefusedError(
            _("Field {tag} has no heading in it. Start it with $a.", tag=tag_of(field))
        )
    if block_of(field) in "68":
        code, last = content[-1]
        content[-1] = code, re.sub(r"(?<=\w\w\w)[.,]$|(?<=[-)])[.,]$", "", last)
        indicators = " " + indicator1(field) if tag_of(field) == "630" else indicator1(field) + " "
        field = data_field("1" + heading_tag(field), indicators, content)
    return TypedField(dialect, field)


def heading_text(text: str, vocabulary: Vocabulary) -> str:
    """The heading that a text names, whether or not it is typed as a field."""
    typed = typed_heading(text, vocabulary)
    return (
        read_heading(typed.field, typed.dialect, vocabulary.language).text if typed else tidy(text)
    )


def _dialect(field: str, vocabulary: Vocabulary) -> str:
    content = subfields(field)
    codes = "".join(code for code, _text in content)
    forename = (
        heading_tag(field) == "00" and "aj" in codes and not value(field, "j").endswith(" of")
    )
    if forename or re.search("a.*i" if heading_tag(field) == "30" else "t.*i", codes):
        return OSZK
    is_punctuated = any(text[:1] == "(" or text[-1:] in ",:" for _code, text in content)
    is_marc21 = is_punctuated or (heading_tag(field) == "00" and indicator1(field) != " ")
    return OSZK if vocabulary.dialect == OSZK and not is_marc21 else MARC21
