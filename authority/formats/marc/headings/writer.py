"""A label to a heading field, in each dialect."""

import re
import unicodedata
from collections.abc import Sequence

from authority.formats.marc.fields import (
    CODE_OF_PART,
    CODE_OF_SUBDIVISION,
    MARC21,
    OSZK,
    TAG_OF_KIND,
)
from authority.formats.marc.headings.reader import (
    coded_tag,
    field_of,
    heading_places,
    heading_subfields,
    kind_of,
    parts_of,
    read_heading,
)
from authority.formats.marc.record import (
    Subfield,
    block_of,
    data_field,
    heading_tag,
    indicator1,
    indicator2,
    subfields,
    with_subfields,
)
from authority.names.alignment import Element, align
from authority.names.msz import parse_heading
from authority.names.msz_punctuation import format_heading, punctuated, style_of
from authority.names.parts import NAME, SUBDIVISIONS, is_qualifier
from thesaurus.records import SUBDIVISION_MARK, Label, Part

_PARTICLE = re.compile(r" (?:d[aeiu]|del|della|of|van|von|ibn|ben) ")


def write_heading(block: str, label: Label, kind: str, dialect: str) -> str:
    """The heading as a field of the 1XX, 4XX, 5XX or 7XX block."""
    if label.coding and dialect == MARC21:
        held, tag = field_of(label), coded_tag(label)
        second = indicator2(held) if tag == "30" else " "
        return data_field(block + tag, indicator1(held) + second, subfields(held))
    tag = coded_tag(label) or TAG_OF_KIND[kind or "topic"]
    kind = kind or "topic"
    plain = tag == "50" and not label.parts and not label.coding
    if plain and SUBDIVISION_MARK not in label.text:
        return data_field(block + tag, "  ", [("a", label.text)])
    parts = parts_of(label, kind)
    indicators = _indicators(parts, kind, dialect, label.text[: label.non_filing])
    indicators = indicator1(field_of(label)) + " " if coded_tag(label) == "10" else indicators
    tail = [part for part in parts if part.type in SUBDIVISIONS]
    main = label.text.removesuffix("".join(SUBDIVISION_MARK + part.value for part in tail))
    # The text matters more than its parts: fall back until reading gives the same text.
    for attempt in (parts, (Part(NAME, main), *tail)):
        content = _subfields(attempt, kind, dialect, style_of(label.text, attempt, kind))
        field = data_field(block + tag, indicators, content)
        if read_heading(field, dialect).text == label.text:
            return field
    return data_field(block + tag, indicators, [(CODE_OF_SUBDIVISION.get(kind, "a"), label.text)])


def non_filing_indicator(article: str) -> str:
    count = len(unicodedata.normalize("NFD", article))
    return str(count if count < 10 else 0)


def _indicators(parts: Sequence[Part], kind: str, dialect: str, article: str) -> str:
    types = {part.type for part in parts}
    if kind == "title":
        return " " + non_filing_indicator(article)
    if kind in ("corporate", "meeting"):
        return "2 "
    if dialect == OSZK or kind not in ("person", "family"):
        return "  "
    if kind == "family":
        return "3 "
    name = parts[0].value
    forename = types & {"numeral", "territory", "epithet"} or " " not in name
    forename = forename or bool(_PARTICLE.search(name) and "," not in name)
    return "0 " if forename and not types & {"forename", "inverted"} else "1 "


def _subfields(parts: Sequence[Part], kind: str, dialect: str, style: str | None) -> list[Subfield]:
    in_title, codes = CODE_OF_PART[dialect]["30"], CODE_OF_PART[dialect].get(TAG_OF_KIND[kind], {})
    pieces = punctuated(parts, kind, style or "separate")
    content = [(CODE_OF_SUBDIVISION.get(kind, "a"), pieces[0].value)]
    groups = [[parts[0]]]
    for part, piece in zip(parts[1:], pieces[1:], strict=True):
        in_work = is_qualifier(part.type) and any(code == "t" for code, _text in content)
        code = CODE_OF_SUBDIVISION.get(part.type) or (in_title if in_work else codes).get(part.type)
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


def with_heading(field: str, heading: str, dialect: str) -> str:
    """The field with another field's heading in place of its own. All else stays where it is."""
    new, places = heading_subfields(heading, dialect), heading_places(field, dialect)
    second = indicator2(field)
    # The second indicator is the heading's only in a title; a 7XX has its thesaurus there.
    if block_of(field) != "7" and "30" in (heading_tag(field), heading_tag(heading)):
        stays_blank = heading_tag(field) == "30" and second + indicator2(heading) == " 0"
        second = " " if stays_blank or heading_tag(heading) != "30" else indicator2(heading)
    tag, first = block_of(field) + heading_tag(heading), indicator1(heading)
    if dialect == OSZK and heading_tag(field) == heading_tag(heading):
        new, first = _divided_as(field, heading), indicator1(field)
    content = subfields(field)
    for at, subfield in zip(places, new, strict=False):
        content[at] = subfield
    end = places[-1] + 1 if places else len(content)
    content[end:end] = new[len(places) :]
    kept = [subfield for at, subfield in enumerate(content) if at not in places[len(new) :]]
    return data_field(tag, first + second, kept)


def _divided_as(field: str, heading: str) -> list[Subfield]:
    """An OSZK heading in the subfields that a field has, as far as they still give its text."""
    old, new = heading_subfields(field, OSZK), heading_subfields(heading, OSZK)
    was, label = read_heading(field, OSZK), read_heading(heading, OSZK)
    kind, elements = kind_of(heading), [Element(*subfield) for subfield in old]
    parts = parts_of(label, kind)
    if was.text == label.text:
        return old if parts == parse_heading(label.text, kind) else new
    whole = punctuated(parts, kind, style_of(label.text, parts, kind) or "separate")
    # A field may hold several parts in one subfield, and then it has their punctuation.
    for parsed in (new, [("a", piece.value) for piece in whole]):
        aligned = align(elements, [Element(*subfield) for subfield in parsed])
        content = [(code, text) for code, text, _was in aligned]
        if read_heading(with_subfields(heading, content), OSZK).text == label.text:
            return content
    return new
