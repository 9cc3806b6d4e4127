"""A heading or note that a cataloguer typed as a MARC field: `100 1# $aKiss, Anna,$d1939-`."""

import re
from typing import NamedTuple

from authority.marc.headings import KIND_OF_TAG, MARC21, OSZK, heading_subfields, read_heading
from authority.marc.mnemonic import read_field
from authority.marc.record import data_field, subfields, value
from thesaurus.text.errors import RefusedError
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
    if field[0] not in "145678" or field[1:3] not in KIND_OF_TAG:
        raise RefusedError(
            _("Field {tag} holds no heading. Use a tag such as 100, 110 or 150.", tag=field[:3])
        )
    dialect = _dialect(field, vocabulary)
    content = heading_subfields(field, dialect)
    if not content:
        raise RefusedError(_("Field {tag} has no heading in it. Start it with $a.", tag=field[:3]))
    if field[0] in "68":
        code, last = content[-1]
        content[-1] = code, re.sub(r"(?<=\w\w\w)[.,]$|(?<=[-)])[.,]$", "", last)
        indicators = " " + field[3] if field[:3] == "630" else field[3] + " "
        field = data_field("1" + field[1:3], indicators, content)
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
    forename = field[1:3] == "00" and "aj" in codes and not value(field, "j").endswith(" of")
    if forename or re.search("a.*i" if field[1:3] == "30" else "t.*i", codes):
        return OSZK
    is_punctuated = any(text[:1] == "(" or text[-1:] in ",:" for _code, text in content)
    is_marc21 = is_punctuated or (field[1:3] == "00" and field[3] != " ")
    return OSZK if vocabulary.dialect == OSZK and not is_marc21 else MARC21
