"""A label to a heading field, in each dialect."""

from collections.abc import Sequence

from authority.marc.headings import (
    MARC21,
    OSZK,
    SUBDIVISION_OF_CODE,
    TAG_OF_KIND,
    heading_codes,
    parts_of,
    read_heading,
)
from authority.marc.record import Subfield, data_field, subfields
from authority.names.formatting import format_heading, punctuated, style_of
from authority.names.parts import NAME, SUBDIVISIONS, is_qualifier
from thesaurus.records import SUBDIVISION_MARK, Label, Part

_SUBDIVISION_CODES = {type: code for code, type in SUBDIVISION_OF_CODE.items()}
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
