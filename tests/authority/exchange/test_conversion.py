"""The OSZK examples and the sample, through each other format and back."""

import pytest
from rdflib import RDF, RDFS, SKOS, Namespace, URIRef

from tests.helpers import (
    OSZK,
    PREFIXES,
    SAMPLE,
    content_of,
    exported,
    fields_of,
    graph_of,
    lines_of,
    links_of,
    marc21_faults,
    marc_of,
    table,
)
from thesaurus import set_language

ISO = Namespace("http://purl.org/iso25964/skos-thes#")
XL = Namespace("http://www.w3.org/2008/05/skos-xl#")
TRIPS = [("mrk", "oszk"), ("marc", "marc21"), ("marcxml", "marc21"), ("turtle", None),
         ("rdfxml", None), ("ntriples", None), ("jsonld", None), ("text", None)]  # fmt: skip
LOOKUPS = {
    "eb": [("kutya", "use")],
    "P. Howard": [("Rejtő Jenő", "variant")],
    "kutyatenyésztés": [("állattenyésztés", "use-and"), ("kutya", "use-and")],
    "kiejtés": [("anyanyelvi kiejtés", "use-or"), ("külföldiek kiejtése", "use-or")],
    "kór": [("kór", None), ("kor", None), ("kör", None)],
    "hazorzes": [("házőrzés", None)],
    "topográfai térkép": [("topográfiai térkép", None)],
    "jenő rejtő": [("Rejtő Jenő", None)],
    "Capa": [("Capa", None), ("Capa, Robert (1913-1954)", None)],
}


@pytest.mark.parametrize(("format", "dialect"), TRIPS)
def test_oszk_examples_survive(oszk, other, write, format, dialect):
    other.import_files(write("trip", exported(oszk, format, dialect=dialect)))
    assert content_of(other) == content_of(oszk)
    stated = {link for link in links_of(other) if not link[1].startswith("refer")}
    assert stated == set(map(tuple, table("oszk-links.tsv")))
    for query, first in LOOKUPS.items():
        assert [(hit.heading, hit.via) for hit in other.lookup(query)][: len(first)] == first
    set_language("hu")
    assert [" ".join(line.split()) for line in other.entry("kutya").splitlines()[:7]] == [
        "kutya", "ETO 636.7", "helyett eb", "helyett és-kapcsolatban kutyatenyésztés",
        "általánosabb háziállat", "fajtája puli", "okozata, rendeltetése házőrzés",
    ]  # fmt: skip


@pytest.mark.parametrize(("format", "dialect"), TRIPS)
def test_every_kind_and_relation_of_the_sample_survives(file, other, write, format, dialect):
    file.import_files(SAMPLE)
    other.import_files(write("trip", exported(file, format, dialect=dialect, candidates=True)))
    assert content_of(other) == content_of(file)


def test_oszk_to_marc21_and_back_gives_the_same_fields(oszk, other, write):
    other.import_files(write("marc21.mrc", exported(oszk, "marc", dialect="marc21")))
    back = marc_of(exported(other, "marc", dialect="oszk"))
    for before, after in zip(marc_of(OSZK), back, strict=True):
        for field in after.get_fields("500", "550", "551"):
            field.delete_subfield("0")
        expected = [
            line.replace("500 $a", "500 $wm$a") for line in lines_of(before, "1", "5", "68", "750")
        ]
        assert sorted(lines_of(after, "1", "5", "68", "750")) == sorted(expected)


def test_oszk_comes_out_as_it_went_in(oszk):
    assert list(map(fields_of, marc_of(exported(oszk, "mrk")))) == list(
        map(fields_of, marc_of(OSZK))
    )


@pytest.mark.parametrize("source", [OSZK, SAMPLE])
def test_generated_records_are_valid_marc21(file, source):
    file.import_files(source)
    records = marc_of(exported(file, "marc", dialect="marc21"))
    numbers = {f"({record['003'].data}){record['001'].data}" for record in records}
    for record in records:
        assert marc21_faults(record) == []
        assert all(field["0"] in numbers for field in record.fields if field.tag[0] == "5")
        if record["008"].data[9] in "bc":
            assert (lines_of(record, "4", "5"), record["008"].data[14:17]) == ([], "bbb")


def test_marc21_never_lets_a_system_flip_to_half_of_a_compound(oszk):
    records = {lines_of(r, "1")[0]: r for r in marc_of(exported(oszk, "marc", dialect="marc21"))}
    assert lines_of(records["150 $akutya"], "4") == ["450 $aeb"]
    assert lines_of(records["150 $akutyatenyésztés"], "260") == [
        "260 $ilásd$aállattenyésztés$iés$akutya"
    ]


def test_a_plain_skos_reader_sees_a_sound_thesaurus(file):
    file.import_files(SAMPLE)
    graph = graph_of(exported(file, "turtle"))
    concepts = set(graph.subjects(RDF.type, SKOS.Concept))
    (scheme,) = graph.subjects(RDF.type, SKOS.ConceptScheme)
    assert not concepts & set(graph.subjects(RDF.type, XL.Label))
    broader = set(graph.subject_objects(SKOS.broader))
    assert broader == {(b, a) for a, b in graph.subject_objects(SKOS.narrower)}
    assert set(graph.subject_objects(ISO.broaderPartitive)) < broader
    assert {
        end for pair in broader | set(graph.subject_objects(SKOS.related)) for end in pair
    } <= concepts
    for one, two in graph.subject_objects(SKOS.related):
        assert two not in set(graph.transitive_objects(one, SKOS.broader))
    tops = set(graph.objects(scheme, SKOS.hasTopConcept))
    assert tops == set(graph.subjects(SKOS.topConceptOf))
    assert not tops & {lower for lower, _upper in broader}
    compounds = list(graph.subjects(RDF.type, ISO.CompoundEquivalence))
    assert len(compounds) == 3
    for compound in compounds:
        labels = [*graph.objects(compound, ISO.plusUF), *graph.objects(compound, ISO.plusUse)]
        assert len(labels) == 3
        assert all((label, RDF.type, XL.Label) in graph for label in labels)
    ours = {
        t for triple in graph for t in triple if isinstance(t, URIRef) and t.startswith("urn:x-")
    }
    assert all((term, RDFS.label, None) in graph for term in ours)


def test_d16_no_field_has_a_uri_or_nothing_as_its_heading(file, other, write):
    turtle = ':a skos:prefLabel "a"; skos:broader :gone, :bare; skos:closeMatch :x . :bare a skos:Concept; owl:deprecated false .'
    file.import_files(write("v.ttl", PREFIXES + turtle))
    report = file.export(path := write("v.mrc", ""))
    record = marc_of(path)[0]
    assert [field.tag for field in record.fields if field.tag >= "2"] == ["950"] * 3
    assert sorted(report.losses.values()) == [1, 2]
    other.import_files(path)
    assert (
        content_of(other)["a", "topic", "authorised"]
        == content_of(file)["a", "topic", "authorised"]
    )
