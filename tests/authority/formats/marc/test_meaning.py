"""What MARC fields mean, and that edits patch only what they touch."""

import pytest
from rdflib import SKOS, Literal, URIRef

from tests.helpers import exported, fields_of, graph_of, lines_of, marc_of, mrk
from thesaurus import Mapping


def test_m1_relation_codes_are_read_and_restored(file, write):
    fields = ["510 2\\$wa$aA", "510 2\\$wb$aB", "510 2\\$wg$aC", "510 2\\$wh$aD",
              "500 1\\$wr$iFounder:$aE"]  # fmt: skip
    path = write("m.mrk", mrk("|".join(["001 1", "110 2\\$aX", *fields])))
    file.import_files(path)
    assert {(x.relation, x.heading, x.phrase) for x in file.record("X").links} == {
        ("earlier", "A", ""), ("later", "B", ""), ("BT", "C", ""), ("NT", "D", ""),
        ("role", "E", "Founder"),
    }  # fmt: skip
    file.rename("X", "Y", drop_old=True)
    assert lines_of(marc_of(exported(file, "marc"))[0], "5") == lines_of(marc_of(path)[0], "5")


def test_m2_an_empty_note_gives_no_empty_literal(file, write):
    file.import_files(write("m.mrk", mrk(f"001 1|008 800101n  an{'n' * 29}|150 $aX|680 $i")))
    graph = graph_of(exported(file, "turtle"))
    assert (None, SKOS.prefLabel, Literal("X")) in graph
    assert all(str(value) for value in graph.objects())


def test_m3_a_uri_in_750_is_a_mapping_and_keeps_its_subfield(file, write):
    field = "750 \\7$aY$0http://a.test/record$1http://a.test/thing$2x"
    file.import_files(write("m.mrk", mrk(f"001 1|150 $aX|{field}")))
    assert file.record("X").mappings == [
        Mapping("http://a.test/record", "close"), Mapping("http://a.test/thing", "close", True),
    ]  # fmt: skip
    assert (None, SKOS.closeMatch, URIRef("http://a.test/thing")) in graph_of(
        exported(file, "turtle")
    )
    (converted,) = marc_of(exported(file, "marc", dialect="oszk"))
    assert (converted["750"]["0"], converted["750"]["1"]) == (
        "http://a.test/record",
        "http://a.test/thing",
    )


def test_m4_a_note_is_read_whole_and_in_order(file, write):
    file.import_files(write("m.mrk", mrk("150 $aX|680 $iOne$aTwo$ithree$aFour.")))
    assert [note.text for note in file.record("X").notes] == ["One Two three Four."]


def test_m5_the_live_record_wins_over_a_deleted_one(file, write):
    file.import_files(write("m.mrk", mrk("001 1|150 $aX", status="d") + mrk("001 2|150 $aX")))
    assert [hit.id for hit in file.lookup("X")] == [file.record("2").id] == [file.record("X").id]


@pytest.mark.parametrize(
    ("records", "dialect"),
    [
        (["150 $aa|450 $wy$ab", "150 $ab|450 $wx$aa"], "oszk"),
        (["003 HuBpOSK|150 $aa|550 $wj$ab"], "oszk"),
        (["040 $aX$bhun|100 $aRejtő$jJenő"], "oszk"),
        (["003 FI-NL|150 $aa|550 $wm$ab"], "marc21"),
        (["040 $aX$bhun|100 1\\$aKafka, Franz|500 1\\$wr$iApa:$aKafka, Hermann"], "marc21"),
    ],
)
def test_the_dialect_is_told_from_the_whole_file(file, write, records, dialect):
    assert file.import_files(write("m.mrk", mrk(*records))).dialect == dialect


def test_gnd_codes_type_a_link(file, write):
    file.import_files(write("m.mrk", mrk("150 $aa|550 $aB$4obpa$wr$iOberbegriff partitiv")))
    assert [link.relation for link in file.record("a").links] == ["BTP"]


def test_a_link_waits_for_its_target_and_is_stored_once(file, write):
    file.import_files(write("a.mrk", mrk("001 1|150 $akutya|550 $wg$aállat")), vocabulary="v")
    assert file.record("kutya").links[0].id is None
    file.import_files(write("b.mrk", mrk("001 2|150 $aállat|550 $wh$akutya")), vocabulary="v")
    assert [(x.relation, x.id) for x in file.record("állat").links] == [("NT", file.record("1").id)]
    assert file.stats()["links"] == 1


def test_a_non_descriptor_without_a_record_is_still_found(file, write):
    file.import_files(write("a.mrk", mrk("150 $akutya|450 $wy$aházi eb")), dialect="oszk")
    for query in ("házi eb", "eb", "házi ebb"):
        assert [(hit.heading, hit.via) for hit in file.lookup(query)] == [("kutya", "use")]


def test_inverses_are_exported_only_on_request(file, write):
    file.import_files(write("a.mrk", mrk("001 1|150 $aa|550 $wg$ab", "001 2|150 $ab")))
    assert lines_of(marc_of(exported(file, "marc"))[1], "5") == []
    assert lines_of(marc_of(exported(file, "marc", complete=True))[1], "5") == ["550 $wh$aa$01"]


def test_a_rename_reaches_quoting_fields_and_nothing_else(file, write):
    path = write("a.mrk", mrk(
        "001 1|150 $aa$9local|999 $zkept", "001 2|150 $ab|550 $wg$aa$9mine|670 $aSrc$bp. 1",
        "001 3|150 $ac|360 $isee$aa", "001 4|150 $ad",
    ))  # fmt: skip
    file.import_files(path)
    file.rename("a", "z")
    one, two, three, four = marc_of(exported(file, "marc"))
    assert lines_of(one, "1", "4", "9") == ["150 $az$9local", "450 $aa", "999 $zkept"]
    assert lines_of(two, "5", "6") == ["550 $wg$az$9mine", "670 $aSrc$bp. 1"]
    assert lines_of(three, "3") == ["360 $isee$az"]
    assert (two.leader[5], "005" in two) == ("c", True)
    assert fields_of(four) == fields_of(marc_of(path)[3])


def test_records_without_001_or_with_a_shared_one_import_once(file, write):
    path = write("a.mrk", mrk("001 1|150 $aa", "001 1|150 $ab", "150 $ac", "150 $ac"))
    report = file.import_files(path)
    assert (report.added, "“1”" in report.warnings[0].message) == (4, True)
    assert file.import_files(path).unchanged == file.stats()["records"] == 4
