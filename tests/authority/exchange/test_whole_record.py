"""Rows R of the known faults: what publishers' files say, and its conversion."""

import pytest
from rdflib import DCTERMS, FOAF, RDF, RDFS, SKOS, Namespace, URIRef

from tests.helpers import (
    FIXED,
    PREFIXES,
    everything,
    exported,
    graph_of,
    marc21,
    marc21_faults,
    marc_fields,
    marc_of,
    shared,
)
from thesaurus import FACT_TYPES, InputError, identifiers_of

SCHEMA, MADS = Namespace("http://schema.org/"), Namespace("http://www.loc.gov/mads/rdf/v1#")
VARGA = (
    f"005 20180824073000.0 / {FIXED} / 010 ## $an  00000001 $zn  00000009  / 046 ## $f1901-02-03$2edtf"
    " / 053 #0 $aPH1 / 100 1# $aVarga, I.$q(Ilona) / 370 ## $aTata / 374 ## $aPoets"
)


def test_r2_goethe_fits_a_screen(cli):
    cli("import", shared("corpus/marc/gnd-persons.mrc.gz"))
    lines = cli("show", "Goethe, Johann Wolfgang von, 1749-1832").out.splitlines()
    assert (len(lines) <= 24, max(map(len, lines)) <= 80) == (True, True)
    assert [line.split()[0] for line in lines[1:4]] == ["born", "died", "occupation"]
    assert "more" in next(line for line in lines if "see from" in line)
    assert len(cli("show", lines[0], "--whole").out.splitlines()) > 200


def test_r4_another_script_is_a_label(load):
    file = load("100 1# $6880-01$aTolstoy, Leo / 880 1# $6100-01/(N$aТолстой, Лев")
    assert [hit.heading for hit in file.lookup("толстой")] == ["Tolstoy, Leo"]
    assert "Толстой, Лев" in file.entry("r1")
    assert "Толстой, Лев" in exported(file, "turtle").decode()


@pytest.mark.parametrize(
    ("code", "match"),
    [("BM", "broad"), ("NM", "narrow"), ("RM", "related"), ("=EQ", "exact"), ("~EQ", "close")],
)
def test_r5_a_7xx_with_a_code_is_a_mapping(load, code, match):
    file = load(f"150 ## $aPulis / 750 #7 $4{code}$aDogs$0http://x.test/dogs$2x")
    (mapping,) = file.record("r1").mappings
    assert (mapping.match, mapping.label, file.lookup("Dogs")) == (match, "Dogs", [])
    assert (None, SKOS[f"{match}Match"], URIRef(mapping.uri)) in graph_of(exported(file, "turtle"))


def test_r5_a_subdivision_form_and_a_hidden_reference_are_no_synonyms(load):
    file = load("151 ## $aSzeged / 451 ## $wnnaa$aSegedin / 781 #0 $zHungary$zSzeged")
    record, graph = file.record("r1"), graph_of(exported(file, "turtle"))
    assert (record.variants, record.facts[0][:2]) == ([], ("subdivision-form", "Hungary – Szeged"))
    assert list(map(str, graph.objects(None, SKOS.hiddenLabel))) == ["Segedin"]
    assert file.lookup("Segedin")[0].heading == "Szeged"
    file.amend("r1", remove=[("UF", "Segedin")])
    assert marc_fields(file, "r1", "4") == []


def test_r6_skos_has_the_sources_dates_and_the_facts_of_the_person(load):
    graph = graph_of(exported(load(VARGA), "turtle"))
    concept = graph.value(None, RDF.type, SKOS.Concept)
    dates = [str(graph.value(concept, DCTERMS[name]))[:10] for name in ("created", "modified")]
    assert dates == ["2000-01-21", "2018-08-24"]
    assert not {SKOS.topConceptOf, SKOS.hasTopConcept} & set(graph.predicates())
    assert str(graph.value(graph.value(concept, FOAF.focus), SCHEMA.birthDate)) == "1901-02-03"


def test_r6_mads_keeps_to_its_ontology(oszk, load):
    graph = graph_of(exported(load(VARGA, vocabulary="lc"), "mads"), "rdfxml")
    ontology = graph_of(shared("schemas/mads.rdf"), "rdfxml")
    apart = set(ontology.subject_objects(URIRef("http://www.w3.org/2002/07/owl#disjointWith")))
    for node in {*graph.subjects(), *graph.objects()}:
        stated = set(graph.objects(node, RDF.type))
        stated |= {c for p in graph.predicates(node) for c in ontology.objects(p, RDFS.domain)}
        stated |= {c for p in graph.predicates(None, node) for c in ontology.objects(p, RDFS.range)}
        classes = {up for c in stated for up in ontology.transitive_objects(c, RDFS.subClassOf)}
        assert not [pair for pair in apart if set(pair) <= classes], node
    assert "1901-02-03" in map(str, graph.objects(None, MADS.birthDate))
    addresses = graph.subjects(RDF.type, MADS.TermsOfAddressNameElement)
    assert not [x for x in addresses if "Ilona" in graph.value(x, MADS.elementValue)]


VALUES = {"coordinates": "46.25, 20.15", "language": "hun", "area-code": "e-hu---"}


@pytest.mark.parametrize("format", ["marc", "turtle", "jsonld", "mads", "text", "xlsx"])
def test_every_type_of_fact_and_identifier_is_read_back(file, other, write, format):
    file.add("Varga Ilona", "person")
    facts = [
        (type, "1901-02-03" if held.is_date else VALUES.get(type, f"érték {type}"))
        for type, held in FACT_TYPES.items()
    ]
    numbers = [("lccn", "n00000001"), ("cancelled", "lccn:n00000009"), ("viaf", "12"),
               ("identifier", "(HuBpOSK)7"), ("identifier", "mtmt:10001"), ("LCC", "PH1"), ("DDC", "894")]  # fmt: skip
    file.amend("Varga Ilona", add=[*facts, *numbers, ("affiliation", "Nyugat [1920..1925]")])
    data = exported(file, format)
    other.import_files(write("trip", data))
    (was,), (now,) = everything(file), everything(other)
    assert (set(now.facts), set(now.notations)) == (set(was.facts), set(was.notations))
    assert set(identifiers_of(now)) == set(identifiers_of(was))
    assert format != "marc" or marc21_faults(*marc_of(data)) == []


@pytest.mark.parametrize("format", ["turtle", "mads"])
def test_the_gnds_facts_are_read_back(file, other, write, format):
    file.import_files(shared("corpus/marc/gnd-persons.mrc.gz"))
    other.import_files(write("trip", exported(file, format)))
    was, now = ({r.heading: {x[:2] for x in r.facts} for r in everything(f)} for f in (file, other))
    assert now == was


def test_r7_an_older_record_is_skipped_unless_asked_for(cli, file, write):
    new, old = (
        write(f"{year}.mrk", marc21(f"005 {year}0101000000.0 / 150 ## $aDogs {year}"))
        for year in (2024, 2020)
    )
    cli("import", new, "--vocabulary", "v")
    result = cli("import", old, "--vocabulary", "v", "--json")
    assert (result.json["updated"], result.json["older"]) == (0, 1)
    assert file.record("r1").heading == "Dogs 2024"
    assert cli("import", old, "--vocabulary", "v", "--full-release").status == 2
    cli("import", old, "--vocabulary", "v", "--allow-older")
    assert file.record("r1").heading == "Dogs 2020"


@pytest.mark.parametrize(
    ("update", "status", "successors"),
    [
        ("001 r1 / 150 ## $aHounds / 682 ## $iReplaced by$aDogs", "c", ["Dogs"]),
        ("001 r1", "d", []),
        ("001 r2 / 010 ## $ash 85000002 $zsh 85000001  / 150 ## $aDogs", "c", ["Dogs"]),
        ("001 r2 / 035 ## $z(XX)r1 / 150 ## $aDogs", "c", ["Dogs"]),
    ],
)
def test_r8_a_publisher_withdraws_a_record(load, write, update, status, successors):
    file = load("010 ## $ash 85000001  / 150 ## $aHounds", "150 ## $aDogs")
    id = file.record("r1").id
    file.import_files(write("v.mrk", marc21(update, status=status)))
    record = file.record(id)
    assert (record.heading, record.status) == ("Hounds", "retired")
    assert [link.heading for link in record.related("replaced-by")] == successors
    file.undo()
    assert file.record(id).status == "authorised"


def test_r9_a_name_as_lc_serves_it_is_one_record(file):
    file.import_files(shared("corpus/skos/lc-mads-name.rdf"))
    (record,) = everything(file)
    assert marc_fields(file, record.id, "1") == ["100 1# $aFranklin, Benjamin,$d1706-1790"]
    assert "born" in [fact.type for fact in record.facts]
    assert "Saunders, Richard" in " ".join(link.heading for link in record.links)
    assert any(mapping.label for mapping in record.mappings)


@pytest.mark.parametrize("name", ["lc-mads-subject.rdf", "fast.rdf"])
def test_r9_r10_a_subject_as_it_is_served_is_one_record(file, name):
    assert file.import_files(shared(f"corpus/skos/{name}")).added == 1


def test_r11_other_formats_are_refused_by_name(file, write):
    with pytest.raises(InputError, match="UNIMARC"):
        file.import_files(shared("corpus/marc/idref-unimarc.xml"))
    with pytest.raises(InputError, match="classification"):
        file.import_files(write("c.mrk", marc21("153 ## $a636.7").replace("nz ", "nw ")))
    assert everything(file) == []


def test_r12_memberships_that_marc_cannot_hold_are_counted(file, tmp_path):
    file.import_files(shared("corpus/skos/yso-archaeology.rdf"))
    losses = file.export(tmp_path / "out.mrc").losses
    assert losses["memberships of collections left out"] == 109


@pytest.mark.parametrize("name", ["gnd-persons.mrc.gz", "concerto-authorities.xml"])
@pytest.mark.corpus
def test_our_own_mads_comes_back_and_changes_nothing(file, write, name):
    file.import_files(shared(f"corpus/marc/{name}"))
    file.add("100 1# $aEliot, T. S.$q(Thomas Stearns),$d1888-1965.$tPoems", "title")
    report = file.import_files(write("back.rdf", exported(file, "mads")))
    assert (report.added, report.updated, report.conflicts) == (0, 0, [])


def test_deletions_of_records_that_we_never_had_do_not_stop_the_rest(load, write):
    file = load("150 ## $aHounds")
    file.import_files(write("d.mrk", marc21("001 r1", "001 x8", "001 x9", status="d")))
    assert file.record("r1").status == "retired"


def test_a_foreign_focus_gives_the_kind_and_its_places_their_names(file, write):
    turtle = f""":a a skos:Concept; skos:prefLabel "Kis, A."; <{FOAF.focus}> :thing .
        :thing a <{SCHEMA.Person}>; <{SCHEMA.birthPlace}> :b . :b a skos:Concept; skos:prefLabel "Tata" ."""
    file.import_files(write("v.ttl", PREFIXES + turtle))
    assert marc_fields(file, "Kis, A.", "13") == [
        "100 1# $aKis, A.",
        "370 ## $aTata$0http://x.test/b",
    ]
