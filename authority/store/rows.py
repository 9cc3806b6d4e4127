"""Records as table rows. Nothing here touches the database, so it can run in any process."""

import json
from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import NamedTuple
from zlib import crc32

from authority.store.columns import Packed, Row
from authority.store.mentions import Mentions, mentions_of
from thesaurus import identifiers
from thesaurus.facts import FACT_TYPES
from thesaurus.filing import filing_text
from thesaurus.records import FORMER, Brief, Link, Part, Record
from thesaurus.text.folding import fold

# Longer search keys would not fit a PostgreSQL index.
KEY_LENGTH = 250
SOURCE, TARGET, BOTH = 1, 2, 3
_POINTING = {name for name, type in FACT_TYPES.items() if type.kinds}
as_json = json.JSONEncoder(ensure_ascii=False).encode


def digest(heading: str) -> int:
    """A short index key for an exact heading; the text itself is always compared too."""
    return crc32(heading.encode("utf-8", "replace"))


def search_key(text: str) -> str:
    return fold(text)[:KEY_LENGTH]


def pack_parts(parts: tuple[Part, ...]) -> str:
    return as_json(parts) if parts else ""


def unpack_parts(text: str) -> tuple[Part, ...]:
    return tuple(Part(*part) for part in json.loads(text)) if text else ()


class LinkRow(NamedTuple):
    source: int
    relation: str
    target: int | None
    phrase: str = ""
    stated: int = BOTH
    heading: str = ""
    kind: str = ""
    uri: str = ""
    number: str = ""
    agency: str = ""

    @property
    def wanted(self) -> Brief:
        """What a link without a target says of it."""
        return Brief(self.heading, self.kind, self.uri, self.number, self.agency)

    @classmethod
    def waiting(cls, source: int, link: Link) -> "LinkRow":
        """A link that has yet to find its target."""
        return cls(source, link.relation, None, link.phrase, SOURCE, *link.target[:5])


class Contents:
    """The rows that hang on some records."""

    def __init__(self) -> None:
        self.labels: list[Row] = []
        self.words: list[Row] = []
        self.notes: list[Row] = []
        self.notations: list[Row] = []
        self.mappings: list[Row] = []
        self.facts: list[Row] = []
        self.identifiers: list[Row] = []

    def tables(self) -> dict[str, list[Row]]:
        return {
            "label": self.labels,
            "word": self.words,
            "note": self.notes,
            "notation": self.notations,
            "mapping": self.mappings,
            "fact": self.facts,
            "identifier": self.identifiers,
        }

    def add(self, key: int, record: Record) -> None:
        keys = []
        for at, (text, role, language, parts, coding, skip) in enumerate(record.labels):
            folded = fold(text)[:KEY_LENGTH]
            self.labels.append(
                (key, at, text, role, language, pack_parts(parts), coding, skip, folded)
            )
            if role != FORMER:
                keys.append(folded)
        self.words += [(key, word) for word in set(" ".join(keys).split())]
        for at, (type, text, language, parts) in enumerate(record.notes):
            self.notes.append((key, at, type, text, language, pack_parts(parts)))
        for at, notation in enumerate(record.notations):
            self.notations.append((key, at, *notation))
        for at, mapping in enumerate(record.mappings):
            self.mappings.append((key, at, *mapping, mapping.label))
        for at, fact in enumerate(record.facts):
            self.facts.append(
                (key, at, *fact, digest(fact.value) if fact.type in _POINTING else None)
            )
        implied = identifiers.findable(record) if record.uri or record.mappings else ()
        for at, number in enumerate((*record.identifiers, *implied)):
            found_by = identifiers.comparable(number)[1][:KEY_LENGTH]
            self.identifiers.append((key, at, *number, at >= len(record.identifiers), found_by))


def record_row(key: int, new: Record, vocabulary: int, filing_key: bytes, change: int) -> Row:
    heading = new.labels[0].text
    return (
        key, vocabulary, new.kind, new.status, heading, digest(heading), filing_key,
        new.uri, new.number, new.agency, new.origin, "", None, change, change,
        new.uses, new.thesaurus, new.source_created, new.source_modified,
    )  # fmt: skip


class Batch(Contents):
    """All the rows of some new records. Each row starts with its record's key."""

    def __init__(self, vocabulary: int, change: int, sort_key: Callable[[str], bytes]) -> None:
        super().__init__()
        self._vocabulary, self._change, self._sort_key = vocabulary, change, sort_key
        self.records: list[Row] = []
        self.sources: list[Row] = []
        self.statements: list[Row] = []

    def add_new(self, key: int, new: Record, read: str) -> None:
        within = self._vocabulary
        filed = self._sort_key(filing_text(new.labels[0], new.kind))
        self.records.append(record_row(key, new, within, filed, self._change))
        self.sources.append((key, self._change, read.encode()))
        self.add(key, new)
        for relation, target, phrase, _stated in new.links:
            heading, kind, uri, number, agency = target[:5]
            self.statements.append(
                (key, within, relation, None, phrase, heading, kind, uri, number, agency,
                 digest(heading))
            )  # fmt: skip

    def packed(self) -> dict[str, Packed]:
        """By table, those that others refer to first."""
        tables = {"record": self.records, "source": self.sources, "statement": self.statements}
        return {name: Packed.of(rows) for name, rows in (tables | self.tables()).items() if rows}


def mentions_in(facts: Iterable[Row], notes: Iterable[Row]) -> Mentions:
    key_and_text = itemgetter(0, 3)
    return mentions_of(map(key_and_text, facts), map(key_and_text, notes))


def words_of(texts: Iterable[str]) -> set[str]:
    return {word for text in texts for word in search_key(text).split()}
