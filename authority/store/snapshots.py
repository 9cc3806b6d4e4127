"""Letting another process read what a session reads."""

from contextlib import ExitStack, suppress
from typing import Any, NamedTuple

from authority.store.database import Database
from authority.store.session import Session
from thesaurus.errors import StoreError


class Snapshot(NamedTuple):
    location: str
    change: tuple[Any, ...] | None

    @classmethod
    def of(cls, session: Session) -> "Snapshot":
        url = session.connection.engine.url
        return cls(url.render_as_string(hide_password=False), session.settings.change)

    def open(self, stack: ExitStack) -> Session | None:
        """None if the file has changed since, or lets no one else in."""
        with suppress(StoreError):
            database = Database(self.location, create=False)
            stack.callback(database.close)
            session = stack.enter_context(database.reading())
            if session.is_sqlite:
                # The system's cache holds the pages once for all the processes.
                session.connection.exec_driver_sql("PRAGMA cache_size = -8192")
            if session.settings.change == self.change:
                return session
        return None
