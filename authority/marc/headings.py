"""A heading field to a label and back, in each dialect."""

import re
from collections.abc import Sequence
from functools import lru_cache

from authority.marc.record import SUBFIELD, Subfield, data_field, subfields
from authority.names.formatting import format_heading, punctuated, style_of
from authority.names.parsing import (
    is_dates,
    parse_element,
    parse_heading,
    parse_person,
    parse_qualifiers,
    split_qualifiers,
    with_forename,
)
from authority.names.parts import NAME, SUBDIVISIONS, is_qualifier
from thesaurus.records import HEADING, SUBDIVISION_MARK, Label, Part
from thesaurus.text.folding import NON_FILING_START, nfc, split_non_filing

MARC21, OSZK = "marc21", "oszk"

KIND_OF_TAG = {
    "00": "person", "10": "corporate", "11": "meeting", "30": "title", "48": "period",
    "50": "topic", "51": "place", "55": "genre", "80": "topic-subdivision",
    "81": "place-subdivision", "82": "period-subdivision", "85": "form-subdivision",
    "47": "other", "62": "other",
}  # fmt: skip
TAG_OF_KIND = {kind: tag for tag, kind in KIND_OF_TAG.items()} | {"family": "00", "other": "50"}
_SUBDIVISION_OF_CODE = dict(zip("xzyv", SUBDIVISIONS, strict=True))
_SUBDIVISION_CODES = {type: code for code, type in _SUBDIVISION_OF_CODE.items()}
_HEADING_CODES = {
    tag: frozenset("abcdefghjklmnopqrstuvxyz") - set("j" if tag == "11" else "e")
    for tag in KIND_OF_TAG
}
_CONTROLS = re.compile("\x1f[w04][^\x1f]*")
_PLAIN = re.compile(
    f".5[01]..(?:\x1fw[^\x1f]*)?\x1fa([^\x1f{NON_FILING_START}]*)(?:\x1f[w04][^\x1f]*)*"
)
_NUMERAL = re.compile(r"[IVXLC\d]+[.,]*")

# Part types to subfield codes. A part without a code joins the subfield before it.
_WORK = {"work": "t", "designation": "n", "part-title": "p"}
_QUALIFIERS = ("territory", "consort", "office", "occupation", "place", "qualifier")
_PERSON = {"numeral": "b", "dates": "d"} | dict.fromkeys(_QUALIFIERS, "c") | _WORK
_MEETING = {"subordinate": "e", "number": "n", "year": "d", "place": "c"} | _WORK
_CODES = {
    (MARC21, "00"): _PERSON | {"epithet": "c", "distinction": "c"},
    (OSZK, "00"): _PERSON | {"forename": "j", "inverted": "j", "epithet": "g", "distinction": "m"},
    (MARC21, "10"): {"subordinate": "b"} | _WORK,
    (OSZK, "10"): {"subordinate": "b"} | _WORK,
    (MARC21, "11"): _MEETING,
    (OSZK, "11"): _MEETING,
    (MARC21, "30"): {"designation": "n", "part-title": "p"},
    (OSZK, "30"): {"designation": "n", "part-title": "p"},
}
_TYPES = {
    "00": {"b": "numeral", "d": "dates", "g": "epithet", "m": "distinction"},
    "10": {"b": "subordinate", "c": "place", "d": "year"},
    "11": {"e": "subordinate", "n": "number", "d": "year", "c": "place"},
}
_TITLE_TYPES = {"t": "work", "n": "designation", "p": "part-title", "l": "language", "f": "year"}


def kind_of(field: str) -> str:
    return "family" if field[1:4] == "003" else KIND_OF_TAG.get(field[1:3], "other")


def heading_codes(field: str) -> frozenset[str]:
    """The subfields that are part of the heading: not controls, and not a relator term."""
    return _HEADING_CODES.get(field[1:3]) or _HEADING_CODES["50"]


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
    codes = heading_codes(field)
    pieces = [p for p in nfc(field).split(SUBFIELD)[1:] if p[:1] in codes and p[1:].strip()]
    tag = field[1:3]
    skip = int(field[4]) if tag == "30" and field[4:5] in tuple("123456789") else 0
    if len(pieces) == 1 and (dialect == OSZK or (tag in ("50", "51") and pieces[0][0] == "a")):
        label = Label(pieces[0][1:].strip(), role, language, (), "", skip)
    elif dialect == OSZK:
        parts = _parts([(piece[0], piece[1:].strip()) for piece in pieces], kind_of(field), OSZK)
        label = Label(format_heading(parts, kind_of(field)), role, language, parts, "", skip)
    else:
        coding = field[1:5] + SUBFIELD + SUBFIELD.join(pieces)
        label = Label(
            _joined(pieces, tag == "00" and language == "hu"), role, language, (), coding, skip
        )
    if NON_FILING_START not in label.text:
        return label
    text, skip = split_non_filing(label.text)
    return label._replace(text=text, parts=(), non_filing=skip or label.non_filing)


def _joined(pieces: list[str], hungarian_name: bool) -> str:
    text = ""
    for piece in pieces:
        code, content = piece[0], piece[1:].strip()
        if not text:
            text = content
        elif code in "vxyz":
            text += SUBDIVISION_MARK + content
        elif hungarian_name and code == "d" and text[-1] != "," and _unpunctuated(text, content):
            text += f" ({content})"
        else:
            text += " " + content
    return text


def _unpunctuated(before: str, dates: str) -> bool:
    return is_dates(dates) and before.count("(") == before.count(")")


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
    types = _TYPES.get(TAG_OF_KIND[kind], _TITLE_TYPES if kind == "title" else {})
    before = ""
    for code, raw in content:
        text = _trimmed(raw) if dialect == MARC21 else raw.removesuffix(",") or raw
        if code == "t":
            types, kind = _TITLE_TYPES, "title"
        if not parts:
            parts += _entry_element(text, kind, dialect)
        elif code in _SUBDIVISION_OF_CODE:
            parts.append(Part(_SUBDIVISION_OF_CODE[code], raw))
        elif dialect == OSZK and types is _TYPES["00"] and _is_forename(code, text):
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


def write_heading(block: str, label: Label, kind: str, dialect: str) -> str:
    """The heading as a field of the 1XX, 4XX, 5XX or 7XX block."""
    if label.coding and dialect == MARC21:
        nonfiling = label.coding[3] if kind == "title" else " "
        return block + label.coding[:3] + nonfiling + label.coding[4:]
    tag = label.coding[:2] or TAG_OF_KIND[kind or "topic"]
    kind = kind or "topic"
    plain = tag == "50" and not label.parts and not label.coding
    if plain and SUBDIVISION_MARK not in label.text:
        return data_field(block + tag, "  ", [("a", label.text)])
    parts = parts_of(label, kind)
    indicators = _indicators(parts, kind, dialect, label.non_filing)
    tail = [part for part in parts if part.type in SUBDIVISIONS]
    main = label.text.removesuffix("".join(SUBDIVISION_MARK + part.value for part in tail))
    # The text matters more than its parts: fall back until reading gives the same text.
    for attempt in (parts, (Part(NAME, main), *tail)):
        content = _subfields(attempt, kind, dialect, style_of(label.text, attempt, kind))
        field = data_field(block + tag, indicators, content)
        if read_heading(field, dialect).text == label.text:
            return field
    return data_field(block + tag, indicators, [(_SUBDIVISION_CODES.get(kind, "a"), label.text)])


def _indicators(parts: Sequence[Part], kind: str, dialect: str, non_filing: int) -> str:
    types = {part.type for part in parts}
    if kind == "title":
        return f" {non_filing if non_filing < 10 else 0}"
    if kind in ("corporate", "meeting"):
        return "2 "
    if dialect == OSZK or kind not in ("person", "family"):
        return "  "
    if kind == "family":
        return "3 "
    forename = types & {"numeral", "territory", "epithet"} or " " not in parts[0].value
    return "0 " if forename and not types & {"forename", "inverted"} else "1 "


def _subfields(parts: Sequence[Part], kind: str, dialect: str, style: str | None) -> list[Subfield]:
    codes = _CODES.get((dialect, TAG_OF_KIND[kind]), {})
    pieces = punctuated(parts, kind, style or "separate")
    content = [(_SUBDIVISION_CODES.get(kind, "a"), pieces[0].value)]
    groups = [[parts[0]]]
    for part, piece in zip(parts[1:], pieces[1:], strict=True):
        in_work = is_qualifier(part.type) and any(code == "t" for code, _text in content)
        code = _SUBDIVISION_CODES.get(part.type) or (None if in_work else codes.get(part.type))
        if code is None and dialect == OSZK and is_qualifier(part.type) and not in_work:
            code = None if part.type == "rank" or kind in ("place", "topic") else _qualifier(kind)
        if code and (code in "vxyzcgnpe" or kind == "corporate" or code not in dict(content)):
            content.append((code, piece.value))
            groups.append([part])
        else:
            content[-1] = content[-1][0], f"{content[-1][1]} {piece.value}"
            groups[-1].append(part)
    if dialect == OSZK:
        return _without_punctuation(content, groups, kind)
    return [(code, text.removesuffix(" –")) for code, text in content]


def _qualifier(kind: str) -> str | None:
    return "g" if kind in ("corporate", "meeting", "title") else None


def _without_punctuation(
    content: list[Subfield], groups: list[list[Part]], kind: str
) -> list[Subfield]:
    """HUNMARC stores no punctuation, except the comma of an inverted name."""
    plain = []
    for place, ((code, _text), group) in enumerate(zip(content, groups, strict=True)):
        if is_qualifier(group[0].type):
            text = ": ".join(part.value for part in group)
        else:
            text = format_heading(group, kind)
        following = groups[place + 1][0].type if place + 1 < len(groups) else ""
        plain.append((code, text + ("," if following == "inverted" else "")))
    return plain


def with_heading(field: str, heading: str) -> str:
    """The field with another field's heading in place of its own; all else in it stays."""
    codes = heading_codes(field)
    old = subfields(field)
    first = next((at for at, (code, _text) in enumerate(old) if code in codes), len(old))
    new = [subfield for subfield in subfields(heading) if subfield[0] in heading_codes(heading)]
    rest = [subfield for subfield in old[first:] if subfield[0] not in codes]
    return data_field(field[0] + heading[1:3], heading[3:5], [*old[:first], *new, *rest])
