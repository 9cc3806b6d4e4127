"""What each field means in each dialect.

Reading, writing, patching, `check` and the loss report all go by these tables. A field without a
row rides along in its record's source.
"""

from enum import Enum, auto
from typing import NamedTuple

from authority.names.parts import SUBDIVISIONS
from thesaurus.records import ETO

MARC21, OSZK = "marc21", "oszk"


class Meaning(Enum):
    NOTHING = auto()
    IDENTIFICATION = auto()
    HEADING = auto()
    VARIANT = auto()
    LINK = auto()
    EQUIVALENT = auto()
    NOTE = auto()
    EXPLANATION = auto()
    NOTATION = auto()
    MAPPING = auto()
    SUCCESSORS = auto()
    LOCAL_LINK = auto()


class Field(NamedTuple):
    tag: str
    meaning: Meaning
    # A note's type, or a notation's scheme.
    type: str = ""
    # The subfields that we write its text in, and the headings that it quotes.
    text: str = "a"
    quotes: str = ""
    repeats: bool = True
    # False if it is written anew when the record goes into the other dialect.
    shared: bool = True
    has_language: bool = True
    of_names: bool = True


class HeadingTag(NamedTuple):
    """The last two digits of a 1XX, 4XX, 5XX or 7XX."""

    kind: str
    # MARC 21's subfields, those of them that cannot repeat, and a pattern of its indicators.
    subfields: str
    once: str = ""
    indicators: str = "  "
    relator: str = "e"


HEADING_TAGS = {
    "00": HeadingTag("person", "abcdefghjklmnopqrstvxyz", "abdfhloqrt", "[013] "),
    "10": HeadingTag("corporate", "abcdefghklmnoprstvxyz", "afhlort", "[012] "),
    "11": HeadingTag("meeting", "acdefghjklnpqstvxyz", "afhlqt", "[012] ", relator="j"),
    "30": HeadingTag("title", "adfghklmnoprstvxyz", "afhlort", " [0-9]"),
    "47": HeadingTag("other", "acdgvxyz", "ad"),
    "48": HeadingTag("period", "avxyz", "a"),
    "50": HeadingTag("topic", "abgvxyz", "ab"),
    "51": HeadingTag("place", "agvxyz", "a"),
    "55": HeadingTag("genre", "avxyz", "a"),
    "62": HeadingTag("other", "a", "a"),
    "80": HeadingTag("topic-subdivision", "vxyz"),
    "81": HeadingTag("place-subdivision", "vxyz"),
    "82": HeadingTag("period-subdivision", "vxyz"),
    "85": HeadingTag("form-subdivision", "vxyz"),
}
KIND_OF_TAG = {tag: row.kind for tag, row in HEADING_TAGS.items()}
TAG_OF_KIND = {kind: tag for tag, kind in KIND_OF_TAG.items()} | {"family": "00", "other": "50"}
CONTROL_SUBFIELDS = {"1": "678", "4": "iw45678", "5": "iw0145678"}
_BLOCKS = {"1": Meaning.HEADING, "4": Meaning.VARIANT, "5": Meaning.LINK, "7": Meaning.EQUIVALENT}

_MARC21 = [
    *(Field(tag, Meaning.IDENTIFICATION, repeats=False) for tag in ("001", "003", "005", "008")),
    Field("010", Meaning.NOTHING, repeats=False),
    Field("024", Meaning.MAPPING),
    Field("040", Meaning.IDENTIFICATION, repeats=False),
    Field("065", Meaning.NOTATION),
    Field("080", Meaning.NOTATION, ETO, shared=False),
    *(
        Field(block + tag, meaning, shared=block == "7" and tag != "00")
        for block, meaning in _BLOCKS.items()
        for tag in HEADING_TAGS
    ),
    Field("260", Meaning.EXPLANATION, "see", "i", "a", shared=False, of_names=False),
    Field("360", Meaning.EXPLANATION, "see-also", "i", "a", shared=False, of_names=False),
    Field("663", Meaning.EXPLANATION, "see-also", "a", "b", repeats=False, shared=False),
    Field("664", Meaning.EXPLANATION, "see", "a", "b", repeats=False, shared=False),
    Field("665", Meaning.EXPLANATION, "history-reference", repeats=False, shared=False),
    Field("666", Meaning.EXPLANATION, "explanation", repeats=False, shared=False),
    Field("667", Meaning.NOTE, "internal", has_language=False),
    Field("670", Meaning.NOTE, "source"),
    Field("675", Meaning.NOTHING, repeats=False),
    Field("677", Meaning.NOTE, "definition"),
    Field("678", Meaning.NOTE, "history"),
    Field("680", Meaning.NOTE, "scope", "i"),
    Field("682", Meaning.SUCCESSORS, text="i", quotes="a", repeats=False, shared=False),
    Field("688", Meaning.NOTE, "change", shared=False, has_language=False),
    Field("950", Meaning.LOCAL_LINK, shared=False),
]
_OSZK = [Field("688", Meaning.NOTE, "change", "i", shared=False, has_language=False)]
FIELDS = {
    MARC21: {row.tag: row for row in _MARC21},
    OSZK: {row.tag: row for row in _MARC21 + _OSZK},
}
_UNKNOWN = Field("", Meaning.NOTHING)

# The type of part that a subfield is read as, by the heading's tag. After $t, a title's apply.
SUBDIVISION_OF_CODE = dict(zip("xzyv", SUBDIVISIONS, strict=True))
CODE_OF_SUBDIVISION = {type: code for code, type in SUBDIVISION_OF_CODE.items()}
PART_OF_CODE = {
    "00": {"b": "numeral", "d": "dates", "g": "epithet", "m": "distinction"},
    "10": {"b": "subordinate", "c": "place", "d": "year"},
    "11": {"e": "subordinate", "n": "number", "d": "year", "c": "place"},
    "30": {"t": "work", "n": "designation", "p": "part-title", "f": "year"}
    | dict.fromkeys("li", "language"),
}
# The subfield that a part is written in. A part without one joins the subfield before it.
_WORK = {"work": "t", "designation": "n", "part-title": "p"}
_QUALIFIERS = ("territory", "consort", "office", "occupation", "place", "qualifier")
_PERSON = {"numeral": "b", "dates": "d"} | dict.fromkeys(_QUALIFIERS, "c") | _WORK
_OF_BODIES = {
    "10": {"subordinate": "b"} | _WORK,
    "11": {"subordinate": "e", "number": "n", "year": "d", "place": "c"} | _WORK,
}
_TITLE = {"designation": "n", "part-title": "p", "year": "f"}
_HUNMARC_NAME = {"forename": "j", "inverted": "j", "epithet": "g", "distinction": "m"}
CODE_OF_PART = {
    MARC21: _OF_BODIES
    | {"00": _PERSON | {"epithet": "c", "distinction": "c"}, "30": _TITLE | {"language": "l"}},
    OSZK: _OF_BODIES | {"00": _PERSON | _HUNMARC_NAME, "30": _TITLE | {"language": "i"}},
}


def row_of(field: str, dialect: str = MARC21) -> Field:
    return FIELDS[dialect].get(field[:3], _UNKNOWN)


def rows_by_type(dialect: str, meaning: Meaning, of_names: bool = True) -> dict[str, Field]:
    """The field that each type is written in. Subjects have some fields that names do not."""
    rows = [r for r in FIELDS[dialect].values() if r.meaning == meaning and r.of_names >= of_names]
    return {row.type: row for row in reversed(rows)}
