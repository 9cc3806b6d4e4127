"""The record, for names and subjects alike."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from thesaurus.text.messages import later

KINDS = {
    "person": later("person"),
    "family": later("family"),
    "corporate": later("corporate body"),
    "meeting": later("meeting"),
    "title": later("title"),
    "place": later("place"),
    "topic": later("topic"),
    "period": later("period"),
    "genre": later("genre"),
    "topic-subdivision": later("topical subdivision"),
    "place-subdivision": later("place subdivision"),
    "period-subdivision": later("period subdivision"),
    "form-subdivision": later("form subdivision"),
    "other": later("other"),
}
NAME_KINDS = frozenset({"person", "family", "corporate", "meeting", "title"})

CANDIDATE, AUTHORISED, REFERENCE, RETIRED = "candidate", "authorised", "reference", "retired"
STATUSES = {
    CANDIDATE: later("candidate"),
    AUTHORISED: later("authorised"),
    REFERENCE: later("non-descriptor"),
    RETIRED: later("retired"),
}

# The roles of a label. An equivalent is the preferred form in another language or system.
# A former heading is never shown: it lets text that quotes it be recognised after a rename.
HEADING, EQUIVALENT, VARIANT, HIDDEN, FORMER = (
    "heading", "equivalent", "variant", "hidden", "former",
)  # fmt: skip

NOTE_TYPES = {
    "scope": later("Scope:"),
    "definition": later("Def.:"),
    "history": later("History:"),
    "change": later("Change:"),
    "example": later("Example:"),
    "general": later("Note:"),
    "usage": later("Usage:"),
    "source": later("Source:"),
    "not-found": later("Not found in:"),
    "internal": later("Internal:"),
    "see": later("See:"),
    "see-also": later("See also:"),
    "history-reference": later("Name history:"),
    "explanation": later("Explanation:"),
}
EXPLANATORY = frozenset({"see", "see-also", "history-reference", "explanation"})
MATCHES = ("exact", "close", "broad", "narrow", "related")
ETO, LCC, DDC = "eto", "lcc", "ddc"
SUBDIVISION_MARK = " – "


class Part(NamedTuple):
    """A typed piece of a heading; in an explanatory reference, "text" or "heading"."""

    type: str
    value: str


class Label(NamedTuple):
    """A heading, variant or other name of a record. `non_filing` counts a title's article."""

    text: str
    role: str = HEADING
    language: str = ""
    parts: tuple[Part, ...] = ()
    # How a MARC 21 source divided the text: the tag's last two digits, indicators, subfields.
    coding: str = ""
    non_filing: int = 0


class Note(NamedTuple):
    """A note of one of the NOTE_TYPES. An explanatory reference has `parts`."""

    type: str
    text: str
    language: str = ""
    parts: tuple[Part, ...] = ()

    @classmethod
    def from_parts(cls, type: str, parts: tuple[Part, ...], language: str = "") -> "Note":
        text = " ".join(part.value for part in parts)
        quotes = any(part.type == HEADING for part in parts)
        return cls(type, text, language, parts if quotes else ())

    @classmethod
    def from_quoting(cls, type: str, text: str, language: str = "") -> "Note":
        """An explanatory reference whose headings stand in “quotation marks”."""
        pieces = enumerate(piece.strip() for piece in re.split(r"[“„](.+?)”", text))
        parts = tuple(Part(HEADING if at % 2 else "text", piece) for at, piece in pieces if piece)
        return cls.from_parts(type, parts, language)

    @property
    def quoting(self) -> str:
        return " ".join(f"“{v}”" if type == HEADING else v for type, v in self.parts) or self.text

    @property
    def headings(self) -> list[str]:
        return [part.value for part in self.parts if part.type == HEADING]


class Notation(NamedTuple):
    """A class number, by default of the ETO (UDC)."""

    value: str
    scheme: str = ETO


class _Mapping(NamedTuple):
    uri: str
    match: str = "exact"
    thing: bool = False


class Mapping(_Mapping):
    """A link to an outside authority. `thing`: the URI is the thing itself (MARC $1)."""

    # The other authority's heading. It is not one of the three values that a mapping unpacks to.
    label = ""

    def labelled(self, label: str) -> "Mapping":
        named = Mapping(*self)
        named.label = label
        return named

    @property
    def has_uri(self) -> bool:
        """A source may give only the other heading, which then stands in the URI's place."""
        return self.uri != self.label


class Fact(NamedTuple):
    """A date, place, occupation or other of the FACT_TYPES. A date is in EDTF."""

    type: str
    value: str
    # What it points at: a URI, or a record's number as in MARC's $0.
    target: str = ""
    # When it held: "2000..2002". Either end may be left out.
    period: str = ""


class Identifier(NamedTuple):
    """A number of the record, or of the thing that it names, in some scheme or agency."""

    scheme: str
    value: str
    cancelled: bool = False


class Brief(NamedTuple):
    """Enough of a record to list it or to quote it. Without an id it is not in the file."""

    heading: str
    kind: str = ""
    uri: str = ""
    number: str = ""
    agency: str = ""
    id: str | None = None
    status: str = ""
    vocabulary: str = ""
    origin: str = ""
    label: Label | None = None
    former: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """What to call it, even if a link gave no more than an identifier."""
        return self.heading or self.uri or self.number


class Link(NamedTuple):
    """A link as one of its ends sees it. `stated` is false if only the other end wrote it."""

    relation: str
    target: Brief
    phrase: str = ""
    stated: bool = True

    @property
    def heading(self) -> str:
        return self.target.name

    @property
    def id(self) -> str | None:
        return self.target.id


Item = Label | Link | Note | Notation | Mapping | Fact | Identifier
_LIST_OF: dict[type, str] = {
    Label: "labels", Link: "links", Note: "notes", Notation: "notations", Mapping: "mappings",
    Fact: "facts", Identifier: "identifiers",
}  # fmt: skip


@dataclass(slots=True)
class Record:
    """An authority record. The first label is its heading."""

    kind: str
    status: str = AUTHORISED
    labels: list[Label] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    notations: list[Notation] = field(default_factory=list)
    mappings: list[Mapping] = field(default_factory=list)
    id: str = ""
    vocabulary: str = ""
    uri: str = ""
    # The source's 001 and 003, and the form it came in: marc21, oszk, skos, table or none.
    number: str = ""
    agency: str = ""
    origin: str = ""
    created: str = ""
    modified: str = ""
    merged_into: str | None = None
    deleted: bool = False
    # The number of the change that last touched it.
    change: int = field(default=0, compare=False)
    facts: list[Fact] = field(default_factory=list)
    # Without the numbers that its mappings imply: `identifiers_of` has those too.
    identifiers: list[Identifier] = field(default_factory=list)
    # What the heading may be used as, if that is not what is usual for its kind: see `uses_of`.
    uses: str = ""
    # The code of the subject system that the record itself names, such as lcsh.
    thesaurus: str = ""
    # When its source says that it was made and last changed.
    source_created: str = ""
    source_modified: str = ""
    # The records of the file that its facts point at. They are loaded with its links.
    targets: dict[Fact, Brief] = field(default_factory=dict, compare=False)
    # The names of the collections that it is in, by their URIs. They come with its links too.
    collections: dict[str, str] = field(default_factory=dict, compare=False)

    @property
    def version(self) -> str:
        """Names this state of the record. The time alone would not tell two quick changes apart."""
        return f"{self.modified}/{self.change}" if self.change else self.modified

    @property
    def heading(self) -> str:
        return self.labels[0].text

    @property
    def variants(self) -> list[str]:
        return [label.text for label in self.labels if label.role == VARIANT]

    @property
    def former(self) -> tuple[str, ...]:
        return tuple(label.text for label in self.labels if label.role == FORMER)

    @property
    def public_notes(self) -> list[Note]:
        return [note for note in self.notes if note.type != "internal"]

    @property
    def public_links(self) -> list[Link]:
        """Candidates are not published, so neither are the links to them."""
        return [link for link in self.links if link.target.status != CANDIDATE]

    def text_of(self, fact: Fact) -> str:
        """A fact's value. One that gives only a URI is called by the heading of that record."""
        is_bare = fact.value == fact.target and fact in self.targets
        return self.targets[fact].heading if is_bare else fact.value

    def brief(self) -> Brief:
        return Brief(
            self.heading, self.kind, self.uri, self.number, self.agency, self.id or None,
            self.status, self.vocabulary, self.origin, self.labels[0], self.former,
        )  # fmt: skip

    def related(self, *relations: str) -> list[Link]:
        return [link for link in self.links if link.relation in relations]

    def items(self) -> list[Item]:
        return [
            *self.labels, *self.links, *self.notes, *self.notations, *self.mappings, *self.facts,
            *self.identifiers,
        ]  # fmt: skip

    def add(self, item: Item) -> None:
        getattr(self, _LIST_OF[type(item)]).append(item)

    def with_items(self, items: Iterable[Item]) -> "Record":
        record = replace(self)
        for name in _LIST_OF.values():
            setattr(record, name, [])
        for item in items:
            record.add(item)
        return record

    def copy(self) -> "Record":
        return self.with_items(self.items())
