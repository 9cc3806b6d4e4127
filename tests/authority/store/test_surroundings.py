"""Folders, databases and names that are not as usual."""

import gzip
import os
import tempfile

import pytest

import authority
from authority.formats import limits
from tests.helpers import OSZK, exported, mrk
from thesaurus import InputError, StoreError


@pytest.mark.parametrize(
    "uris",
    [
        ("https://example.org/id/person/1", "https://example.org/id/place/2"),
        ("https://example.org", "https://example.org/id/2"),
    ],
)
def test_w2_uris_are_not_paths(other, write, uris):
    records = [f"001 {n}|024 7 $a{uri}$2uri|150 $at{n}" for n, uri in enumerate(uris)]
    other.import_files(write("u.mrk", mrk(*records)))
    assert tuple(other.record(f"t{n}").uri for n in (0, 1)) == uris


@pytest.mark.skipif(os.name != "posix", reason="needs folder modes and fork")
def test_w5_a_backup_is_restored_from_a_read_only_folder(other):
    other.import_files(OSZK)
    with tempfile.TemporaryDirectory() as kept, tempfile.TemporaryDirectory() as new:
        other.backup(f"{kept}/b")
        # This also loads all the code, which the next user may have no right to read.
        other.restore(f"{kept}/b", replace=True)
        for path, mode in ((f"{kept}/b", 0o444), (kept, 0o555), (new, 0o777)):
            os.chmod(path, mode)
        with authority.connect(f"{new}/f") as file:
            file.stats()
        os.chmod(f"{new}/f", 0o666)
        if (child := os.fork()) == 0:
            try:
                if os.getuid() == 0:
                    os.setuid(65534)
                with authority.connect(f"{new}/f") as file:
                    file.restore(f"{kept}/b")
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        with authority.connect(f"{new}/f") as file:
            assert exported(file, "mrk") == exported(other, "mrk")


@pytest.mark.parametrize("encoding", ["WIN1250", "SQL_ASCII"])
def test_w6_a_database_that_is_not_unicode_is_refused(postgres, encoding):
    name = encoding.lower()
    postgres.sql(
        "postgres", f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0"
    )
    with pytest.raises(StoreError, match=f"is in {encoding}.*createdb -E UTF8"):
        authority.connect(postgres.url(name))


def test_reading_makes_no_tables_in_an_empty_database(postgres):
    url = postgres.url(postgres.new_database())
    for _again in range(2):
        with pytest.raises(StoreError, match="no authority file"):
            authority.connect(url, create=False)


def test_w9_a_sheet_that_is_too_long_is_refused(other, tmp_path, monkeypatch):
    other.import_files(OSZK)
    monkeypatch.setattr(limits, "SHEET_ROWS", 10)
    with pytest.raises(InputError, match="holds 10 rows"):
        other.export(tmp_path / "out.xlsx")
    assert list(tmp_path.glob("out*")) == []


def test_an_export_is_packed_by_any_case_and_clears_what_a_killed_one_left(other, write, tmp_path):
    other.import_files(OSZK)
    write("A[1].MRC.GZ.0123abcd.part", "half")
    write("A[1].MRC.GZ.mine.part", "someone else's")
    other.export(tmp_path / "A[1].MRC.GZ")
    assert gzip.decompress((tmp_path / "A[1].MRC.GZ").read_bytes()) == exported(other, "marc")
    assert [path.name for path in tmp_path.glob("*.part")] == ["A[1].MRC.GZ.mine.part"]
