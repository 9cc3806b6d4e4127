import gc
import json
import os
import shutil
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import authority
from benchmarks.postgres import programs, running
from tests.helpers import OSZK, marc21
from thesaurus import set_language
from tui import commands

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# rdflib and pymarc make millions of objects, and collecting them is a good part of the run.
gc.set_threshold(500_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("RENDSZO_NO_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def environment(monkeypatch, tmp_path):
    monkeypatch.delenv("RENDSZO_DB", raising=False)
    for name, value in {
        "RENDSZO_LANG": "en",
        "LANGUAGE": "en",
        "RENDSZO_DEBUG": "1",
        "NO_PROXY": "127.0.0.1",
        "no_proxy": "127.0.0.1",
        "RENDSZO_USER": "tester",
        "XDG_DATA_HOME": str(tmp_path / "data"),
        "WIN_PD_OVERRIDE_LOCAL_APPDATA": str(tmp_path / "data"),
    }.items():
        monkeypatch.setenv(name, value)
    set_language("en")


ON_BOTH_DATABASES = (
    "authority/store/",
    "authority/editing/test_relationships",
    "authority/editing/test_maintenance",
    "authority/editing/test_moving",
    "authority/editing/test_revising",
    "authority/editing/test_undo",
    "authority/editing/test_collections",
    "test_alignment.py::test_a_sheet",
    "test_lookup",
    "test_updates",
    "test_filing",
    "test_workers",
    "test_meaning",
)


def pytest_generate_tests(metafunc):
    if "location" in metafunc.fixturenames and any(
        p in metafunc.definition.nodeid for p in ON_BOTH_DATABASES
    ):
        metafunc.parametrize("location", ["sqlite", "postgresql"], indirect=True)


@pytest.fixture(scope="session")
def postgres():
    if not programs():
        pytest.skip("needs PostgreSQL's initdb")
    with running(
        "fsync=off",
        "full_page_writes=off",
        "jit=off",
        "autovacuum=off",
        "wal_level=minimal",
        "max_wal_senders=0",
    ) as server:
        yield server


@pytest.fixture(scope="session")
def empty_files(tmp_path_factory):
    """Copying an empty file is far quicker than making one. The two have ids of their own."""
    paths = [tmp_path_factory.mktemp("empty") / "file" for _one in range(2)]
    for path in paths:
        with authority.connect(path) as opened:
            opened.vocabularies()
    return paths


@pytest.fixture(scope="session")
def empty_database(postgres):
    name = postgres.new_database()
    authority.connect(postgres.url(name)).close()
    return name


@pytest.fixture
def location(request, tmp_path, empty_files):
    """Nothing is there yet, unless the test has a `file`."""
    has_file = "file" in request.fixturenames
    if getattr(request, "param", "") != "postgresql":
        if has_file:
            shutil.copy(empty_files[0], tmp_path / "test.rendszo")
        yield str(tmp_path / "test.rendszo")
        return
    server = request.getfixturevalue("postgres")
    template = request.getfixturevalue("empty_database") if has_file else "template1"
    name = server.new_database(template)
    yield server.url(name)
    # Deleting its files is far quicker before they have reached the disk.
    server.sql("postgres", f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def file(location):
    with authority.connect(location) as opened:
        yield opened


@pytest.fixture
def other(tmp_path, empty_files):
    """A second, empty file."""
    with authority.connect(shutil.copy(empty_files[1], tmp_path / "other.rendszo")) as opened:
        yield opened


@pytest.fixture
def oszk(file):
    file.import_files(OSZK)
    return file


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def load(file, write):
    """Imports MARC records as `marc21` takes them, and gives the file."""

    def load(*records, **options):
        file.import_files(write("v.mrk", marc21(*records)), **options)
        return file

    return load


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(location, capsys):
    def cli(*arguments):
        status = commands.run(["--db", location, *map(str, arguments)])
        return Result(status, *capsys.readouterr())

    return cli
