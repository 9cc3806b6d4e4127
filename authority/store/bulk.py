"""Loading many new records at once."""

from collections.abc import Container, Sequence
from contextlib import suppress
from typing import Any

from sqlalchemy import exc, func, select, text
from sqlalchemy.schema import CreateIndex, DropIndex

from authority.store import link_targets, new_links, word_index
from authority.store.columns import Packed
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
        link_targets.begin(session)
        self._indexes(DropIndex, (*_LOADED, link))
        self._check_keys(False)

    def _check_keys(self, checking: bool) -> None:
        """An empty file's first rows refer only to each other, and checking them one by one takes
        PostgreSQL a quarter of the import. A role that may not switch that off just waits."""
        if self.first == 1 and not self._session.is_sqlite:
            role = "origin" if checking else "replica"
            with suppress(exc.ProgrammingError), self._session.savepoint():
                self._session.run(text(f"SET LOCAL session_replication_role = {role}"))

    def _indexes(self, action: Any, tables: Sequence[Any]) -> None:
        for table in tables if self._deferring else ():
            for index in table.indexes:
                self._session.run(action(index))

    def write(self, tables: dict[str, Packed], without: Container[int]) -> None:
        """The rows of a batch of records, but for the records with some keys."""
        for name, packed in tables.items():
            if without:
                kept = [row for row in packed.rows() if row[0] not in without]
                self._session.insert(_TABLES[name], kept)
            else:
                self._session.insert_packed(_TABLES[name], packed)

    def index_records(self) -> None:
        self._indexes(CreateIndex, _LOADED)
        self._session.analyse(*_LOADED)
        word_index.add_records(self._session, self.first)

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
        self._check_keys(True)

    def repeated_numbers(self) -> list[tuple[str, int]]:
        counted = (
            select(record.c.number, func.count())
            .where(record.c.id >= self.first, record.c.number != "")
            .group_by(record.c.number, record.c.agency)
            .having(func.count() > 1)
        )
        return [(number, count) for number, count in self._session.rows(counted)]
