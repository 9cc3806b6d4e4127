"""SQLite as room for what would not fit in memory. Nothing in it needs to outlive a crash."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from thesaurus.errors import StoreError
from thesaurus.text.messages import _


def scratch_database(path: str) -> sqlite3.Connection:
    """With no path, the file is gone once it is closed."""
    connection = sqlite3.connect(path)
    connection.executescript(
        "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -8192"
    )
    return connection


@contextmanager
def needing_room() -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        message = _("A temporary file cannot be written: {cause}. Nothing was changed.")
        raise StoreError(message.format(cause=error)) from error
