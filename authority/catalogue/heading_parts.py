"""The heading of a bibliographic field, in the parts that may have records of their own."""

from typing import NamedTuple

from authority.catalogue.fields import SYSTEMS, use_of
from authority.catalogue.verdicts import Used
from authority.formats.marc.fields import KIND_OF_TAG
from authority.formats.marc.headings.reader import heading_codes
from authority.formats.marc.record import (
    block_of,
    heading_tag,
    indicator1,
    indicator2,
    subfields,
    value,
    values,
)
from thesaurus.text.folding import nfc, split_non_filing

TAGS = {
    *(block + tag for block in "1678" for tag in ("00", "10", "11", "30")),
    "648", "650", "651", "655",
}  # fmt: skip
NAME_TAGS = ("00", "10", "11")
_SUBDIVISIONS = {"x": "topic", "z": "place", "y": "period", "v": "genre"}
# Hungarian catalogues also subdivide a subject by place in $c, and by form in $j.
_OF_SUBJECTS = _SUBDIVISIONS | {"c": "place", "j": "genre"}
# The subfields at which a name ends and a part of it, a meeting of it or its work begins.
_STARTS = {"00": "tk", "10": "btkndc", "11": "etkndc"}


class Parts(NamedTuple):
    used: Used
    # The places of the subfields of each piece, and of each start of the main heading.
    pieces: list[list[int]]
    starts: list[list[int]]


def parts_of(field: str) -> Parts | None:
    tag, is_subject = heading_tag(field), block_of(field) == "6"
    content = subfields(split_non_filing(nfc(field))[0] if "\x98" in field else nfc(field))
    # $u is an affiliation and $h a medium; outside 6XX, $v is a volume and $x an ISSN.
    codes = heading_codes(field) - set("uh" if is_subject else "uhvxyz")
    subdividing = _SUBDIVISIONS if tag in (*NAME_TAGS, "30") else _OF_SUBJECTS
    pieces: list[list[int]] = []
    for at, (code, text) in enumerate(content):
        if code in codes and text.strip():
            if code in subdividing or not pieces:
                pieces.append([])
            pieces[-1].append(at)
    if not pieces:
        return None
    starts = _starts(tag, pieces[0], [content[at][0] for at in pieces[0]])
    kinds: tuple[str, ...] = ("person", "family") if tag == "00" else (KIND_OF_TAG[tag],)
    # A government is entered under the name of its place.
    kinds += ("place",) * (tag == "10" and indicator1(field) == "1")
    system = SYSTEMS.get(indicator2(field)) or value(field, "2").strip(" .") if is_subject else ""

    def texts(groups: list[list[int]]) -> tuple[str, ...]:
        return tuple(" ".join(content[at][1].strip() for at in group) for group in groups)

    subdivisions = tuple(subdividing[content[group[0]][0]] for group in pieces[1:])
    numbers, use = tuple(values(field, "0")), use_of(block_of(field))
    return Parts(
        Used(texts(pieces), kinds, system, numbers, use, texts(starts), subdivisions),
        pieces,
        starts,
    )


def _starts(tag: str, places: list[int], codes: list[str]) -> list[list[int]]:
    ends: list[int] = []
    for at, code in enumerate(codes):
        in_title = tag == "30" or "t" in codes[:at]
        # A meeting's number, date and place stand in one pair of brackets.
        is_inside = code in "ndc" and codes[at - 1] in "ndc"
        if at and (
            code in "lsfkop" if in_title else code in _STARTS.get(tag, "") and not is_inside
        ):
            # A part's number and its name belong together.
            ends += [at] * (codes[at - 1 : at + 1] != ["n", "p"])
    return [places[:end] for end in reversed(ends)]
