import random

import pytest
from rdflib import DCTERMS, SKOS, Literal

from tests.helpers import PREFIXES, X, content_of, exported, graph_of, marc_of, triples_of
from thesaurus import InputError

SYNTAXES = ("turtle", "rdfxml", "ntriples", "jsonld")


@pytest.fixture
def load(file, write):
    def load(turtle, **options):
        path = write("v.ttl", PREFIXES + turtle)
        file.import_files(path, **options)
        return graph_of(path)

    return load


@pytest.mark.parametrize("syntax", ["xml", "pretty-xml", "nt"])
def test_s1_the_shape_of_a_file_does_not_matter(file, other, load, write, syntax):
    graph = load(""":a a skos:Concept; skos:prefLabel "a"@hu; skos:narrower :b, :c;
                       skos:note [ rdfs:label "n" ] .
                    :b a skos:Concept; skos:prefLabel "b"@hu; skos:related :c .
                    :c a skos:Concept; skos:prefLabel "c"@hu; skos:altLabel "cc"@hu .""")
    text = graph.serialize(format=syntax)
    if syntax == "nt":
        text = "\n".join(random.Random(1).sample(text.splitlines(), len(text.splitlines())))
    assert other.import_files(write("shape", text)).added == 3
    assert content_of(other) == content_of(file)
    assert file.import_files(write("shape", text)).unchanged == 3


@pytest.mark.parametrize("format", SYNTAXES)
def test_s2_all_notes_and_mappings_come_out(file, load, format):
    notes = (
        "note",
        "changeNote",
        "definition",
        "editorialNote",
        "example",
        "historyNote",
        "scopeNote",
    )
    matches = ("exact", "close", "broad", "narrow", "related")
    graph = load(
        ':a a skos:Concept; skos:prefLabel "a"@en'
        + "".join(f'; skos:{name} "{name}\\r\\n\\"x\\" . <&>"@en' for name in notes)
        + "".join(f"; skos:{name}Match :{name}" for name in matches) + " ."
    )  # fmt: skip
    assert (len(file.record("a").notes), len(file.record("a").mappings)) == (7, 5)
    assert set(graph_of(exported(file, format), format)) == set(graph)


def test_s3_a_shared_variant_offers_both(file, load):
    load(
        ':a skos:prefLabel "a"; skos:altLabel "same" . :b skos:prefLabel "b"; skos:altLabel "same" .'
    )
    assert [hit.heading for hit in file.lookup("same")] == ["a", "b"]


def test_s4_no_language_is_invented(file, load):
    graph = load(':a skos:prefLabel "plain" . :b skos:prefLabel "cão"@pt .', language="hu")
    assert [brief.heading for brief in file.browse()] == ["cão", "plain"]
    assert set(graph_of(exported(file, "turtle"))) == set(graph)


def test_s5_a_cycle_is_imported_and_walks_finish(file, load):
    load(":a skos:broader :b . :b skos:broader :c . :c skos:broader :a .")
    assert [len(path) for path in file.page(str(X.a)).paths] == [3]
    assert len(marc_of(exported(file, "marc", branch=str(X.a)))) == 3


def test_s6_two_preferred_labels_without_a_type_are_kept(file, load):
    graph = load(':a skos:prefLabel "Eins"@de, "Zwei"@de .')
    assert [label.text for label in file.record("Eins").labels] == ["Eins", "Zwei"]
    assert set(graph_of(exported(file, "turtle"))) == set(graph)


def test_s7_a_wide_and_a_deep_hierarchy(file, load):
    wide = "".join(f':w{n} skos:prefLabel "w {n}"; skos:broader :hub .' for n in range(5000))
    deep = "".join(f':d{n} skos:prefLabel "d {n}"; skos:broader :d{n + 1} .' for n in range(10_000))
    load(wide + deep + ':hub skos:prefLabel "hub" .')
    page = file.page("hub", limit=10)
    assert (page.counts, len(page.record.links)) == ({"NT": 5000}, 10)
    assert [b.brief.heading for b in file.branches("hub", offset=4998)] == ["w 4998", "w 4999"]
    assert len(file.page("d 0").paths[0]) == 10_000
    with pytest.raises(Exception, match="circle"):
        file.link("d 9999", "BT", "d 0")


def test_s8_cut_off_rdf_xml_is_refused_with_its_line(file, write):
    lines = (
        graph_of((PREFIXES + ':a skos:prefLabel "a" .').encode())
        .serialize(format="xml")
        .splitlines()
    )
    with pytest.raises(InputError, match=r"cut\.rdf, line \d+: .*cut off"):
        file.import_files(write("cut.rdf", "\n".join(lines[:-1]) + "\n"))
    assert file.stats()["records"] == 0


@pytest.mark.parametrize("format", SYNTAXES)
def test_s9_an_iri_with_a_space(file, write, format):
    text = (
        PREFIXES + '<http://x.test/a b> skos:prefLabel "a"; skos:exactMatch <http://y.test/c d> .'
    )
    report = file.import_files(write("v.ttl", text))
    assert (report.added, len(report.warnings)) == (1, 2)
    assert (X["a%20b"], SKOS.prefLabel, Literal("a")) in graph_of(exported(file, format), format)


def test_an_edit_changes_only_its_own_triples(file, load):
    before = load(""":a a skos:Concept; skos:prefLabel "a"@hu; :odd [ :x 1 ]; skos:narrower :b .
                     :b a skos:Concept; skos:prefLabel "b"@hu . :c a skos:Concept; skos:prefLabel "c"@hu .""")
    file.rename("a", "z")
    after = graph_of(exported(file, "turtle"))
    after.remove((X.a, DCTERMS.modified, None))
    assert triples_of(before) - triples_of(after) == {(X.a, SKOS.prefLabel, Literal("a", "hu"))}
    assert triples_of(after) - triples_of(before) == {
        (X.a, SKOS.prefLabel, Literal("z", "hu")), (X.a, SKOS.altLabel, Literal("a", "hu")),
    }  # fmt: skip


def test_complete_adds_inverses_a_scheme_and_top_concepts(file, load):
    load(':a skos:prefLabel "a" . :b skos:prefLabel "b"; skos:broader :a .')
    graph = graph_of(exported(file, "turtle", complete=True))
    assert (X.a, SKOS.narrower, X.b) in graph
    assert list(graph.objects(None, SKOS.hasTopConcept)) == [X.a]


def test_labels_imported_later_add_to_the_structure(file, load):
    load(":a a skos:Concept . :b a skos:Concept; skos:broader :a .")
    load(':a skos:prefLabel "állat"@hu . :b skos:prefLabel "kutya"@hu .')
    assert [(x.relation, x.heading) for x in file.record("kutya").links] == [("BT", "állat")]


def test_another_publishers_compound_equivalence(file, load):
    graph = load(""":a a skos:Concept; xl:prefLabel :la . :la xl:literalForm "coal"@en .
                    :b a skos:Concept; xl:prefLabel :lb . :lb xl:literalForm "mining"@en .
                    :lc xl:literalForm "coal mining"@en . [] iso:plusUF :lc; iso:plusUse :la, :lb .""")
    hits = file.lookup("coal mining")
    assert [(hit.heading, hit.via) for hit in hits] == [("coal", "use-and"), ("mining", "use-and")]
    assert triples_of(graph_of(exported(file, "turtle"))) == triples_of(graph)


def test_a_publishers_sub_property_is_its_parent(file, load):
    load(
        ':up rdfs:subPropertyOf skos:broader . :a skos:prefLabel "a"; :up :b . :b skos:prefLabel "b" .'
    )
    assert [(x.relation, x.heading) for x in file.record("b").links] == [("NT", "a")]
