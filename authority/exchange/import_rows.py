"""Source text to rows. It needs no database, so helper processes can do it."""

from collections.abc import Sequence
from typing import NamedTuple

from authority.formats.importer import Interpreter, Read
from authority.store.columns import Packed
from authority.store.mentions import Mentions
from authority.store.rows import Batch, mentions_in
from thesaurus.errors import InputError
from thesaurus.filing import filing_key
from thesaurus.records import Brief, Record
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary


class Prepared(NamedTuple):
    records: int
    tables: dict[str, Packed]
    mentions: Mentions
    rejected: list[tuple[str, str]]
    # By row: warnings that hold if the record is new, and who each record says it is.
    warnings: dict[int, tuple[str, str]]
    identities: dict[int, tuple[Brief, str]]
    mentioned: set[int]
    # Records that only tell of a deletion. They have no rows.
    deletions: dict[int, tuple[Brief, str]]


class Preparer(NamedTuple):
    interpreter: Interpreter
    vocabulary: Vocabulary
    vocabulary_key: int
    change: int
    is_update: bool

    def prepare(self, numbered: tuple[int, Sequence[Read]]) -> Prepared:
        first, reads = numbered
        batch = Batch(self.vocabulary_key, self.change, filing_key(self.vocabulary))
        prepared = Prepared(0, {}, ({}, {}), [], {}, {}, set(), {})
        language = self.vocabulary.language
        for key, (text, where) in enumerate(reads, first):
            try:
                record = self.interpreter.read(text)
            except InputError as error:
                prepared.rejected.append((where, error.cause))
                continue
            if not record.heading:
                message = _("The record that this deletes is not in the file.")
                prepared.deletions[key] = identity_of(record), text
                prepared.warnings[key] = where, message
                continue
            if self.interpreter.is_only_mentioned(record):
                prepared.mentioned.add(key)
                message = _("“{heading}” has no entry, so one is created.", heading=record.heading)
                prepared.warnings[key] = where, message
            elif record.labels[0].language != language and (doubt := _doubt(record, language)):
                prepared.warnings[key] = where, doubt
            if self.is_update:
                prepared.identities[key] = identity_of(record), text
            record.kind = record.kind or "topic"
            batch.add_new(key, record, text)
        mentions = mentions_in(batch.facts, batch.notes)
        return prepared._replace(
            records=len(batch.records), tables=batch.packed(), mentions=mentions
        )


def identity_of(record: Record) -> Brief:
    return Brief(record.heading, record.kind, record.uri, record.number, record.agency, record.id)


def _doubt(record: Record, language: str) -> str:
    tag = language_tag(record.labels[0].language)
    if record.heading == record.uri:
        return _("The concept has no label; its URI stands as its heading.")
    if tag and language and tag != language:
        return _(
            "The concept has no label in {tag}; its heading is “{heading}”.",
            tag=language,
            heading=record.heading,
        )
    return ""
