import os
import sys

import pytest
from rdflib import DCTERMS, SKOS, Literal, URIRef

from tests.helpers import SAMPLE, everything, exported, fields_of, graph_of, marc_of, shared
from thesaurus import Mapping, Note, RefusedError


@pytest.fixture
def editor(write, monkeypatch):
    def use(old, new):
        script = write(
            "editor.py",
            f"import sys, pathlib\np = pathlib.Path(sys.argv[1])\np.write_text(p.read_text('utf-8').replace({old!r}, {new!r}), 'utf-8')",
        )
        monkeypatch.delenv("VISUAL", raising=False)
        monkeypatch.setenv("EDITOR", f'"{sys.executable}" "{script}"')

    return use


def test_a_script_can_change_every_part(oszk, cli):
    added = [
        "UF=kutyus",
        "SN=Ugat.",
        "prefLabel@en=dog",
        "ETO=599.742",
        "VIAF=1",
        "LCSH=sh 85038796",
    ]
    assert (
        cli(
            "edit",
            "kutya",
            *(x for pair in added for x in ("--add", pair)),
            "--remove",
            "ETO=636.7",
        ).status
        == 0
    )
    record = cli("show", "kutya", "--json").json
    assert (record["variants"], record["equivalents"]) == (
        ["kutyus"],
        [{"text": "dog", "language": "en"}],
    )
    assert [notation["value"] for notation in record["notations"]] == ["599.742"]
    assert record["mappings"][1]["uri"] == "http://id.loc.gov/authorities/subjects/sh85038796"
    assert cli("edit", "kutya", "--remove", "SN=").status == 0
    assert oszk.record("kutya").notes == []
    for refused in ("prefLabel@en=hound", "UF=kutya", "UF=macska", "exactMatch=dog", "XYZ=1"):
        assert cli("edit", "kutya", "--add", refused).status == 2


def test_the_editor_shows_the_difference_and_saves_it(oszk, cli, editor):
    editor("BTG        háziállat", "BT állat\n  SN Két\n     sor.")
    result = cli("edit", "kutya")
    assert (result.status, "- broader (generic): háziállat" in result.out) == (0, True)
    record = oszk.record("kutya")
    assert (record.notes[0].text, [x.heading for x in record.related("BT", "BTG")]) == (
        "Két sor.",
        ["állat"],
    )


def test_refused_text_is_kept(oszk, cli, editor):
    editor("BTG        háziállat", "BTG puli")
    result = cli("edit", "kutya")
    path = result.err.split("kept in ")[1].split(";")[0]
    with open(path, encoding="utf-8") as kept:
        assert (result.status, "BTG puli" in kept.read()) == (2, True)
    os.remove(path)


def test_unedited_text_changes_nothing(file):
    file.import_files(SAMPLE)
    file.amend("kutya", add=[("SN", "Két\nsor\n\nés még egy")])
    for record in everything(file):
        assert file.from_text(record, file.as_text(record)) == record


def test_a_link_can_be_made_less_exact(oszk):
    record = oszk.record("puli")
    oszk.save(record, oszk.from_text(record, oszk.as_text(record).replace("BTG", "BT")))
    assert [link.relation for link in oszk.record("puli").links] == ["BT"]


def test_saving_over_someone_elses_change_is_refused(oszk):
    before = oszk.record("kor")
    oszk.amend("kor", add=[("SN", "Életkor.")])
    after = before.copy()
    after.notes.append(Note("scope", "Korszak."))
    with pytest.raises(RefusedError, match=r"\+ scope: Életkor"):
        oszk.save(before, after)


@pytest.mark.corpus
def test_one_edit_to_a_real_marc_record_touches_only_its_field(other):
    path = shared("corpus/marc/lc-names.mrc")
    other.import_files(path)
    before = [fields_of(record) for record in marc_of(path)]
    other.amend(before[7][1][1].strip(), add=[("UF", "Another form")])
    after = [fields_of(record) for record in marc_of(exported(other, "marc"))]
    assert after[:7] + after[8:] == before[:7] + before[8:]
    assert [field[0] for field in after[7][1:] if field not in before[7]] == ["005", "008", "410"]
    assert [field[0] for field in before[7][1:] if field not in after[7]] == ["005", "008"]


@pytest.mark.corpus
def test_one_edit_to_a_real_concept_touches_only_its_triples(other):
    other.import_files(shared("corpus/skos/stw.ttl"))
    before = set(exported(other, "ntriples").splitlines())
    record = other.record("Klassische Ökonomie")
    after = record.copy()
    after.mappings.append(Mapping("http://x.test/a"))
    other.save(record, after)
    now = set(exported(other, "ntriples").splitlines())
    assert before < now
    graph = graph_of(b"\n".join(now - before), "ntriples")
    graph.remove((URIRef(record.uri), DCTERMS.modified, None))
    assert set(graph) == {(URIRef(record.uri), SKOS.exactMatch, URIRef("http://x.test/a"))}
    assert Literal(record.heading, "de") not in set(graph.objects())


@pytest.mark.parametrize(
    "name",
    ["marc/canadian-subjects.mrk", "marc/gnd-persons.mrc.gz", "marc/reference-records.xml", "marc/every-heading-kind.mrc",
     "marc/human-rights.xml", "skos/musa.ttl", "skos/skos-xl.ttl", "skos/yso-places-partitive.rdf"],
)  # fmt: skip
@pytest.mark.corpus
def test_patching_a_record_that_has_not_changed_changes_nothing(other, name):
    format = "ntriples" if name.startswith("skos") else "mrk"
    other.import_files(shared(f"corpus/{name}"))
    before = exported(other, format)
    other.undo(other.undo().number)
    assert sorted(exported(other, format).splitlines()) == sorted(before.splitlines())


@pytest.mark.skipif(sys.platform == "win32", reason="The editor is a shell script.")
def test_w4_an_editor_that_ends_at_once_keeps_its_draft(oszk, cli, write, monkeypatch, tmp_path):
    script = write("my editor", "#!/bin/sh\n")
    script.chmod(0o755)
    monkeypatch.setenv("VISUAL", str(script))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    result = cli("edit", "kutya")
    (draft,) = tmp_path.glob("rendszo-*.txt")
    assert (result.status, str(draft) in result.err) == (0, True)
