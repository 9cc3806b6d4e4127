"""The machine's PostgreSQL on a socket of its own, for the benchmarks and the tests."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import authority


class Server:
    def __init__(self, folder: str) -> None:
        self._folder, self._numbers = folder, count()

    def url(self, database: str, user: str = "postgres", password: str = "") -> str:
        return f"postgresql://{user}:{password}@/{database}?host={self._folder}"

    def sql(self, database: str, *statements: str) -> None:
        import psycopg

        with psycopg.connect(self.url(database), autocommit=True) as connection:
            for statement in statements:
                connection.execute(statement.encode())

    def new_database(self, template: str = "template1") -> str:
        name = f"db{next(self._numbers)}"
        self.sql("postgres", f"CREATE DATABASE {name} TEMPLATE {template}")
        return name

    def for_an_editor(self) -> str:
        """A new database, as a user with no more rights than docs/teams.md gives an editor."""
        name = self.new_database()
        authority.connect(self.url(name)).close()
        grant = f"GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO {name}"
        self.sql(name, f"CREATE USER {name}", grant, "CHECKPOINT")
        return self.url(name, name)


def programs() -> Path | None:
    """The folder of the server's programs. Debian keeps it off the path."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=""
    )
    return Path(found).resolve().parent if found and os.name == "posix" else None


@contextmanager
def running(*settings: str) -> Iterator[Server]:
    home = programs()
    if home is None:
        raise SystemExit("PostgreSQL's initdb is not on the path")
    # The server refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:

        def run(program: str, *arguments: str) -> None:
            command = [str(home / program), "-D", f"{folder}/data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        if user:
            shutil.chown(folder, user)
        run("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        options = " -c ".join((f"-k {folder}", "listen_addresses=", *settings))
        run("pg_ctl", "start", "-l", "log", "-o", options)
        try:
            yield Server(folder)
        finally:
            run("pg_ctl", "stop", "-m", "immediate")
