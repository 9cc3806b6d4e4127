"""A whole record edited as MARC."""

import random

import pytest

from tests.helpers import (
    PREFIXES,
    X,
    exported,
    fields_of,
    graph_of,
    marc_fields,
    marc_of,
    shared,
)
from thesaurus import RendszoError

RECORD = "100 1# $aVarga, Ilona / 400 1# $aVarga, I.$5HU-1 / 670 ## $aLexikon / 999 ## $aold"


@pytest.fixture
def varga(load):
    return load(RECORD, "100 1# $aKis, Ila")


def edit(file, ref, old, new):
    text = file.as_marc(ref)
    assert old in text
    return file.save_marc(ref, text.replace(old, new))


def test_the_command_shows_the_difference_and_is_one_change(varga, cli, write):
    source = exported(varga, "marc")
    text = varga.as_marc("r1").replace("$aold", "$anew") + "=374  \\\\$aPoets$2lcsh\n"
    result = cli("edit", "r1", "--marc", "--from", write("r.mrk", text), "--yes")
    assert result.status == 0
    assert all(piece in result.out for piece in ("$aold", "$anew", "Poets"))
    assert {"999 ## $anew", "374 ## $aPoets$2lcsh"} < set(marc_fields(varga, "r1"))
    assert varga.record("r1").facts[0][:2] == ("occupation", "Poets")
    assert cli("undo").status == 0
    assert exported(varga, "marc") == source


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("$5HU-1", "$5HU-2"),
        ("=400  1", "=400  0"),
        ("$aLexikon", "$aLexikon$b(p. 3)"),
        ("=999  \\\\$aold\n", ""),
        ("$beng", "$beng$erda"),
        ("$aVarga, Ilona", "$aVarga, Ilona,$d1901-"),
        ("=670", "=500  1\\$wr$iMother:$aKis, Ila\n=670"),
        ("=670", "=510  2\\$aAbsent Club\n=670"),
        ("n  4500", "o  4500"),
    ],
)
def test_the_record_goes_out_as_it_was_typed(varga, old, new):
    typed = varga.as_marc("r1").replace(old, new)
    edit(varga, "r1", old, new)
    (back,) = marc_of(varga.export_record("r1", "marc"))
    (wanted,) = marc_of(typed.encode())
    assert [f for f in fields_of(back)[1:] if f[0] != "005"] == fields_of(wanted)[1:]
    assert back.leader[17] == wanted.leader[17]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("=100  1", "=100  7", "indicator"),
        ("$aVarga, Ilona", "$aVarga, Ilona$aX", "cannot repeat"),
        ("=670", "=671", "no field 671"),
        ("=400", "=100", "100 cannot repeat"),
        ("=100  1\\$aVarga, Ilona\n", "", "no heading"),
        ("=670", "=046  \\\\$f1901-13-01$2edtf\n=670", "not a date"),
        ("$aVarga, Ilona", "$aKis, Ila", "Kis, Ila"),
        ("=001  r1", "=001  r2", "that of “Kis, Ila”"),
        ("=001  r1\n", "", "cannot be removed"),
        ("=670", "=046  \\\\$f3 May 1901$2edtf\n=670", "not a date"),
        ("=670", "hello\n=670", "line"),
    ],
)
def test_a_fault_is_named_and_nothing_is_saved(varga, old, new, cause):
    with pytest.raises(RendszoError, match=cause):
        edit(varga, "r1", old, new)
    assert len(varga.history()) == 1


def test_an_old_text_keeps_what_was_done_since(varga):
    text = varga.as_marc("r1")
    varga.amend("r1", add=[("born", "1901")])
    varga.save_marc("r1", text.replace("$aold", "$anew"), base=text)
    assert {"999 ## $anew", "046 ## $f1901$2edtf"} < set(marc_fields(varga, "r1", "09"))
    with pytest.raises(RendszoError, match="meanwhile"):
        varga.save_marc("r1", text.replace("$aold", "$aother"), base=text)


def test_a_local_field_outlives_a_publishers_update(varga, load):
    edit(varga, "r1", "$aold", "$anew")
    load(RECORD.replace("Lexikon", "Encyclopedia"))
    assert marc_fields(varga, "r1", "69") == ["670 ## $aEncyclopedia", "999 ## $anew"]


def test_a_record_from_skos_loses_no_triple(file, write):
    turtle = ':a a skos:Concept; skos:prefLabel "dog"@en; skos:example "Rex"@en; :odd 1 .'
    file.import_files(write("v.ttl", PREFIXES + turtle))
    before = graph_of(exported(file, "turtle"))
    edit(file, "dog", "=150  \\\\$adog\n", "=150  \\\\$adog\n=450  \\\\$ahound\n=990  \\\\$ax\n")
    after = graph_of(exported(file, "turtle"))
    assert set(before - after) == set()
    assert "hound" in map(str, after.objects(X.a))
    assert "990 ## $ax" in marc_fields(file, "dog")


@pytest.mark.parametrize(
    "name",
    ["marc/lc-names.mrc", "marc/gnd-persons.mrc.gz", "marc/canadian-subjects.mrk", "marc/libris.json",
     "marc/every-heading-kind.mrc", "skos/yso-archaeology.rdf", "skos/lc-mads-name.rdf", "tables/uat-levels.csv"],
)  # fmt: skip
@pytest.mark.corpus
def test_a_real_record_gains_a_local_field_and_nothing_else(file, name):
    file.import_files(shared(f"corpus/{name}"))
    held = file.browse(limit=10_000)
    for brief in random.Random(14).sample(held, min(len(held), 25)):
        text = file.as_marc(brief.id)
        assert not file.save_marc(brief.id, text).number
        change = file.save_marc(brief.id, text + "=999  \\\\$ahelyi\n")
        assert [difference.after for difference in change.differences] == ["999 ## $ahelyi"]
        now, was = (
            [line for line in x.splitlines() if line[1:4] not in ("LDR", "005")]
            for x in (file.as_marc(brief.id), text)
        )
        assert now == [*was, "=999  \\\\$ahelyi"]
