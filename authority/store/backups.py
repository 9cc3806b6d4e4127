"""Backups. A backup is an SQLite authority file, whichever database it was taken from."""

import os
import sqlite3
import tempfile
from contextlib import closing

from sqlalchemy import delete, null, select, update

from authority.batches import BATCH
from authority.reports import Progress
from authority.store import harvesting, schema
from authority.store.database import Database
from authority.store.migrate import copy_file
from authority.store.session import FIRST_FREE_ID
from thesaurus.errors import RefusedError, StoreError
from thesaurus.text.messages import _


def back_up(database: Database, path: str) -> None:
    """To a file that does not exist yet."""
    try:
        if database.is_sqlite:
            with database.reading():
                copy_file(database.name, path)
        else:
            with closing(Database(path)) as copy:
                _overwrite(copy, database)
    except sqlite3.Error as error:
        raise OSError(str(error)) from error


def restore(database: Database, path: str, replace: bool, progress: Progress) -> None:
    if not os.path.isfile(path) or not os.path.getsize(path):
        raise StoreError(_("There is no authority file at {file}.", file=path))
    with tempfile.TemporaryDirectory() as folder:
        # An older backup is upgraded as it is opened, and that must not happen to the only copy.
        scratch = os.path.join(folder, os.path.basename(path))
        try:
            copy_file(path, scratch)
        except sqlite3.Error as error:
            raise StoreError(_("{file} cannot be used: {cause}", file=path, cause=error)) from error
        with closing(Database(scratch, False, progress)) as backup:
            with database.reading() as session:
                in_use = session.settings.change is not None
            if in_use and not replace:
                raise RefusedError(
                    _("{file} is not empty. Add --replace to overwrite it.", file=database.name)
                )
            if in_use and database.is_sqlite:
                copy_file(database.name, database.name + ".before-restore")
            _overwrite(database, backup, in_use)


def _overwrite(target: Database, source: Database, was_published: bool = False) -> None:
    tables = schema.metadata.sorted_tables
    with source.reading() as old, target.writing(checking_keys=False) as new:
        first_free = new.next_record() if new.prefix == old.prefix else 0
        published = harvesting.published(new) if was_published else {}
        if new.is_sqlite:
            for table in reversed(tables):
                new.run(delete(table))
        else:
            # Readers take this table first, so taking it first too rules out a deadlock.
            new.connection.exec_driver_sql("LOCK change")
            new.connection.exec_driver_sql("TRUNCATE " + ", ".join(f'"{t.name}"' for t in tables))
        for table in tables:
            # A record may be merged into a later one, so that column is filled in afterwards.
            columns = (null() if column.name == "merged_into" else column for column in table.c)
            rows = select(*columns).order_by(*table.primary_key).execution_options(yield_per=BATCH)
            for batch in old.connection.execute(rows).partitions():
                new.insert(table, list(map(tuple, batch)))
        record = schema.record
        for key, heir in old.rows(
            select(record.c.id, record.c.merged_into).where(record.c.merged_into > 0)
        ):
            new.run(update(record).where(record.c.id == key).values(merged_into=heir))
        # Ids that were given out after the backup are not given out again.
        new.put_setting(FIRST_FREE_ID, str(max(first_free, old.next_record())))
        if was_published:
            harvesting.restored(new, published, old)
        new.analyse(*tables)
