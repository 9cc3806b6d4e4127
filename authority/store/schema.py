"""The tables. Only a migration may create or change them; a test keeps the two in step."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    text,
)

REVISION = "0002"
VERSION_TABLE = "rendszo_version"
SQLITE_CACHE = "PRAGMA cache_size = -32768"

metadata = MetaData()
# Range scans need the same bytewise order on both databases.
Key = Text().with_variant(Text(collation="C"), "postgresql")


def _texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def _added(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False, server_default="") for name in names]


def _refers(name: str, table: str, **options: Any) -> Column[int]:
    options.setdefault("nullable", False)
    return Column(name, Integer, ForeignKey(f"{table}.id"), **options)


def _id() -> Column[int]:
    return Column("id", Integer, primary_key=True, autoincrement=False)


def _of_record(name: str, *columns: Column[Any] | Index) -> Table:
    position: Column[int] = Column("position", Integer, primary_key=True, autoincrement=False)
    owner = _refers("record_id", "record", primary_key=True)
    return Table(name, metadata, owner, position, *columns, sqlite_with_rowid=False)


def _where(condition: str) -> dict[str, Any]:
    """The migration makes it partial on PostgreSQL too; saying so here would load that dialect."""
    return {"sqlite_where": text(condition)}


setting = Table("setting", metadata, Column("name", Text, primary_key=True), *_texts("value"))

change = Table(
    "change",
    metadata,
    _id(),
    *_texts("time", "editor", "action", "subject"),
    _refers("undoes", "change", nullable=True),
    Column("undone", Boolean, nullable=False),
)

vocabulary = Table(
    "vocabulary",
    metadata,
    _id(),
    Column("name", Text, nullable=False, unique=True),
    *_texts("language", "base_uri", "agency", "dialect", "filing", "brackets", "details"),
    Column("removed", Boolean, nullable=False),
)

relation = Table(
    "relation",
    metadata,
    Column("code", Text, primary_key=True),
    *_texts("inverse", "family"),
    Column("forward", Boolean, nullable=False),
    *_texts("symbol", "hungarian", "english", "oszk", "uri"),
    Column("built_in", Boolean, nullable=False),
    Column("position", Integer, nullable=False),
)

# Rows are never deleted: `removed` is "deleted", or "undone" once their creation was undone.
DELETED, UNDONE = "deleted", "undone"
record = Table(
    "record",
    metadata,
    _id(),
    _refers("vocabulary_id", "vocabulary"),
    *_texts("kind", "status", "heading"),
    Column("digest", BigInteger, nullable=False),
    Column("filing", LargeBinary, nullable=False),
    *_texts("uri", "number", "agency", "origin", "removed"),
    _refers("merged_into", "record", nullable=True),
    _refers("created_by", "change"),
    _refers("changed_by", "change"),
    *_added("uses", "thesaurus", "source_created", "source_modified"),
    Index("record_by_digest", "digest"),
    Index("record_by_filing", "filing", "id"),
    Index("record_by_uri", "uri"),
    Index("record_by_number", "number"),
    Index("record_by_vocabulary", "vocabulary_id", "removed", "status", "kind"),
)

label = _of_record(
    "label",
    *_texts("text", "role", "language", "parts", "coding"),
    Column("non_filing", Integer, nullable=False),
    Column("key", Key, nullable=False),
    Index("label_by_key", "key"),
)

# Only an index of the labels, and the largest table: a foreign key would double its cost.
word = Table(
    "word",
    metadata,
    Column("record_id", Integer, nullable=False),
    Column("word", Key, nullable=False),
    Index("word_by_word", "word", "record_id"),
)

# The words that have three letters in them, and the records whose facts or notes have a word.
# Both are lists parted by spaces: see `word_index`.
word_part = Table(
    "word_part",
    metadata,
    Column("part", Key, nullable=False),
    *_texts("words"),
    Index("word_part_by_part", "part"),
)
mention = Table(
    "mention",
    metadata,
    Column("word", Key, nullable=False),
    Column("in_notes", Boolean, nullable=False),
    *_texts("records"),
    Index("mention_by_word", "word", "in_notes"),
)

note = _of_record("note", *_texts("type", "text", "language", "parts"))

notation = _of_record(
    "notation",
    Column("value", Key, nullable=False),
    *_texts("scheme"),
    Index("notation_by_value", "value"),
)

mapping = _of_record(
    "mapping", *_texts("uri", "match"), Column("thing", Boolean, nullable=False), *_added("label")
)

# `digest` is that of the value, if the fact is of a type that may point at a record.
fact = _of_record(
    "fact",
    *_texts("type", "value", "target", "period"),
    Column("digest", BigInteger),
    Index("fact_by_digest", "digest", **_where("digest IS NOT NULL")),
)

# An `implied` number only repeats the record's URI or an exact mapping. `key` is for finding it.
identifier = _of_record(
    "identifier",
    *_texts("scheme", "value"),
    Column("cancelled", Boolean, nullable=False),
    Column("implied", Boolean, nullable=False),
    Column("key", Key, nullable=False),
    Index("identifier_by_key", "key"),
)

# A link between two records is stored once, in its relation's forward direction; `stated` is
# 1 if the source wrote it, 2 if the target did, 3 for both. Without a target it keeps the text.
link = Table(
    "link",
    metadata,
    _refers("source_id", "record"),
    Column("relation", Text, ForeignKey("relation.code"), nullable=False),
    _refers("target_id", "record", nullable=True),
    *_texts("phrase"),
    Column("stated", Integer, nullable=False),
    *_texts("heading", "kind", "uri", "number", "agency"),
    Column("digest", BigInteger),
    Column("key", Key),
    # With the target too, so that one of a record's thousands of links is found at once.
    Index("link_by_source", "source_id", "target_id"),
    Index("link_by_target", "target_id"),
    Index("link_by_digest", "digest", **_where("digest IS NOT NULL")),
    Index("link_by_key", "key", **_where("key IS NOT NULL")),
)

# The MARC record, triples or row that a record was imported from. If `change_id` equals the
# record's `changed_by`, the record has not been edited since, and an export writes `data` as it is.
source = Table(
    "source",
    metadata,
    _refers("record_id", "record", primary_key=True, autoincrement=False),
    _refers("change_id", "change", nullable=True),
    Column("data", LargeBinary, nullable=False),
)

# A field or triple that was edited or moved here, and the one of the source that it stands for.
form = _of_record(
    "form",
    *_texts("origin"),
    Column("data", LargeBinary, nullable=False),
    Column("replaces", LargeBinary, nullable=False),
)

# Triples about things other than records (schemes, collections, ontologies), as they were read.
passenger = Table(
    "passenger",
    metadata,
    _refers("vocabulary_id", "vocabulary", primary_key=True),
    Column("subject", Text, primary_key=True),
    *_texts("triples"),
)

# Collections, as the passengers state them. `labels` is JSON, by language. A member is a record or
# another collection.
collection = Table(
    "collection",
    metadata,
    _id(),
    _refers("vocabulary_id", "vocabulary"),
    *_texts("uri", "type", "name", "labels"),
    _refers("above", "record", nullable=True),
)
member = Table(
    "member",
    metadata,
    _refers("collection_id", "collection", primary_key=True),
    Column("position", Integer, primary_key=True, autoincrement=False),
    _refers("record_id", "record", nullable=True),
    _refers("part_id", "collection", nullable=True),
    Index("member_by_record", "record_id"),
    Index("member_by_part", "part_id"),
)

# Two records that were judged to be no duplicates, or no equivalents.
judgement = Table(
    "judgement",
    metadata,
    Column("question", Text, primary_key=True),
    _refers("record_id", "record", primary_key=True),
    _refers("other_id", "record", primary_key=True),
)

# The published records that a restore took away. Harvesters must learn of it.
vanished = Table("vanished", metadata, _id(), *_texts("record", "vocabulary", "time"))

# What each change replaced, as JSON. New records need no entry: `created_by` names them.
journal = Table(
    "journal",
    metadata,
    _refers("change_id", "change", primary_key=True),
    Column("position", Integer, primary_key=True, autoincrement=False),
    *_texts("topic"),
    _refers("record_id", "record", nullable=True),
    _refers("other_id", "record", nullable=True),
    *_texts("before", "after"),
    Index("journal_by_record", "record_id"),
    Index("journal_by_other", "other_id"),
)

conflict = Table(
    "conflict",
    metadata,
    _id(),
    _refers("change_id", "change"),
    _refers("record_id", "record"),
    *_texts("field", "ours", "theirs"),
    _refers("settled_by", "change", nullable=True),
)
