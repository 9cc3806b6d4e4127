import io
import shlex
from collections import Counter

import pytest
import rdflib
from lxml import etree, html
from rdflib import DCTERMS, RDF, SKOS, Literal, Namespace, URIRef
from rdflib.collection import Collection

from tests.helpers import (
    PREFIXES,
    SAMPLE,
    X,
    exported,
    graph_of,
    links_of,
    marc21_faults,
    marc_of,
    mrk,
    shared,
    xml_schema,
)
from thesaurus import InputError, RefusedError, set_language

MADS = Namespace("http://www.loc.gov/mads/rdf/v1#")
# Each of these is in the Library of Congress's BIBFRAME ontology (lcnetdev/bibframe-ontology).
BIBFRAME = {
    "Agent",
    "Person",
    "Family",
    "Organization",
    "Meeting",
    "Hub",
    "Place",
    "Topic",
    "Temporal",
    "GenreForm",
    "Local",
    "Note",
    "identifiedBy",
    "note",
}
XSL = '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">{}</xsl:stylesheet>'


def printed(file, form, **options):
    output = io.BytesIO()
    file.print_list(form, output, **options)
    return output.getvalue().decode()


def test_the_alphabetical_list(oszk):
    set_language("hu")
    oszk.set_vocabulary("oszk", description={"title": "Próbatezaurusz", "publisher": "Könyvtár"})
    text = printed(oszk, "alphabetical")
    assert text.startswith("Próbatezaurusz\n")
    assert "\nP. Howard\n  lásd  Rejtő Jenő\n" in text
    assert text.index("\nkór\n") < text.index("\nKönyves Kálmán\n") < text.index("\nkör\n")
    assert "\nkutyatenyésztés\n  L&  állattenyésztés\n      kutya\n" in printed(
        oszk, "alphabetical", symbols=True
    )


def test_the_other_lists(oszk):
    assert "\nMagyarország\n  – Budapest\n    – Budapest. 12. kerület\n" in printed(
        oszk, "hierarchical"
    )
    branch = printed(oszk, "hierarchical", branch="háziállat", symbols=True)
    assert branch.endswith("\nháziállat\n  A kutya\n    A puli\n  A macska\n")
    assert (
        "\ntérkép\n    katonai topográfiai térkép → use topográfiai térkép\n    térkép\n"
        in printed(oszk, "permuted")
    )
    assert printed(oszk, "eto").endswith("topográfiai térkép\n\n636.7\n    kutya\n")


def test_s5_and_s7_lists_finish_on_cycles_and_long_chains(file, write):
    chain = "".join(f":d{n} skos:broader :d{n + 1} ." for n in range(3000))
    file.import_files(
        write("v.ttl", PREFIXES + ":a skos:broader :b . :b skos:broader :a ." + chain)
    )
    text = printed(file, "hierarchical")
    assert ("x.test/a …" in text, "(2999) › http://x.test/d0" in text) == (True, True)


@pytest.mark.parametrize("form", ["alphabetical", "hierarchical", "permuted", "eto"])
def test_html_is_self_contained_and_its_links_work(oszk, tmp_path, form):
    oszk.rename("kutya", "[s.n.] <b> [/]")
    oszk.print_list(form, tmp_path / "list.html")
    page = html.parse(tmp_path / "list.html").getroot()
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids))
    assert {link[1:] for link in page.xpath("//@href")} <= set(ids)
    assert not page.xpath("//b | //@src | //script")
    assert "[s.n.] <b> [/]" in page.text_content()


def test_the_filing_order_is_a_setting(file):
    for heading in ("cukor", "csak"):
        file.add(heading, "topic")
    assert [brief.heading for brief in file.browse()] == ["csak", "cukor"]
    file.set_vocabulary("local", filing="dictionary")
    assert [brief.heading for brief in file.browse()] == ["cukor", "csak"]


def test_the_description_reaches_skos_and_marc(oszk, cli):
    settings = [
        "--title",
        "Próba",
        "--rights",
        "CC0",
        "--base-uri",
        "https://k.test/t",
        "--agency",
        "HuTest",
    ]
    assert cli("vocabulary", "oszk", *settings).status == 0
    graph = graph_of(exported(oszk, "turtle"))
    assert (URIRef("https://k.test/t/"), DCTERMS.title, Literal("Próba", "hu")) in graph
    record = marc_of(exported(oszk, "marc", dialect="marc21"))[0]
    assert (record["003"].data, record["024"]["a"][:17]) == ("HuTest", "https://k.test/t/")
    assert cli("vocabulary", "oszk", "--json").json["description"] == {
        "title": "Próba",
        "rights": "CC0",
    }


@pytest.mark.parametrize("name", ["helyi", "helyi tárgyszavak (régi)"])
def test_the_command_offered_for_a_base_uri_can_be_typed(cli, write, tmp_path, name):
    assert cli("import", write("a.mrk", mrk("150 $akutya")), "--vocabulary", name).status == 0
    warning = cli("export", "-o", tmp_path / "a.ttl").err
    offered = shlex.split(warning.partition("“rendszo ")[2].partition("”")[0])
    assert cli(*offered, "https://k.test/t/").status == 0
    assert "base URI" not in cli("export", "-o", tmp_path / "b.ttl").err


SCHEMA_ORG = {
    "birthDate", "deathDate", "birthPlace", "deathPlace", "foundingDate", "hasOccupation",
    "location", "geo", "GeoCoordinates", "latitude", "longitude", "Person", "Organization", "Place",
}  # fmt: skip


def test_every_rdf_term_is_defined(file):
    file.import_files(SAMPLE)
    defined = set()
    for name in ("skos", "iso-thes", "mads"):
        defined |= set(graph_of(shared(f"schemas/{name}.rdf"), "rdfxml").subjects())
    general = ("http://www.w3.org/1999/", "http://www.w3.org/2000/", "http://www.w3.org/2002/")
    for format in ("rdfxml", "mads", "bibframe"):
        graph = graph_of(exported(file, format), "rdfxml")
        for term in (
            {*graph.predicates(), *graph.objects(None, RDF.type)} - defined - set(graph.subjects())
        ):
            name = term.rsplit("#")[-1].rsplit("/")[-1]
            if "bibframe" in term:
                assert name in BIBFRAME
            elif "RecordInfo" in term:
                assert name in ("RecordInfo", "recordChangeDate", "recordStatus")
            elif "foaf" in term:
                assert name == "focus"
            elif "schema.org" in term:
                assert name in SCHEMA_ORG
            elif "skos-xl" in term:
                assert name in ("Label", "literalForm", "prefLabel", "altLabel")
            else:
                assert str(term).startswith(general) or term in DCTERMS


def test_mads_has_elements_variants_and_components(oszk):
    graph = graph_of(exported(oszk, "mads"), "rdfxml")

    def listed(heading, way, text):
        subject = URIRef(oszk.record(heading).uri)
        return [(str(graph.value(node, text)), set(graph.objects(node, RDF.type)) - {MADS.Authority})
                for node in Collection(graph, graph.value(subject, way))]  # fmt: skip

    assert listed("Capa, Robert (1913-1954)", MADS.elementList, MADS.elementValue) == [
        ("Capa", {MADS.FamilyNameElement}), ("Robert", {MADS.GivenNameElement}), ("1913-1954", {MADS.DateNameElement}),
    ]  # fmt: skip
    assert listed("PL0033", MADS.componentList, MADS.authoritativeLabel) == [
        ("Pannonia", {MADS.Geographic}), ("római régiség", {MADS.Topic}),
    ]  # fmt: skip
    assert (None, MADS.variantLabel, Literal("P. Howard", "hu")) in graph


def test_dublin_core_records_are_valid(oszk):
    schema = xml_schema("oai-pmh/xml.xsd", "oai-pmh/oai_dc.xsd")
    records = etree.fromstring(exported(oszk, "dc"))
    assert len(records) == 34
    for record in records:
        schema.assertValid(record)


def test_a_stylesheet_transforms_an_export(oszk, write):
    body = '<xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="count(*/*)"/></xsl:template>'
    assert exported(oszk, "marcxml", stylesheet=write("s.xsl", XSL.format(body))) == b"33"
    with pytest.raises(InputError, match="XML"):
        exported(oszk, "turtle", stylesheet=write("s.xsl", XSL.format(body)))


@pytest.mark.parametrize(
    "body",
    [
        '<xsl:template match="/"><xsl:copy-of select="document(\'{own}\')"/></xsl:template>',
        '<xsl:include href="{own}"/>',
        '<xsl:template match="/"><xsl:document href="{own}.new">x</xsl:document></xsl:template>',
    ],
)
def test_a_stylesheet_reaches_no_file(oszk, write, tmp_path, body):
    own = write("own.xml", XSL.format(""))
    with pytest.raises(InputError):
        exported(oszk, "marcxml", stylesheet=write("s.xsl", XSL.format(body.format(own=own))))
    assert not (tmp_path / "own.xml.new").exists()


def test_sparql_reads_and_does_nothing_else(oszk, cli, write):
    query = 'SELECT ?l { ?c skos:prefLabel "kutya"@hu; isothes:narrowerGeneric/skos:prefLabel ?l }'
    assert cli("sparql", query).out == "l\npuli\n"
    own = write("own.ttl", "").as_uri()
    for refused in (
        f"SELECT * FROM <{own}> {{ ?s ?p ?o }}",
        f"ASK {{ ?s ?p ?o FILTER EXISTS {{ SERVICE SILENT <{own}> {{ ?a ?b ?c }} }} }}",
        f"SELECT * {{ {{ SELECT * {{ SERVICE <{own}> {{ ?a ?b ?c }} }} }} }}",
    ):
        assert "not allowed" in cli("sparql", refused).err
    assert cli("sparql", "DELETE WHERE { ?s ?p ?o }").status == 2


@pytest.mark.parametrize(
    ("format", "dialect"), [("mrk", "oszk"), ("marc", "marc21"), ("turtle", None), ("text", None)]
)
def test_a_user_defined_relation_works_everywhere(oszk, other, write, format, dialect):
    for file in (oszk, other)[: 1 if format == "turtle" else 2]:
        file.define_relation(
            "made-of", "material-of", hungarian=("anyaga", "terméke"), w=("c", "d")
        )
        file.define_relation("BTX", "NTX", hierarchical=True)
    oszk.link("térkép", "anyaga", "kör")
    oszk.link("kor", "BTX", "kór")
    with pytest.raises(RefusedError, match="circle"):
        oszk.link("kór", "BTG", "kor")
    assert "terméke" in oszk.entry("kör")
    data = exported(oszk, format, dialect=dialect)
    other.import_files(write("trip", data))
    assert links_of(other) == links_of(oszk)
    other.undo()
    assert other.stats()["records"] == 0
    if format == "turtle":
        assert (URIRef(oszk.record("kor").uri), SKOS.broader, None) in graph_of(data)
    if dialect == "marc21":
        assert not any(map(marc21_faults, marc_of(data)))


def test_a_relation_cannot_take_what_is_in_use(oszk, cli):
    for arguments in (
        ["btg", "x1"],
        ["x1", "x2", "--w", "g"],
        ["SN"],
        ["x1", "--hierarchical"],
        ["RT", "--remove"],
    ):
        assert cli("relation", *arguments).status == 2
    assert cli("relation", "twin").status == 0
    assert "twin" in cli("relation").out
    assert cli("relation", "twin", "--remove").status == 0


def test_sparql_answers_as_rdflib_does_on_the_export(file, write, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", True)
    odd = """:a a skos:Concept; skos:prefLabel "a \\"b\\"\\nc"@en-GB, "a"; skos:altLabel "a"@hu; skos:narrower :b;
        :n "007"^^<http://www.w3.org/2001/XMLSchema#integer>; skos:note [ :p :b ] . :b a skos:Concept ."""
    file.import_files(write("odd.ttl", PREFIXES + odd))
    graph = rdflib.Graph().parse(data=exported(file, "ntriples", complete=True), format="nt")
    for pattern in (
        "{ ?s ?p ?o FILTER(!isBlank(?s) && !isBlank(?o)) }",
        '{ {?s ?p 7} UNION {?s ?p "a"} UNION {?s skos:prefLabel "a \\"b\\"\\nc"@EN-gb} '
        "UNION {?s skos:note [ ?p ?o ] . ?s ?way ?o} UNION {?s ^skos:broader+ ?o} UNION {?s skos:x ?o} }",
    ):
        query = f"SELECT ?s ?p ?o {pattern}"
        theirs = Counter(graph.query(query, initNs={"skos": SKOS}))
        assert (Counter(file.sparql(query)), len(theirs) > 4) == (theirs, True)
    made = file.sparql("CONSTRUCT { ?b dct:isPartOf ?a } { ?a skos:narrower ?b }").graph
    assert list(made.subject_objects()) == [(X.b, X.a)]


def test_w8_a_query_that_would_not_end_is_stopped_at_a_stated_limit(oszk, cli):
    endless = "SELECT * {?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l}"
    assert "stopped after 1 seconds" in cli("sparql", endless, "--seconds", 1).err
    assert "stopped at 30 MB" in cli("sparql", endless, "--megabytes", 30).err
