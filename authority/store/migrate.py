"""Making and upgrading the schema, through Alembic alone."""

import os
import re
import secrets
import sqlite3
from collections.abc import Callable
from contextlib import closing
from datetime import datetime
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection, MetaData, create_engine, insert, select, update

from authority.batches import BATCH
from authority.reports import Progress
from authority.store import schema
from authority.store.session import FIRST_FREE_ID, Session
from thesaurus.errors import StoreError
from thesaurus.relations import BUILT_IN, FORMER_NAMES
from thesaurus.text.messages import _

_PACKAGED = Path(__file__).parents[1] / "migrations"
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "migrations"


def configuration(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    return config


def upgrade(
    connection: Connection,
    name: str,
    found: str | None,
    lock: Callable[[], None],
    progress: Progress,
) -> str | None:
    """`name` is the file's path or address, and `found` its revision; None if it is empty.

    Returns where the file is kept as it was, if there was one to upgrade.
    """
    known = {s.revision for s in ScriptDirectory.from_config(configuration()).walk_revisions()}
    if found is not None and found not in known:
        raise StoreError(
            _(
                "{file} was written by a newer Rendszó. It was left untouched; upgrade to open it.",
                file=name,
            )
        )
    is_sqlite = connection.dialect.name == "sqlite"
    if is_sqlite:
        connection.exec_driver_sql("PRAGMA page_size = 16384")
        # Else the cache would hold as many of these pages as it was to hold of smaller ones.
        connection.exec_driver_sql(schema.SQLITE_CACHE)
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
    lock()
    # Another process may have done it while this one waited for the lock.
    found = MigrationContext.configure(
        connection, opts={"version_table": schema.VERSION_TABLE}
    ).get_current_revision()
    if found == schema.REVISION:
        return None
    kept = found and _keep(connection, name, found, progress)
    command.upgrade(configuration(connection), "head")
    _seed(connection)
    if found == "0001":
        from authority.store import storage, upgrade_0002

        session = Session(connection)
        upgrade_0002.reread(session, progress)
        storage.keep_filing_current(session)
    connection.commit()
    return kept


def _keep(connection: Connection, name: str, revision: str, progress: Progress) -> str:
    """Back up a file in its old format: beside it, or for a server in the user's data folder."""
    from authority.formats.output import stand_in

    progress(_("Backing up"), 0, 0)
    path, url = f"{name}.before-{schema.REVISION}", connection.engine.url
    if connection.dialect.name != "sqlite":
        from platformdirs import user_data_path

        # Only the owner can upgrade, and nobody else is to get a copy of it all by trying.
        connection.exec_driver_sql(f"ALTER TABLE {schema.VERSION_TABLE} RESET (fillfactor)")
        own = re.sub(r"\W+", "-", f"{url.database} {url.host or ''} {datetime.now():%Y%m%d %H%M%S}")
        folder = user_data_path("rendszo", appauthor=False, ensure_exists=True)
        path = str(folder / f"{own}.before-{schema.REVISION}")
    with stand_in(path) as partial:
        if connection.dialect.name == "sqlite":
            copy_file(name, partial)
        else:
            _copy_server(connection, partial, revision)
    return path


def _copy_server(connection: Connection, path: str, revision: str) -> None:
    engine, tables = create_engine(URL.create("sqlite", database=path)), MetaData()
    try:
        with engine.begin() as copy:
            command.upgrade(configuration(copy), revision)
            tables.reflect(copy, only=lambda name, _tables: name != schema.VERSION_TABLE)
            for table in tables.sorted_tables:
                rows = connection.execute(select(table).execution_options(yield_per=BATCH))
                for batch in rows.mappings().partitions():
                    copy.execute(insert(table), list(map(dict, batch)))
    finally:
        engine.dispose()


def copy_file(name: str, copy: str) -> None:
    """A consistent copy, even of a file in use."""
    path = Path(name).absolute()
    # Reading in WAL mode makes files beside it. Where that cannot be, nobody is writing either.
    is_at_rest = not os.access(path.parent, os.W_OK) and not os.path.exists(f"{name}-wal")
    source = f"{path.as_uri()}?immutable=1" if is_at_rest else name
    with (
        closing(sqlite3.connect(source, uri=is_at_rest)) as old,
        closing(sqlite3.connect(copy)) as new,
    ):
        old.backup(new)


def _seed(connection: Connection) -> None:
    held = set(connection.scalars(select(schema.relation.c.code)))
    for position, relation in enumerate(BUILT_IN):
        if relation.code not in held:
            connection.execute(insert(schema.relation), relation._asdict() | {"position": position})
        elif relation.code in FORMER_NAMES.values():
            row = update(schema.relation).where(schema.relation.c.code == relation.code)
            connection.execute(row.values(hungarian=relation.hungarian))
    if connection.scalar(select(schema.setting.c.name).limit(1)) is None:
        # Each file has its own prefix, so that two libraries' ids are never taken for the same.
        prefix = "".join(secrets.choice("bcdfghjkmnprstvz") for _letter in range(4))
        values = {"id-prefix": prefix, "filing": "", FIRST_FREE_ID: "1"}
        rows = [{"name": name, "value": value} for name, value in values.items()]
        connection.execute(insert(schema.setting), rows)
