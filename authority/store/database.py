"""Opening a file, and transactions on it."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, make_url

from authority.reports import Progress, silent
from authority.store import schema
from authority.store.session import Session, Settings
from thesaurus.errors import StoreError
from thesaurus.text.messages import _

LOCK_WAIT_SECONDS = 15
# Alembic keeps its context in globals.
_MIGRATING = threading.Lock()
_WRITER_LOCK = 0x52454E44
# The lock waits for a restore: to a snapshot from before its TRUNCATE the tables would be empty.
_SNAPSHOT = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; LOCK change IN ACCESS SHARE MODE"


class Database:
    """SQLite by path, or PostgreSQL by URL. Writers take turns; readers go on."""

    def __init__(
        self, location: str | os.PathLike[str], create: bool = True, progress: Progress = silent
    ) -> None:
        self.url = _url(os.fspath(location))
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.name = _shown(self.url)
        self._create, self._progress = create, progress
        self.kept_before_upgrade: str | None = None
        self._engine = _engine(self.url)
        self._ready = False
        self._settings: Settings | None = None
        # A new file is made by its first use, so that a command that fails early leaves none.
        if self.exists or not create:
            self._prepare()

    @property
    def exists(self) -> bool:
        return not self.is_sqlite or os.path.exists(self.name)

    def close(self) -> None:
        self._engine.dispose()

    def _prepare(self) -> None:
        if not self.exists:
            if not self._create:
                raise StoreError(_("There is no authority file at {file}.", file=self.name))
            self._make_folder()
        with self.connection() as connection:
            if not self.is_sqlite:
                _require_unicode(connection, self.name)
            found = revision(connection, self.name)
        if found is None and not self.is_sqlite and not self._create:
            raise StoreError(_("There is no authority file at {file}.", file=self.name))
        if found != schema.REVISION:
            # Alembic costs more to import than all the rest of a look-up.
            from authority.store import migrate

            with _MIGRATING, self.connection() as connection:
                self.kept_before_upgrade = migrate.upgrade(
                    connection, self.name, found, lambda: self.lock(connection), self._progress
                )
        self._ready = True

    def _make_folder(self) -> None:
        try:
            os.makedirs(os.path.dirname(os.path.abspath(self.name)), exist_ok=True)
        except OSError as error:
            raise StoreError(f"{self.name}: {error.strerror}") from error

    @contextmanager
    def connection(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except exc.DBAPIError as error:
            raise StoreError(self._explain(error.orig or error)) from None
        except self._engine.dialect.loaded_dbapi.Error as error:
            raise StoreError(self._explain(error)) from None

    def lock(self, connection: Connection) -> None:
        """Begin the one write transaction. Checks made inside it hold until it commits."""
        if self.is_sqlite:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{LOCK_WAIT_SECONDS}s'")
            # Room for an import's staged links. It cannot be raised once a temporary table is used.
            connection.exec_driver_sql("SET LOCAL temp_buffers = '128MB'")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")

    @contextmanager
    def reading(self, label_language: str = "") -> Iterator[Session]:
        """A session that sees the file as it was when the session began."""
        if not self._ready:
            self._prepare()
        with self.connection() as connection:
            connection.exec_driver_sql("BEGIN" if self.is_sqlite else _SNAPSHOT)
            session = Session(connection, self._settings)
            self._settings, session.label_language = session.settings, label_language
            yield session

    @contextmanager
    def writing(self, commit: bool = True, checking_keys: bool = True) -> Iterator[Session]:
        if not self._ready:
            self._prepare()
        with self.connection() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql(f"PRAGMA foreign_keys = {int(checking_keys)}")
            self.lock(connection)
            yield Session(connection)
            if commit:
                connection.commit()

    def _explain(self, error: BaseException) -> str:
        cause = " ".join(str(error).split())
        for secret in filter(
            None, (self.url.password, *self.url.normalized_query.get("password", ()))
        ):
            cause = cause.replace(secret, "***")
        state = getattr(error, "sqlstate", None) or getattr(error, "sqlite_errorname", "")
        if state.startswith(("SQLITE_BUSY", "SQLITE_LOCKED", "55P03")):
            message = _("{file} is being changed by someone else. Try again in a moment.")
        elif state.startswith(("SQLITE_READONLY", "42501", "25006")):
            message = _("You have no right to do this in {file}. Ask its keeper for access.")
        elif state.startswith(("SQLITE_FULL", "53100")):
            message = _("The disk that holds {file} is full. Nothing was changed.")
        elif state == "SQLITE_NOTADB":
            message = _("{file} is not a Rendszó authority file. It was left untouched.")
        elif not self.is_sqlite and state[:2] in ("", "08", "57"):
            message = _("There is no connection to {file}: {cause}")
        else:
            message = _("{file} cannot be used: {cause}")
        return message.format(file=self.name, cause=cause)


def _require_unicode(connection: Connection, name: str) -> None:
    if (encoding := connection.exec_driver_sql("SHOW server_encoding").scalar()) != "UTF8":
        message = _(
            "{file} is in {encoding}, which cannot hold every name. Make a database with "
            "“createdb -E UTF8 -T template0 NAME”; pg_dump can move records into it."
        )
        raise StoreError(message.format(file=name, encoding=encoding))


def revision(connection: Connection, name: str) -> str | None:
    """The file's schema revision; None if it is empty."""
    if connection.dialect.name == "sqlite":
        listing = "SELECT name FROM sqlite_master"
    else:
        listing = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
    tables = connection.exec_driver_sql(listing).scalars().all()
    if not tables:
        return None
    if schema.VERSION_TABLE not in tables:
        raise StoreError(
            _("{file} is not a Rendszó authority file. It was left untouched.", file=name)
        )
    found = connection.exec_driver_sql(f"SELECT version_num FROM {schema.VERSION_TABLE}").scalar()
    return str(found)


def _url(location: str) -> URL:
    if "://" not in location:
        return URL.create("sqlite", database=os.path.expanduser(location))
    try:
        url = make_url(location)
    except (exc.ArgumentError, ValueError):
        url = None
    if url and url.get_backend_name() in ("postgresql", "postgres") and "@" not in (url.host or ""):
        return url.set(drivername="postgresql+psycopg")
    if url and url.get_backend_name() == "sqlite" and url.database:
        return url
    raise StoreError(_("The database must be a file's path or a postgresql:// address."))


def _shown(url: URL) -> str:
    if url.get_backend_name() == "sqlite":
        return url.database or ""
    plain = url.set(drivername="postgresql").difference_update_query(["password"])
    return plain.render_as_string(hide_password=True)


def _engine(url: URL) -> Engine:
    if url.get_backend_name() != "sqlite":
        try:
            given = {"connect_timeout": 10, "client_encoding": "utf8"}
            return create_engine(url, pool_pre_ping=True, connect_args=given)
        except ImportError:
            raise StoreError(
                _("For PostgreSQL, install Rendszó with its “postgres” extra.")
            ) from None
    options = {"timeout": LOCK_WAIT_SECONDS, "isolation_level": None, "check_same_thread": False}
    engine = create_engine(url, connect_args=options, max_overflow=-1)
    event.listen(engine, "connect", _configure)
    return engine


def _configure(connection: sqlite3.Connection, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute(schema.SQLITE_CACHE)
    connection.execute("PRAGMA temp.cache_size = -16384")
    connection.execute("PRAGMA threads = 2")
