"""Loading many new records at once."""

from collections.abc import Container, Sequence
from typing import Any

from sqlalchemy import func, select, text
from sqlalchemy.schema import CreateIndex, DropIndex

from authority.store import link_targets, new_links, word_index
from authority.store.columns import Packed
from authority.store.mentions import Mentions
from authority.store.rows import mentions_in
from authority.store.schema import fact, identifier, label, link, metadata, notation, record, word
from authority.store.session import Session

_TABLES = {**metadata.tables, link_targets.statement.name: link_targets.statement}
_LOADED = (record, label, word, notation, fact, identifier)


class BulkLoad:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.first = session.next_record()
        # Building an index afterwards is far quicker, but only an empty SQLite file can spare it.
        self._deferring = self.first == 1 and session.is_sqlite
        self._mentioned = word_index.Mentioned(session)
        link_targets.begin(session)
        self._indexes(DropIndex, (*_LOADED, link))

    def _indexes(self, action: Any, tables: Sequence[Any]) -> None:
        for table in tables if self._deferring else ():
            for index in table.indexes:
                self._session.run(action(index))

    def write(self, tables: dict[str, Packed], mentions: Mentions, without: Container[int]) -> None:
        """The rows of a batch of records, but for the records with some keys."""
        if without:
            kept = {
                name: [r for r in rows.rows() if r[0] not in without]
                for name, rows in tables.items()
            }
            tables = {name: Packed.of(rows) for name, rows in kept.items()}
            mentions = mentions_in(kept.get("fact", ()), kept.get("note", ()))
        for name, packed in tables.items():
            self._session.insert_packed(_TABLES[name], packed)
        self._mentioned.add(mentions)

    def index_records(self) -> None:
        self._mentioned.store()
        self._indexes(CreateIndex, _LOADED)
        self._session.analyse(*_LOADED, link_targets.statement)
        word_index.add_parts(self._session, self.first)

    def resolve(self) -> None:
        if not self._deferring:
            link_targets.resolve(self._session)
            return
        # All that resolving by heading asks of a record. A million records resolve in half the
        # time if their rows need not be fetched.
        columns = "digest, heading, kind, status, vocabulary_id, removed, merged_into"
        self._session.run(text(f"CREATE INDEX record_to_resolve ON record ({columns})"))
        link_targets.resolve(self._session)
        self._session.run(text("DROP INDEX record_to_resolve"))

    def store_links(self) -> None:
        new_links.store(self._session, self.first)
        self._indexes(CreateIndex, (link,))
        self._session.analyse(link)

    def repeated_numbers(self) -> list[tuple[str, int]]:
        counted = (
            select(record.c.number, func.count())
            .where(record.c.id >= self.first, record.c.number != "")
            .group_by(record.c.number, record.c.agency)
            .having(func.count() > 1)
        )
        return [(number, count) for number, count in self._session.rows(counted)]
