"""The headings that are built on another: name-titles, subordinate bodies, subdivided subjects."""

from collections.abc import Iterator
from typing import NamedTuple

from authority.formats.marc.fields import MARC21, SUBDIVISION_OF_CODE
from authority.formats.marc.headings.coder import Coder, coded_label, elements_of
from authority.formats.marc.headings.reader import parts_of
from authority.formats.marc.headings.writer import write_heading
from authority.formats.marc.record import (
    heading_tag,
    indicator1,
    shape,
    subfields,
    tag_of,
    with_subfields,
)
from authority.names.msz import split_qualifiers
from authority.names.msz_punctuation import style_of
from authority.names.parts import SUBDIVISIONS
from authority.store import queries
from authority.store.loader import Loader
from authority.store.precedents import FilePrecedents, subdivided_by
from authority.store.session import Session
from thesaurus.facts import SUBDIVISION_FORM
from thesaurus.records import RETIRED, SUBDIVISION_MARK, Label, Record
from thesaurus.vocabulary import GND

_ALL = 2**31 - 1
# The subfields that can follow a whole heading, by its tag. Others make it a different one.
_FOLLOWING = {"00": "tk", "10": "btknd", "11": "etknd", "30": "plkosf"}
_FOLLOWING_A_WORK = _FOLLOWING["30"]


class Derived(NamedTuple):
    record: Record
    # Its heading as a MARC 21 field, and which of the subfields are the other's heading.
    field: str
    places: range


def built_on(session: Session, base: Record, heading: str) -> Iterator[Derived]:
    """The live records of the base's vocabulary that start with, or are subdivided by, it."""
    keys = queries.headings_from(session, heading)
    if base.kind in (*SUBDIVISIONS, "place"):
        keys += subdivided_by(session, base.vocabulary, heading, _ALL)
    coder = Coder(session.all_vocabularies[base.vocabulary])
    for record in Loader(session).records(list(dict.fromkeys(keys)), links=False):
        if (
            record.id != base.id
            and record.vocabulary == base.vocabulary
            and record.status != RETIRED
        ):
            label = record.labels[0]
            if not (label.coding or label.parts):
                label = coder.code(label.text, record.kind, label.language).label
            field = write_heading("1", label, record.kind, MARC21)
            if places := _places(field, record, base, heading):
                yield Derived(record, field, places)


def as_subdivision(place: Record, old: str) -> tuple[str, str] | None:
    """A renamed place after its country, before and after: "Hungary – Szeged". Its 781 tells."""
    (name, qualifier), (new, now) = map(split_qualifiers, (old, place.heading))
    if place.kind != "place" or not qualifier or qualifier != now:
        return None
    forms = (fact.value for fact in place.facts if fact.type == SUBDIVISION_FORM)
    stated = (text for text in forms if text.endswith(SUBDIVISION_MARK + name))
    way = next(stated, qualifier[0] + SUBDIVISION_MARK + name)
    return way, way.removesuffix(name) + new


def _places(field: str, record: Record, base: Record, heading: str) -> range | None:
    elements = elements_of(field, record.labels[0].language)
    codes = [element.code for element in elements]
    # A place is the first element of its government's bodies.
    governs = (base.kind, record.kind) == ("place", "corporate") and (
        indicator1(field) == "1" or not record.labels[0].coding
    )
    alike = record.kind in (base.kind, *SUBDIVISIONS) or base.kind in SUBDIVISIONS or governs
    for start in range(len(elements)):
        type = SUBDIVISION_OF_CODE.get(codes[start], "") if start else ""
        inner = type and (base.kind in SUBDIVISIONS or type == f"{base.kind}-subdivision")
        for end in range(start + 1, len(elements) + 1) if inner or (alike and not start) else ():
            text = " ".join(element.text for element in elements[start:end])
            following = (
                _FOLLOWING_A_WORK if "t" in codes[:end] else _FOLLOWING.get(heading_tag(field), "")
            )
            goes_on = codes[end] in following + "vxyz" if end < len(codes) else start
            if goes_on and text.startswith(heading) and text[len(heading) :].strip() in "., –":
                return range(start, end)
    return None


def rebuilt(session: Session, derived: Derived, old: Label, base: Record) -> Label:
    """The derived record's heading with the base's present one in the place of `old`."""
    record, field, places = derived
    was, content = record.labels[0], subfields(field)
    before, rest = content[: places.start], content[places.stop :]
    earlier, own = (write_heading("1", x, base.kind, MARC21) for x in (old, base.labels[0]))
    model, name = field, subfields(own)
    if places.start:
        pieces = base.heading.split(SUBDIVISION_MARK)
        name = [(content[places.start][0], piece) for piece in pieces]
    elif shape(earlier) == shape(own) and len(name) == len(places):
        # Only the text has changed, so this heading's own codes stand.
        name = [(held[0], new[1]) for held, new in zip(content, name, strict=False)]
    elif tag_of(own) == tag_of(field):
        model = own
    if rest and rest[0][0] in "btekplsf" and not name[-1][1].endswith(tuple(".-?!")):
        shown = elements_of(field, was.language)[places.stop - 1].text
        # After an open date or an initial the old heading does not show whether stops are stored.
        is_gnd = was.coding and session.all_vocabularies[record.vocabulary].tradition == GND
        stored = content[places.stop - 1][1].rstrip()
        is_bare = is_gnd or shown[-1] not in ".-?!" or not stored.endswith(shown[-1])
        name[-1] = name[-1][0], name[-1][1] + "." * (not is_bare)
    elif rest and rest[0][0] == "o":
        name[-1] = name[-1][0], name[-1][1] + ";"
    label = coded_label(with_subfields(model, before + name + rest), MARC21, was.language)
    if was.coding and not was.parts:
        return label
    vocabulary = session.all_vocabularies[record.vocabulary]
    coder = Coder(vocabulary, FilePrecedents(session, vocabulary.name, parts_of(was, record.kind)))
    coded = coder.code(label.text, record.kind, was.language, was).label
    name_parts = parts_of(base.labels[0], base.kind)
    parts = (*name_parts, *coded.parts[len(name_parts) :])
    takes = coded.parts and not places.start and style_of(coded.text, parts, record.kind)
    return coded._replace(parts=parts) if takes else coded


def is_subdivided(derived: Derived, base: Record) -> bool:
    following = derived.record.heading.removeprefix(base.heading)
    return base.kind in SUBDIVISIONS or following.startswith(SUBDIVISION_MARK)
