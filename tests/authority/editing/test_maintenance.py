import cProfile

import pytest
from rdflib import DCTERMS, OWL, URIRef

import authority
from benchmarks.generate import write_hub
from tests.helpers import content_of, exported, graph_of, lines_of, links_of, marc_of
from thesaurus import NotFoundError, RefusedError


def links(file, ref):
    return {(link.relation, link.heading) for link in file.record(ref).links}


def test_e1_a_retired_record_keeps_its_id_and_names_its_successor(oszk):
    old = oszk.record("puli")
    oszk.retire("puli", "kutya")
    assert oszk.add("pumi", "topic").id != old.id
    graph = graph_of(exported(oszk, "turtle"))
    assert (URIRef(old.uri), OWL.deprecated, None) in graph
    assert graph.value(URIRef(old.uri), DCTERMS.isReplacedBy) == URIRef(oszk.record("kutya").uri)
    record = marc_of(exported(oszk, "mrk"))[4]
    assert (record.leader[5], record["682"]["a"], lines_of(record, "5")) == ("d", "kutya", [])
    assert [(hit.heading, hit.via) for hit in oszk.lookup("puli")] == [("kutya", "replaced")]


def test_retiring_never_strands_a_reference(oszk):
    with pytest.raises(RefusedError, match="“eb” leads here"):
        oszk.retire("kutya")


def test_e2_a_merge_moves_everything(oszk):
    oszk.amend(
        "macska", add=[("UF", "cica"), ("SN", "Egerészik."), ("ETO", "636.8"), ("wikidata", "Q146")]
    )
    oszk.amend("kutya", add=[("SN", "Ugat."), ("RT", "kor")])
    old = oszk.record("kutya")
    oszk.merge("kutya", "macska")
    merged = oszk.record("macska")
    assert (merged.variants, [n.text for n in merged.notes]) == (
        ["cica", "kutya"],
        ["Egerészik.", "Ugat."],
    )
    assert [notation.value for notation in merged.notations] == ["636.8", "636.7"]
    assert links(oszk, "macska") == {(x.relation, x.heading) for x in old.links} | {
        ("replaces", "kutya")
    }
    assert {oszk.record(ref).id for ref in (old.id, old.uri, "PL0003", "kutya")} == {merged.id}
    oszk.merge("macska", "kór")
    assert oszk.record(old.id).heading == "kór"
    assert [hit.heading for hit in oszk.lookup("eb")] == ["kór"]


def test_a_merge_reaches_explanations_and_refuses_a_cycle(oszk):
    oszk.merge("Cappa, Benedetta (1897-1977)", "Rejtő Jenő")
    assert oszk.record("Capa").notes[0].headings[1] == "Rejtő Jenő"
    assert ("refers-to", "Rejtő Jenő") in links(oszk, "Capa")
    with pytest.raises(RefusedError, match="circle"):
        oszk.merge("puli", "állat")
    with pytest.raises(RefusedError, match="one kind"):
        oszk.merge("Budapest", "kor")


def test_merging_the_halves_of_a_compound_leaves_a_plain_use(oszk):
    oszk.merge("anyanyelvi kiejtés", "külföldiek kiejtése")
    assert links(oszk, "kiejtés") == {("use", "külföldiek kiejtése")}


def test_a_split_shares_the_links_out(oszk):
    oszk.split(
        "kutya",
        ["terelőkutya", "őrkutya"],
        shares={"puli": "terelőkutya", "házőrzés": "őrkutya", "kutyatenyésztés": "őrkutya"},
    )
    common = {("BTG", "háziállat"), ("uf-or", "eb"), ("uf-or", "kutya")}
    assert links(oszk, "terelőkutya") == common | {("NTG", "puli")}
    assert links(oszk, "őrkutya") == common | {("BTC", "házőrzés"), ("uf-and", "kutyatenyésztés")}
    assert [hit.via for hit in oszk.lookup("kutya")[:2]] == ["use-or", "use-or"]


def test_a_demoted_descriptor_keeps_its_record(oszk):
    old = oszk.record("kutya")
    change = oszk.demote("kutya", "macska")
    record = oszk.record(old.id)
    assert (record.status, record.notations, links(oszk, old.id)) == (
        "reference",
        old.notations,
        {("use", "macska")},
    )
    assert change.time[:10] in record.notes[0].text
    assert "BTG háziállat" in record.notes[0].text
    assert {("NTG", "puli"), ("ufor", "eb")} < links(oszk, "macska")
    assert marc_of(exported(oszk, "mrk"))[2]["008"].data[9] == "c"


def test_swap_with_a_variant_and_with_a_reference_record(oszk):
    oszk.swap("Rejtő Jenő", "P. Howard")
    assert oszk.record("PL0026").variants == ["Rejtő Jenő"]
    oszk.swap("kutya", "eb")
    assert (oszk.record("PL0003").heading, links(oszk, "kutya")) == ("eb", {("use", "eb")})
    assert lines_of(marc_of(exported(oszk, "mrk"))[2], "1", "4")[:2] == [
        "150 $aeb",
        "450 $wy$akutya",
    ]


def test_delete_takes_a_leaf_and_its_broader_terms_link(oszk):
    before = exported(oszk, "mrk")
    oszk.delete("macska")
    assert (b"macska" in before, b"macska" in exported(oszk, "mrk")) == (True, False)
    oszk.undo()
    assert [link.heading for link in oszk.record("macska").links] == ["háziállat"]


def test_delete_lists_the_referrers(oszk):
    with pytest.raises(RefusedError, match="puli"):
        oszk.delete("kutya")
    with pytest.raises(RefusedError, match="Pannonia – római régiség"):
        oszk.delete("Pannonia")
    oszk.delete("kor")
    with pytest.raises(NotFoundError):
        oszk.record("kor")
    assert len(marc_of(exported(oszk, "marc"))) == 32


def test_a_candidate_is_marked_and_left_out_until_approved(oszk, cli):
    cli("add", "pumi", "--kind", "topic", "--candidate")
    oszk.link("pumi", "BTG", "kutya")
    assert "candidate" in cli("lookup", "pumi").out
    assert b"pumi" not in exported(oszk, "mrk") + exported(oszk, "turtle")
    assert b"pumi" in exported(oszk, "mrk", candidates=True)
    assert cli("approve", "pumi").status == 0
    assert exported(oszk, "mrk").count(b"pumi") == 2


@pytest.mark.parametrize(
    "arguments",
    [
        ["merge", "puli", "--into", "macska"], ["split", "puli", "a", "b"], ["swap", "kutya", "eb"],
        ["demote", "puli", "--use", "kutya"], ["retire", "puli"], ["delete", "kor"],
    ],
)  # fmt: skip
def test_a_dry_run_shows_what_the_real_one_does(oszk, cli, arguments):
    before = content_of(oszk)
    preview = cli(*arguments, "--dry-run")
    assert content_of(oszk) == before
    assert cli(*arguments)[:2] == (0, preview.out)
    assert content_of(oszk) != before
    assert (cli("undo").status, content_of(oszk)) == (0, before)


@pytest.mark.parametrize("format", ["dc", "bibframe", "pomeds", "mads"])
def test_e3_a_format_without_compounds_says_so(oszk, tmp_path, format):
    assert any("link" in loss for loss in oszk.export(tmp_path / "out", format=format).losses)
    assert ("kiejtés", "use-or", "anyanyelvi kiejtés") in links_of(oszk)


@pytest.mark.parametrize(
    ("operation", "argument"), [("merge", "other"), ("split", ["a", "b"]), ("retire", "other")]
)
def test_w7_work_on_a_hub_grows_as_its_links_do(tmp_path, operation, argument):
    def calls(links):
        with authority.connect(tmp_path / str(links)) as file:
            file.import_files(write_hub(tmp_path / "hub.txt", links))
            with cProfile.Profile() as profile:
                getattr(file, operation)("hub", argument)
                file.undo()
            assert len(file.record("hub").links) == links
        return sum(entry.callcount for entry in profile.getstats())

    assert calls(400) < 4.5 * calls(100)
