import shutil
import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

import authority
from authority.store import migrate, schema
from authority.store.database import Database
from tests.helpers import OSZK
from thesaurus import StoreError


def sql(path, *statements):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return [connection.execute(statement).fetchall() for statement in statements][-1]


def test_the_migrations_match_the_models(oszk, location):
    database = Database(location)
    with database.connection() as connection:
        context = MigrationContext.configure(
            connection, opts={"version_table": schema.VERSION_TABLE}
        )
        assert compare_metadata(context, schema.metadata) == []
    database.close()
    assert (
        ScriptDirectory.from_config(migrate.configuration()).get_current_head() == schema.REVISION
    )


def test_the_file_is_plain_sql_in_wal_mode(other):
    other.import_files(OSZK)
    assert sql(other.name, "PRAGMA journal_mode") == [("wal",)]
    assert sql(other.name, "PRAGMA foreign_key_check") == []
    query = """SELECT a.heading FROM link JOIN record a ON a.id = source_id
               JOIN record b ON b.id = target_id WHERE relation = 'BTG' AND b.heading = 'kutya'"""
    assert sql(other.name, query) == [("puli",)]


@pytest.mark.parametrize("what", ["newer", "foreign", "text"])
def test_a_file_that_is_not_for_us_is_refused_untouched(tmp_path, what):
    path = tmp_path / "file"
    if what == "newer":
        with authority.connect(path) as file:
            file.add("a", "topic")
        sql(path, "UPDATE rendszo_version SET version_num = '9999'")
    elif what == "foreign":
        sql(path, "CREATE TABLE books (title)")
    else:
        path.write_text("decades of work " * 100)
    before = path.read_bytes()
    with pytest.raises(StoreError, match="untouched"):
        authority.connect(path)
    assert path.read_bytes() == before


def test_a_copy_is_taken_before_an_upgrade(tmp_path, monkeypatch):
    path = tmp_path / "file"
    with authority.connect(path) as file:
        file.add("kutya", "topic")
    folder = shutil.copytree(migrate.FOLDER, tmp_path / "migrations")
    (folder / "versions" / "next.py").write_text(
        f"from alembic import op\nrevision, down_revision = 'next', {schema.REVISION!r}\n"
        "def upgrade(): op.execute('CREATE TABLE later (id INTEGER)')\n"
    )
    old = schema.REVISION
    monkeypatch.setattr(migrate, "FOLDER", folder)
    monkeypatch.setattr(schema, "REVISION", "next")
    with authority.connect(path) as file:
        assert file.record("kutya").kind == "topic"
    assert sql(path, "SELECT * FROM rendszo_version") == [("next",)]
    copy = tmp_path / "file.before-next"
    assert sql(copy, "SELECT version_num, heading FROM rendszo_version, record") == [(old, "kutya")]


def test_filing_keys_are_made_anew_for_another_release(other):
    other.add("b", "topic")
    other.add("a", "topic")
    sql(
        other.name,
        "UPDATE record SET filing = x'01'",
        "UPDATE setting SET value = '1' WHERE name = 'filing'",
    )
    other.add("c", "topic")
    assert [brief.heading for brief in other.browse()] == ["a", "b", "c"]
