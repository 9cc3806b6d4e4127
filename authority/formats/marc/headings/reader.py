"""A heading field to a label and its parts, in each dialect."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from authority.formats.marc.fields import (
    HEADING_TAGS,
    KIND_OF_TAG,
    MARC21,
    OSZK,
    PART_OF_CODE,
    SUBDIVISION_OF_CODE,
    TAG_OF_KIND,
)
from authority.formats.marc.headings.punctuation import shown
from authority.formats.marc.record import SUBFIELD, Subfield, subfields
from authority.names.msz import (
    parse_element,
    parse_heading,
    parse_person,
    parse_qualifiers,
    split_qualifiers,
    with_forename,
)
from authority.names.msz_punctuation import format_heading, style_of
from authority.names.parts import NAME, SUBDIVISIONS, is_qualifier
from thesaurus.records import HEADING, Label, Part
from thesaurus.text.folding import NON_FILING_START, nfc, split_non_filing

_HEADING_CODES = {
    tag: frozenset("abcdefghjklmnopqrstuvxyz") - {row.relator} for tag, row in HEADING_TAGS.items()
}
_CONTROLS = re.compile("\x1f[w04][^\x1f]*")
_PLAIN = re.compile(
    f".5[01]..(?:\x1fw[^\x1f]*)?\x1fa([^\x1f{NON_FILING_START}]*)(?:\x1f[w04][^\x1f]*)*"
)
_NUMERAL = re.compile(r"[IVXLC\d]+[.,]*")


def kind_of(field: str) -> str:
    return "family" if field[1:4] == "003" else KIND_OF_TAG.get(field[1:3], "other")


def coded_tag(label: Label) -> str:
    """The `heading_tag` of a label's coding; "" if it has none."""
    return label.coding[:2]


def field_of(label: Label) -> str:
    """A coded label as a 1XX."""
    return "1" + label.coding


def with_coding(label: Label, field: str) -> Label:
    return label._replace(coding=field[1:])


def heading_codes(field: str) -> frozenset[str]:
    """The subfields that are part of the heading: not controls, and not a relator term."""
    return _HEADING_CODES.get(field[1:3]) or _HEADING_CODES["50"]


def heading_places(field: str, dialect: str) -> list[int]:
    """Where the heading's subfields stand among those of the field."""
    codes, places = heading_codes(field), list[int]()
    in_title = field[1:3] == "30"
    for at, (code, text) in enumerate(subfields(field)):
        in_title = in_title or code == "t"
        # HUNMARC has a title's language in $i. Before the heading, $i is a relationship.
        is_language = code == "i" and dialect == OSZK and in_title and places
        if (code in codes or is_language) and text.strip():
            places.append(at)
    return places


def heading_subfields(field: str, dialect: str) -> list[Subfield]:
    content = subfields(field)
    return [content[at] for at in heading_places(field, dialect)]


def heading_text(field: str, dialect: str, language: str) -> str:
    """The text alone. Most links are a plain $a, and need none of the work of a label."""
    if plain := _PLAIN.fullmatch(field):
        return nfc(plain[1]).strip()
    return _text_of(_CONTROLS.sub("", field), dialect, language)


@lru_cache(maxsize=20_000)
def _text_of(field: str, dialect: str, language: str) -> str:
    return read_heading(field, dialect, language).text


def read_heading(field: str, dialect: str, language: str = "", role: str = HEADING) -> Label:
    if plain := _PLAIN.fullmatch(field):
        return Label(nfc(plain[1]).strip(), role, language)
    tag, composed, codes = field[1:3], nfc(field), heading_codes(field)
    if dialect == OSZK and SUBFIELD + "i" in field:
        content = heading_subfields(composed, dialect)
    else:
        content = [(c, text) for c, text in subfields(composed) if c in codes and text.strip()]
    if len(content) == 1 and (dialect == OSZK or (tag in ("50", "51") and content[0][0] == "a")):
        label = Label(content[0][1].strip(), role, language)
    elif dialect == OSZK:
        parts = _parts([(code, text.strip()) for code, text in content], kind_of(field), OSZK)
        label = Label(format_heading(parts, kind_of(field)), role, language, parts)
    else:
        coding = field[1:5] + "".join([SUBFIELD + code + text for code, text in content])
        label = Label(" ".join(shown(content, tag, language == "hu")), role, language, (), coding)
    if tag == "30" and field[4:5] in tuple("123456789"):
        label = label._replace(non_filing=_non_filing(label.text, int(field[4])))
    if NON_FILING_START not in label.text:
        return label
    text, skip = split_non_filing(label.text)
    return label._replace(text=text, parts=(), non_filing=skip or label.non_filing)


def _non_filing(text: str, count: int) -> int:
    """MARC counts a diacritic as a character. Some files with composed letters do not."""
    marc = len(nfc(unicodedata.normalize("NFD", text)[:count]))
    ends_a_word = (n for n in (marc, count) if not text[n - 1 : n].isalnum())
    return next(ends_a_word, marc)


def parts_of(label: Label, kind: str) -> tuple[Part, ...]:
    """A label's typed parts: as stored, else from its source's subfields, else from its text."""
    if label.parts:
        return label.parts
    parsed = parse_heading(label.text, kind)
    content = [(code, split_non_filing(text.strip())[0]) for code, text in subfields(label.coding)]
    if len(content) < 2:
        return parsed
    coded = _parts(content, kind, MARC21)
    if style_of(label.text, coded, kind) or len(coded) > len(parsed):
        return coded
    main = [part for part in parsed if part.type not in SUBDIVISIONS]
    merged = (*main, *(part for part in coded if part.type in SUBDIVISIONS))
    hungarian = len(parsed) > len(coded) and style_of(label.text, merged, kind)
    return merged if hungarian else coded


def _parts(content: Sequence[Subfield], kind: str, dialect: str) -> tuple[Part, ...]:
    parts: list[Part] = []
    types = PART_OF_CODE.get(TAG_OF_KIND[kind], {})
    before = ""
    for code, raw in content:
        text = _trimmed(raw) if dialect == MARC21 else raw.removesuffix(",") or raw
        if code == "t":
            types, kind = PART_OF_CODE["30"], "title"
        if not parts:
            parts += _entry_element(text, kind, dialect)
        elif code in SUBDIVISION_OF_CODE:
            parts.append(Part(SUBDIVISION_OF_CODE[code], raw))
        elif (dialect, kind, code) == (OSZK, "topic", "c"):
            parts.append(Part("place-subdivision", text))
        elif dialect == OSZK and types is PART_OF_CODE["00"] and _is_forename(code, text):
            parts.append(Part("inverted" if before.endswith(",") else "forename", text))
        elif (
            code == "c" and parts[-1].type == "numeral" and before.endswith(",") and text[0] != "("
        ):
            parts += parse_element(text, "epithet", kind)
        else:
            parts += _further(text, types.get(code, ""), kind, dialect)
        before = raw
    if dialect == MARC21 and kind == "person" and parts[1:] and parts[1].type == "forename":
        # Only now is it known whether the two words are a ruler's or a pope's forenames.
        return tuple(with_forename([Part(NAME, format_heading(parts[:2], kind)), *parts[2:]]))
    return tuple(parts)


def _whole(text: str, kind: str) -> tuple[Part, ...]:
    """The parts of an entry element, if they give its text back in the default style."""
    parts = parse_heading(text, kind)
    return parts if format_heading(parts, kind) == text else (Part(NAME, text),)


def _is_forename(code: str, text: str) -> bool:
    return code == "j" or (code == "b" and not _NUMERAL.fullmatch(text))


def _trimmed(text: str) -> str:
    """Without the mark that only leads on to the next subfield."""
    plain = re.sub(r"(?<=[^\W\d]{2}[^\W\dIVXLC]|\d{3}|..\))\.$", "", text.rstrip(" ,;:"))
    return plain or text


def _entry_element(text: str, kind: str, dialect: str) -> list[Part]:
    if dialect == OSZK and kind == "person":
        return [Part(NAME, text)]
    if kind == "person":
        return parse_person(text) or [Part(NAME, text)]
    return list(_whole(text, kind))


def _further(text: str, type: str, kind: str, dialect: str) -> list[Part]:
    if type and not is_qualifier(type):
        return parse_element(text, type, kind)
    lead, pairs = split_qualifiers(text)
    if lead:
        unpaired = text.count("(") != text.count(")")
        pairs = [(text.strip("()") or text) if unpaired else text]
    found = [part for pair in pairs for part in parse_qualifiers(pair, kind)]
    return [Part(type, found[0].value), *found[1:]] if type and len(found) == 1 else found
