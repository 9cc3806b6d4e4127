"""What each field means in each dialect.

Reading, writing, patching, `check` and the loss report all go by these tables. A field without a
row rides along in its record's source.
"""

from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

from authority.names.parts import SUBDIVISIONS
from thesaurus.records import DDC, ETO, LCC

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
    IDENTIFIER = auto()
    FACT = auto()
    SCRIPT = auto()
    SUCCESSORS = auto()
    LOCAL_LINK = auto()


class Field(NamedTuple):
    tag: str
    meaning: Meaning
    # A note's type, a number's scheme, or the type of a fact that fills the whole field.
    type: str = ""
    # The subfields that we write its text in, and the headings that it quotes.
    text: str = "a"
    quotes: str = ""
    # False if it is written anew when the record goes into the other dialect.
    shared: bool = True
    has_language: bool = True
    of_names: bool = True
    # The type of fact in each subfield, and the subfields that go with the value before them.
    facts: Mapping[str, str] = {}
    beside: str = ""


def _facts(tag: str, beside: str = "01", **facts: str) -> Field:
    return Field(tag, Meaning.FACT, facts=facts, beside=beside)


class HeadingTag(NamedTuple):
    """The last two digits of a 1XX, 4XX, 5XX or 7XX."""

    kind: str
    relator: str = "e"


HEADING_TAGS = {
    "00": HeadingTag("person"),
    "10": HeadingTag("corporate"),
    "11": HeadingTag("meeting", relator="j"),
    "30": HeadingTag("title"),
    "47": HeadingTag("other"),
    "48": HeadingTag("period"),
    "50": HeadingTag("topic"),
    "51": HeadingTag("place"),
    "55": HeadingTag("genre"),
    "62": HeadingTag("other"),
    "80": HeadingTag("topic-subdivision"),
    "81": HeadingTag("place-subdivision"),
    "82": HeadingTag("period-subdivision"),
    "85": HeadingTag("form-subdivision"),
}
KIND_OF_TAG = {tag: row.kind for tag, row in HEADING_TAGS.items()}
TAG_OF_KIND = {kind: tag for tag, kind in KIND_OF_TAG.items()} | {"family": "00", "other": "50"}
_BLOCKS = {"1": Meaning.HEADING, "4": Meaning.VARIANT, "5": Meaning.LINK, "7": Meaning.EQUIVALENT}

# fmt: off
_MARC21 = [
    *(Field(tag, Meaning.IDENTIFICATION) for tag in ("001", "003", "005", "008", "040")),
    Field("010", Meaning.IDENTIFIER, "lccn"),
    Field("016", Meaning.IDENTIFIER),
    Field("020", Meaning.IDENTIFIER, "isbn"),
    Field("022", Meaning.IDENTIFIER, "issn"),
    Field("024", Meaning.IDENTIFIER),
    Field("034", Meaning.FACT, "coordinates"),
    Field("035", Meaning.IDENTIFIER),
    _facts("043", a="area-code", b="area-code", c="country-code"),
    _facts("046", "", f="born", g="died", k="date-of-work", l="work-finished", o="contents-from",
           p="contents-until", q="established", r="terminated", s="active-from", t="active-until"),
    Field("053", Meaning.NOTATION, LCC),
    Field("065", Meaning.NOTATION),
    Field("080", Meaning.NOTATION, ETO, shared=False),
    Field("083", Meaning.NOTATION, DDC),
    *(
        Field(block + tag, meaning, shared=block == "7" and tag != "00")
        for block, meaning in _BLOCKS.items()
        for tag in HEADING_TAGS
    ),
    Field("260", Meaning.EXPLANATION, "see", "i", "a", shared=False, of_names=False),
    _facts("336", a="content-type"),
    Field("360", Meaning.EXPLANATION, "see-also", "i", "a", shared=False, of_names=False),
    _facts("368", a="type-of-body", b="type-of-jurisdiction", c="designation", d="title-of-person"),
    _facts("370", a="birthplace", b="deathplace", c="country", e="residence", f="place",
           g="place-of-origin"),
    Field("371", Meaning.FACT, "address", "abcdem"),
    _facts("372", a="field-of-activity"),
    _facts("373", a="affiliation"),
    _facts("374", a="occupation"),
    _facts("375", a="gender"),
    _facts("376", a="type-of-family", b="family-member", c="hereditary-title"),
    _facts("377", a="language", l="language"),
    _facts("378", "", q="fuller-name"),
    _facts("380", a="form-of-work"),
    _facts("381", a="characteristic"),
    _facts("382", "01env", b="soloist", **dict.fromkeys("adp", "medium-of-performance")),
    _facts("383", "", a="serial-number", b="opus-number", c="thematic-number"),
    _facts("384", a="musical-key"),
    _facts("385", a="audience", b="audience"),
    _facts("386", a="creator-group", b="creator-group"),
    _facts("388", a="period-of-creation"),
    Field("663", Meaning.EXPLANATION, "see-also", "a", "b", shared=False),
    Field("664", Meaning.EXPLANATION, "see", "a", "b", shared=False),
    Field("665", Meaning.EXPLANATION, "history-reference", shared=False),
    Field("666", Meaning.EXPLANATION, "explanation", shared=False),
    Field("667", Meaning.NOTE, "internal", has_language=False),
    Field("670", Meaning.NOTE, "source"),
    Field("672", Meaning.FACT, "related-title", "abf"),
    Field("675", Meaning.NOTE, "not-found"),
    Field("677", Meaning.NOTE, "definition"),
    Field("678", Meaning.NOTE, "history"),
    Field("680", Meaning.NOTE, "scope", "i"),
    Field("682", Meaning.SUCCESSORS, text="i", quotes="a", shared=False),
    Field("688", Meaning.NOTE, "change", shared=False, has_language=False),
    Field("880", Meaning.SCRIPT),
    Field("950", Meaning.LOCAL_LINK, shared=False),
]
# fmt: on
_OSZK = [
    Field("688", Meaning.NOTE, "change", "i", shared=False, has_language=False),
    # That Köztaurusz has its usage note in this field is unconfirmed.
    Field("691", Meaning.NOTE, "usage", shared=False),
]
FIELDS = {
    MARC21: {row.tag: row for row in _MARC21},
    OSZK: {row.tag: row for row in _MARC21 + _OSZK},
}
_UNKNOWN = Field("", Meaning.NOTHING)
PLACE_OF_FACT = {
    type: (row.tag, code)
    for row in _MARC21
    if row.meaning is Meaning.FACT
    for code, type in reversed([*row.facts.items()] or [("a", row.type)])
}
TAG_OF_SCHEME = {r.type: r.tag for r in _MARC21 if r.meaning is Meaning.IDENTIFIER and r.type}

# The GND's roles, by their code or name in $4. A 548 is a span, and its start is named here.
_ROLES = {
    ("548", "born"): "datl datx dateOfBirthAndDeath",
    ("548", "active-from"): "datw datz datv periodOfActivity dateOfConferenceOrEvent",
    ("548", "established"): "datb dateOfEstablishmentAndTermination",
    ("548", "date-of-work"): "dats datj dateOfProduction dateOfPublication",
    ("550", "occupation"): "berc beru professionOrOccupation",
    ("550", "field-of-activity"): "akti stud fieldOfActivity fieldOfStudy",
    ("550", "title-of-person"): "adel akad titleOfNobility academicDegree",
    ("551", "birthplace"): "ortg placeOfBirth",
    ("551", "deathplace"): "orts placeOfDeath",
    ("551", "residence"): "orta placeOfBusiness",
    ("551", "place"): "ortw ortx ortv geow placeOfActivity placeOfExile placeOfConferenceOrEvent",
    ("551", "place-of-origin"): "orth placeOfManufacture",
}
ROLE_FACTS = {(tag, role): type for (tag, type), roles in _ROLES.items() for role in roles.split()}
ROLE_DATES = {role: type for (tag, role), type in ROLE_FACTS.items() if tag == "548"}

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
