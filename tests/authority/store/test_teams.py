from concurrent.futures import ThreadPoolExecutor

import pytest

import authority
from tests.helpers import OSZK, ROOT, content_of, exported
from tests.tui.driving import workbench
from thesaurus import RefusedError, StoreError


def whole(file):
    return exported(file, "mrk"), exported(file, "ntriples"), file.history(), file.vocabularies()


def test_a_backup_moves_ids_and_history_between_databases(oszk, other, postgres, tmp_path):
    oszk.merge("kor", "kör")
    oszk.backup(tmp_path / "backup")
    with authority.connect(postgres.url(postgres.new_database())) as team:
        for target in (other, team):
            target.restore(tmp_path / "backup")
            assert whole(target) == whole(oszk)
            target.undo()
            assert target.record("PL0016").heading == "kor"


def test_restoring_over_work_needs_consent_and_reuses_no_id(oszk, cli, tmp_path):
    assert cli("backup", tmp_path / "backup").status == 0
    before, later = content_of(oszk), oszk.add("pumi", "topic").id
    with pytest.raises(RefusedError, match="--replace"):
        oszk.restore(tmp_path / "backup")
    assert cli("restore", OSZK, "--replace").status == 2
    assert cli("restore", tmp_path / "backup", "--replace").status == 0
    assert content_of(oszk) == before
    assert oszk.add("mudi", "topic").id != later


def test_look_ups_find_the_heading_all_through_a_restore(oszk, tmp_path):
    oszk.backup(tmp_path / "backup")
    with ThreadPoolExecutor() as pool:
        restoring = pool.submit(oszk.restore, tmp_path / "backup", replace=True)
        found = {oszk.lookup("eb")[0].heading}
        while not restoring.done():
            found.add(oszk.lookup("eb")[0].heading)
        restoring.result()
    assert found == {"kutya"}


@pytest.fixture
def team(postgres):
    """A database with the roles of docs/teams.md, granted by that page's own SQL."""
    name = postgres.new_database()
    with authority.connect(postgres.url(name)) as file:
        file.import_files(OSZK)
    grants = (ROOT / "docs/teams.md").read_text("utf-8").split("```sql")[1].split("```")[0]
    for role in ("rendszo_reader", "rendszo_editor", "anna", "bela"):
        grants = grants.replace(role, f"{role}_{name}")
    postgres.sql(name, grants)
    return name


def test_a_reader_reads_and_an_editor_edits(postgres, team, cli, write):
    reader, editor = (postgres.url(team, f"{user}_{team}", "s3cret") for user in ("bela", "anna"))
    assert cli("--db", editor, "add", "pumi", "--kind", "topic").status == 0
    assert cli("--db", editor, "import", write("a.txt", "a\n  BT b\n")).status == 0
    for reading in (["lookup", "pumi"], ["check"], ["export", "--format", "turtle"], ["stats"]):
        result = cli("--db", reader, *reading)
        assert (result.status, "s3cret" in result.out + result.err) == (0, False)
    result = cli("--db", reader, "rename", "pumi", "mudi")
    assert (result.status, "no right" in result.err, "s3cret" in result.err) == (2, True, False)


def test_a_password_never_appears(postgres, cli):
    absent = postgres.url("absent", password="s3cret")
    for url in (
        absent,
        postgres.url("absent") + "&password=s3cret",
        absent.replace("postgresql", "mysql"),
    ):
        result = cli("--db", url, "stats")
        assert (result.status, "s3cret" in result.err) == (2, False)


@pytest.mark.parametrize("command", [[], ["stats"], ["backup"], ["restore"], ["import"], ["show"]])
def test_nor_when_the_address_is_typed_in_the_wrong_place(other, postgres, cli, command):
    other.add("kutya", "topic")
    result = cli("--db", other.name, *command, postgres.url("absent", password="s3cret"))
    assert (result.status, "s3cret" in result.out + result.err) == (2, False)


async def test_a_lost_connection_keeps_what_was_typed(postgres, team):
    with authority.connect(postgres.url(team)) as file:
        async with workbench(file) as user:
            await user.press("f3")
            await user.type("pumi")
            cut = f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{team}'"
            postgres.sql("postgres", f"ALTER DATABASE {team} ALLOW_CONNECTIONS false", cut)
            await user.press("enter")
            assert "no connection" in user.screen
            postgres.sql("postgres", f"ALTER DATABASE {team} ALLOW_CONNECTIONS true")
            await user.press("enter")
        assert file.record("pumi").kind == "topic"


def test_someone_elses_database_is_refused(postgres):
    name = postgres.new_database()
    postgres.sql(name, "CREATE TABLE books (title text)")
    with pytest.raises(StoreError, match="untouched"):
        authority.connect(postgres.url(name))
