"""One transaction, with the file's small tables at hand."""

import json
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import asdict
from functools import cached_property
from typing import Any, NamedTuple

from sqlalchemy import (
    BigInteger,
    Boolean,
    Connection,
    Delete,
    Executable,
    Integer,
    LargeBinary,
    Select,
    Table,
    Text,
    delete,
    func,
    insert,
    select,
    update,
)

from authority.store import prepared, schema
from authority.store.columns import Packed
from thesaurus.errors import NotFoundError
from thesaurus.relations import Relation, Relations
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

_COLUMNS = ("name", "language", "base_uri", "agency", "dialect", "filing", "brackets")
FIRST_FREE_ID = "first-free-id"
_LATEST_CHANGE = "SELECT id, time FROM change ORDER BY id DESC LIMIT 1"
_LARGEST_ID = 2**31 - 1
_POSTGRES_TYPES: dict[type, str] = {
    Text: "text", Integer: "int4", BigInteger: "int8", Boolean: "bool", LargeBinary: "bytea",
}  # fmt: skip


class Settings(NamedTuple):
    # The latest change's number and time: while they stay the same, so does the whole file.
    change: tuple[Any, ...] | None
    values: dict[str, str]
    relations: Relations
    # Also the vocabularies whose creation was undone: their deleted records still name them.
    vocabularies: dict[int, Vocabulary]
    live: dict[str, int]


class Session:
    def __init__(self, connection: Connection, cached: Settings | None = None) -> None:
        self.connection = connection
        self.is_sqlite = connection.dialect.name == "sqlite"
        latest = next(map(tuple, connection.exec_driver_sql(_LATEST_CHANGE).all()), None)
        self.settings = (
            cached if cached and latest and cached.change == latest else self._settings(latest)
        )
        # For display only: headings are loaded in this language, where the records have it.
        self.label_language = ""
        self.prefix = self.settings.values["id-prefix"]

    def _settings(self, latest: tuple[Any, ...] | None) -> Settings:
        table = schema.relation
        relations = self.rows(select(table).order_by(table.c.built_in.desc(), table.c.position))
        vocabularies = self.rows(select(schema.vocabulary).order_by(schema.vocabulary.c.id))
        return Settings(
            latest,
            dict(self.rows(select(schema.setting))),
            Relations(Relation(*row[:-1]) for row in relations),
            {row.id: Vocabulary(*row[1:8], **json.loads(row.details)) for row in vocabularies},
            {row.name: row.id for row in vocabularies if not row.removed},
        )

    def rows(self, statement: Executable, **values: Any) -> Sequence[Any]:
        return self.connection.execute(statement, values).all()

    def often(self, statement: Select[Any], **values: Any) -> Sequence[Any]:
        """`rows`, for a statement that is kept and used again."""
        if not self.is_sqlite:
            return self.rows(statement, **values)
        return prepared.run(self._driver, statement, values).fetchall()

    def delete_often(self, statement: Delete, **values: Any) -> int:
        if not self.is_sqlite:
            return self.run(statement, **values)
        return prepared.run(self._driver, statement, values).rowcount

    @cached_property
    def _driver(self) -> Any:
        return self.connection.connection.driver_connection

    def column(self, statement: Executable, **values: Any) -> list[Any]:
        return [row[0] for row in self.rows(statement, **values)]

    def run(self, statement: Executable, **values: Any) -> int:
        return self.connection.execute(statement, values).rowcount

    def insert(self, table: Table, rows: Sequence[Sequence[Any]]) -> None:
        """Whole rows in column order, at the driver's own speed."""
        if len(rows) == 1:
            marks = ",".join(["?" if self.is_sqlite else "%s"] * len(rows[0]))
            self._driver.execute(f'INSERT INTO "{table.name}" VALUES ({marks})', rows[0])
        else:
            self.insert_packed(table, Packed.of(rows))

    def insert_packed(self, table: Table, packed: Packed) -> None:
        if self.is_sqlite:
            for statement, values in packed.sqlite_inserts(table.name):
                self.connection.exec_driver_sql(statement, values)
        elif packed.values:
            statement = f'COPY "{table.name}" FROM STDIN (FORMAT BINARY)'
            with self._driver.cursor() as cursor, cursor.copy(statement) as copy:
                copy.set_types([_POSTGRES_TYPES[type(column.type)] for column in table.c])
                for row in packed.rows():
                    copy.write_row(row)

    def savepoint(self) -> AbstractContextManager[object]:
        return self.connection.begin_nested()

    def next_id(self, table: Table) -> int:
        return (self.connection.scalar(select(func.max(table.c.id))) or 0) + 1

    def next_record(self) -> int:
        return max(self.next_id(schema.record), int(self.settings.values[FIRST_FREE_ID]))

    def analyse(self, *tables: Table) -> None:
        """PostgreSQL plans badly on tables that have just been filled. A small sample will do.

        It skips the tables of another owner, and without figures it would scan a whole second
        index for each row, and compile what is run once: both are ruled out.
        """
        if not self.is_sqlite:
            for setting in (
                "default_statistics_target = 20",
                "enable_bitmapscan = off",
                "jit = off",
            ):
                self.connection.exec_driver_sql(f"SET LOCAL {setting}")
            self.connection.exec_driver_sql("ANALYZE " + ", ".join(f'"{t.name}"' for t in tables))

    def public(self, key: int) -> str:
        return f"{self.prefix}{key}"

    def key(self, id: str) -> int:
        """The row of a record's id; 0, which no row has, for any other text."""
        digits = id[len(self.prefix) :] if id.startswith(self.prefix) else ""
        ours = digits.isascii() and digits.isdigit() and digits[0] != "0" and len(digits) < 11
        return int(digits) if ours and int(digits) <= _LARGEST_ID else 0

    def key_of_uri(self, uri: str) -> int:
        """The row of a URI that was minted here, under this or an earlier base."""
        _base, prefix, digits = uri.rpartition(self.prefix)
        return self.key(prefix + digits)

    @property
    def relations(self) -> Relations:
        return self.settings.relations

    @property
    def vocabularies(self) -> dict[str, Vocabulary]:
        return {name: self.settings.vocabularies[key] for name, key in self.settings.live.items()}

    @property
    def all_vocabularies(self) -> dict[str, Vocabulary]:
        return {vocabulary.name: vocabulary for vocabulary in self.settings.vocabularies.values()}

    def vocabulary_key(self, name: str, or_removed: bool = False) -> int:
        for key, held in self.settings.vocabularies.items() if or_removed else ():
            if held.name == name:
                return key
        if name not in self.settings.live:
            known = ", ".join(self.settings.live) or "–"
            raise NotFoundError(
                _("There is no vocabulary “{name}”. The file has: {known}.", name=name, known=known)
            )
        return self.settings.live[name]

    def vocabulary(self, name: str) -> Vocabulary:
        return self.settings.vocabularies[self.vocabulary_key(name)]

    def put_vocabulary(self, vocabulary: Vocabulary, removed: bool = False) -> None:
        details = asdict(vocabulary)
        row = {name: details.pop(name) for name in _COLUMNS}
        row |= {"details": json.dumps(details), "removed": removed}
        table = schema.vocabulary
        if not self.run(update(table).where(table.c.name == vocabulary.name).values(row)):
            self.run(insert(table).values(id=self.next_id(table), **row))
        self.settings = self._settings(self.settings.change)

    def put_relation(self, relation: Relation) -> None:
        position = max(self.column(select(schema.relation.c.position))) + 1
        self.insert(schema.relation, [(*relation, position)])
        self.settings = self._settings(self.settings.change)

    def remove_relation(self, code: str) -> None:
        self.run(delete(schema.relation).where(schema.relation.c.code == code))
        self.settings = self._settings(self.settings.change)

    def put_setting(self, name: str, value: str | None) -> None:
        self.run(delete(schema.setting).where(schema.setting.c.name == name))
        if value is not None:
            self.insert(schema.setting, [(name, value)])
            self.settings.values[name] = value

    def named_settings(self, prefix: str) -> dict[str, str]:
        """Read anew each time, since setting one is no change of the file's history."""
        rows = sorted(self.rows(select(schema.setting)))
        return {name.removeprefix(prefix): value for name, value in rows if name.startswith(prefix)}
