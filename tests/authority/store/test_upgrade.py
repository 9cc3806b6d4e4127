"""A file that release 665b74f made and damaged: see `tests/examples/damaged/make.py`."""

import gzip

import pytest

import authority
from tests.helpers import EXAMPLES, exported, fields_of, marc_fields, marc_of

FOLDER = EXAMPLES / "damaged"


@pytest.fixture
def upgraded(file, write):
    file.restore(write("old", gzip.decompress((FOLDER / "0001.rendszo.gz").read_bytes())))
    return file


def test_headings_are_read_anew_and_no_field_changes(upgraded):
    headings = [upgraded.record(ref).heading for ref in ("g1", "o2", "o3")]
    assert headings == ["Mann, Thomas, 1875-1955", "Biblia (magyar)", "Biblia (német)"]
    assert upgraded.record("l6").labels[0].non_filing == 3
    assert "Mann, H., 1871-1950" in upgraded.record("g2").variants
    assert [v.tradition for v in upgraded.vocabularies().values()] == ["rda", "gnd", ""]
    assert marc_fields(upgraded, "g1") == [
        "100 1# $aMann, Thomas$d1875-1955",
        "400 1# $aMan, Tomas$d1875-1955$5DE-1",
        "400 1# $aMann, T.",
        "500 1# $aMann, Heinrich$d1871-1950$9x",
        "500 1# $aMann, Golo$d1909-1994$9y",
    ]
    assert marc_fields(upgraded, "o2", "14") == [
        "130 #0 $aBiblia$imagyar",
        "430 #0 $aSzentírás$imagyar$9x",
    ]


def test_the_history_can_still_be_undone_to_the_sources(upgraded):
    for change in upgraded.history():
        if change.action != "import":
            upgraded.undo(change.number)
    for name in ("lc", "gnd", "oszk"):
        back = marc_of(exported(upgraded, "marc", vocabulary=name))
        assert list(map(fields_of, back)) == list(map(fields_of, marc_of(FOLDER / f"{name}.mrk")))


def test_heading_coding_finds_what_was_flattened_and_repairs_it(upgraded):
    findings = upgraded.check()
    upgraded.repair(findings, rules=["heading-coding"])
    assert marc_fields(upgraded, "l1") == [
        "100 1# $aVarga, Ilona,$d1901-1977",
        "400 1# $aVarga, Ilona,$d1901-",
        "400 1# $aVarga, Ilona,$d1901-1976",
    ]
    refs = ("l2", "l3", "l4", "l5", "Nagy, Peter, 1950-", "Kiss, Anna, 1939-", "o1")
    assert [marc_fields(upgraded, ref, "1")[0] for ref in refs] == [
        "150 ## $aDogs$zHungary",
        "150 ## $aDogs$zHungary$vPeriodicals",
        "110 1# $aHungary.$bParliament",
        "147 ## $aTisza Flood$d(1879)",
        "100 1# $aNagy, Peter,$d1950-",
        "100 1# $aKiss, Anna,$d1939-",
        "100 ## $aGönczi Gebhardt$jTibor",
    ]
    assert "heading-coding" not in {finding.rule for finding in upgraded.check()}


def test_what_this_release_codes_is_no_finding(load):
    file = load("100 1# $aVarga, Ilona,$d1901-", "150 ## $aDogs$zTata", "150 ## $aCat")
    file.rename("r1", "100 0# $aIlona, 1901-")
    file.rename("r2", "Dogs")
    file.rename("r3", "Cats – Tata")
    file.add("Nagy, Peter, 1950-", "person", variants=["Nagy, P."])
    assert "heading-coding" not in {finding.rule for finding in file.check()}


def test_the_old_file_is_kept_beside_the_upgraded_one(write):
    path = write("old", gzip.decompress((FOLDER / "0001.rendszo.gz").read_bytes()))
    with authority.connect(path) as file:
        assert len(file.history()) == 14
    assert path.with_name("old.before-0002").exists()
