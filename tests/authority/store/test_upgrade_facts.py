"""A file that release 665b74f made and edited: see `tests/examples/facts/make.py`."""

import gzip
import os
from contextlib import closing

import pytest
from alembic import command
from sqlalchemy import MetaData, create_engine, insert, make_url, select, text

import authority
from authority.store.migrate import configuration
from tests.helpers import EXAMPLES, exported, fields_of, graph_of, marc_of
from tests.killing import interrupted
from thesaurus import identifiers_of

FOLDER = EXAMPLES / "facts"


def engine_of(location):
    is_server = "://" in location
    url = make_url(location if is_server else f"sqlite:///{location}")
    return create_engine(url.set(drivername="postgresql+psycopg") if is_server else url)


@pytest.fixture
def old(location, write):
    """The file, still in format 0001, on either database."""
    path = write("test.rendszo", gzip.decompress((FOLDER / "0001.rendszo.gz").read_bytes()))
    if location != str(path):
        source, target, tables = engine_of(str(path)), engine_of(location), MetaData()
        with source.connect() as held, target.begin() as server:
            command.upgrade(configuration(server), "0001")
            tables.reflect(held, only=lambda name, _tables: name != "rendszo_version")
            for table in tables.sorted_tables:
                if rows := list(map(dict, held.execute(select(table)).mappings())):
                    server.execute(insert(table), rows)
        source.dispose()
        target.dispose()
    return location


def facts(file, ref):
    return {fact[:2] for fact in file.record(ref).facts}


def assert_whole(file):
    assert exported(file, "mrk", vocabulary="names") == (FOLDER / "0001.mrk").read_bytes()
    triples = graph_of(exported(file, "ntriples", vocabulary="people"), "ntriples")
    assert set(triples) == set(graph_of(FOLDER / "0001.nt", "ntriples"))
    assert facts(file, "n1") >= {("born", "1902"), ("birthplace", "Tata"), ("occupation", "Poets")}
    assert (len(file.history()), len(file.conflicts())) == (9, 1)


def test_it_gains_what_its_sources_say_and_no_record_changes(old):
    steps = []
    with authority.connect(old, progress=lambda what, *_counts: steps.append(what)) as file:
        assert_whole(file)
        assert facts(file, "g1") == {("born", "1850"), ("died", "1900"), ("birthplace", "Bécs")}
        assert (file.record("g1").links, file.record("g1").variants) == ([], ["Киш, Пал"])
        assert [brief.heading for brief in file.members("Nők")[1]] == ["Kis Anna"]
        assert facts(file, "Kis Anna") == {("born", "1939")}
        assert [x.match for x in file.record("n3").mappings] == ["broad"]
        numbers = {number[1:] for number in identifiers_of(file.record("n1"))}
        assert numbers >= {("n00000001", False), ("n00000009", True), ("Q1", False)}
        for query in ("n 00-9", "Varga poets", "arga", "Szinnyei"):
            assert file.lookup(query)[0].heading == "Varga, Ilona"
        assert file.import_files(FOLDER / "people.ttl").unchanged == 1
    assert {"Backing up", "Upgrading"} <= set(steps)


def test_its_history_is_undone_to_the_sources(old):
    with authority.connect(old) as file:
        for change in file.history()[:-2]:
            file.undo(change.number)
        back = marc_of(exported(file, "marc", vocabulary="names"))
        assert list(map(fields_of, back)) == list(map(fields_of, marc_of(FOLDER / "names.mrk")))
        assert ("born", "1901") in facts(file, "n1")
        assert ("occupation", "Maler") in facts(file, "g1")


def test_its_conflict_can_be_settled(old):
    with authority.connect(old) as file:
        file.settle(file.conflicts()[0].number, take_theirs=True)
        assert file.record("n3").heading == "Totis"
        assert ("coordinates", "47.65, 18.316667") in facts(file, "n3")


def test_the_backup_that_is_taken_first_restores(old, other):
    with authority.connect(old) as file:
        kept = file.kept_before_upgrade
    assert revision_of(kept) == "0001"
    other.restore(kept)
    assert_whole(other)


def revision_of(location):
    engine = engine_of(location)
    with closing(engine.connect()) as connection:
        found = connection.scalar(text("SELECT version_num FROM rendszo_version"))
    engine.dispose()
    return found


@pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")
def test_a_kill_half_way_leaves_the_old_file(old):
    revisions = [revision_of(old) for _kill in interrupted(old, ["stats"], 29)]
    assert revisions[:5] == ["0001"] * 5
    with authority.connect(old) as file:
        assert file.relations()["use-or"].hungarian == "lásd vagylagosan"
        assert_whole(file)
