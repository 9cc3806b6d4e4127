import statistics

import openpyxl
import pytest

from benchmarks.alignment import f1_scores
from tests.helpers import PREFIXES, shared
from thesaurus import InputError

OURS = """:a skos:prefLabel "kutyák"@hu . :b skos:prefLabel "eb"@hu; skos:exactMatch <http://www.wikidata.org/entity/Q1> .
:c skos:prefLabel "Macska"@hu . :d skos:prefLabel "C++"@hu . :e skos:prefLabel "ló"@hu ."""
THEIRS = """:A skos:prefLabel "kutya"@hu . :B skos:prefLabel "dog"@en; skos:exactMatch <https://www.wikidata.org/wiki/Q1> .
:C skos:prefLabel "cat"@en, "macska"@hu . :D skos:prefLabel "C"@hu ."""


@pytest.fixture
def two(file, write):
    for name, text in (("ours", OURS), ("theirs", THEIRS)):
        file.import_files(write(f"{name}.ttl", PREFIXES + text))
    return file


def test_proposals_have_a_score_and_a_reason_and_change_nothing(two, cli):
    found = cli("align", "ours", "--to", "theirs", "--json").json
    assert [
        (one["source"]["heading"], one["target"]["uri"][-1], one["reason"]) for one in found
    ] == [
        ("eb", "B", "they share an identifier or a mapping"),
        ("Macska", "C", "the same label"),
        ("kutyák", "A", "the same words in another form"),
    ]
    assert (found[0]["score"] > found[2]["score"], len(two.history())) == (True, 2)


def test_a_sheet_decides_as_one_change_and_a_refusal_is_remembered(two, cli, tmp_path, write):
    cli("align", "ours", "--to", "theirs", "-o", path := tmp_path / "p.xlsx")
    book = openpyxl.load_workbook(path)
    book.active["A2"], book.active["A3"] = "Nem", "igen"
    book.save(path)
    assert cli("align", "ours", "--to", "theirs", "--decisions", path).status == 0
    assert two.record("Macska").mappings[0][:2] == ("http://x.test/C", "exact")
    assert [one.source.heading for one in two.align("ours", "theirs")] == ["kutyák"]
    two.undo()
    assert len(two.align("ours", "theirs")) == 3
    with pytest.raises(InputError, match=r"line 2.*maybe"):
        two.decide(sheet=write("p.csv", "decision;source-id;target-id\nmaybe;a;b\n"))


def test_not_a_duplicate_is_remembered(load):
    file = load("100 1# $aKiss, Éva", "100 1# $aÉva Kiss")
    file.tell_apart("r2", "r1")
    assert file.duplicates() == []
    file.undo()
    assert len(file.duplicates()) == 1


@pytest.mark.corpus
def test_the_reference_alignments(tmp_path):
    assert statistics.mean(row[3] for row in f1_scores(shared("corpus/alignment"), tmp_path)) >= 0.6
