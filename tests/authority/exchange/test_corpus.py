"""Real files come out as they went in."""

import subprocess

import pytest
from lxml import etree
from rdflib import OWL, SKOS

from tests.helpers import exported, fields_of, graph_of, marc_of, program, shared, triples_of

pytestmark = pytest.mark.corpus
MARC = {
    "lc-names.mrc": 5000, "lc-subjects.mrc": 5000, "canadian-subjects.mrk": 2282,
    "human-rights.xml": 1321, "reference-records.xml": 16, "every-heading-kind.mrc": 18,
    "gnd-persons.mrc.gz": 7, "gnd-in-oai-envelope.xml": 1, "finto-no-001.mrcx": 3,
    "concerto-authorities.xml": 72,
}  # fmt: skip
SKOS_FILES = {
    "stw.ttl": 7394, "physh.ttl": 3847, "physh.nt.gz": 3847, "physh.rdf.gz": 3847,
    "physh.json.gz": 3847, "human-rights.ttl": 1321, "musa.ttl": 948, "skos-xl.ttl": 450,
    "yso-archaeology.rdf": 130, "yso-places-partitive.rdf": 5,
}  # fmt: skip


@pytest.mark.parametrize("name", MARC)
def test_marc_comes_out_field_for_field(other, name):
    path = shared(f"corpus/marc/{name}")
    report = other.import_files(path)
    assert (report.added, report.rejected) == (MARC[name], name.startswith("gnd-persons"))
    assert report.dialect == "marc21"
    expected = [fields_of(record) for record in marc_of(path)][: MARC[name]]
    assert [fields_of(record) for record in marc_of(exported(other, report.format))] == expected
    again = other.import_files(path)
    assert (again.added, again.updated, again.unchanged) == (0, 0, MARC[name])


@pytest.mark.parametrize("name", SKOS_FILES)
def test_skos_comes_out_triple_for_triple(other, name):
    path = shared(f"corpus/skos/{name}")
    report = other.import_files(path)
    assert (report.added, report.rejected) == (SKOS_FILES[name], 0)
    before = graph_of(path, report.format)
    after = graph_of(exported(other, report.format), report.format)
    assert len(after) == len(before)
    assert triples_of(after) == triples_of(before)
    again = other.import_files(path)
    assert (again.added, again.updated, again.unchanged) == (0, 0, SKOS_FILES[name])


def test_gemet_becomes_one_hungarian_thesaurus(other, tmp_path):
    paths = [shared(f"corpus/skos/gemet-{part}.rdf") for part in ("structure", "labels-hu")]
    assert other.import_files(*paths).added == 5208
    assert other.lookup("legszenny")[0].heading == "légszennyezés"
    whole = graph_of(paths[0], "rdfxml") + graph_of(paths[1], "rdfxml")
    assert set(graph_of(exported(other, "rdfxml"), "rdfxml")) == set(whole)

    other.export(tmp_path / "gemet.mrc")
    command = [program("yaz-marcdump"), "-o", "marcxml", tmp_path / "gemet.mrc"]
    dumped = subprocess.run(command, capture_output=True, check=True)
    assert (len(marc_of(dumped.stdout)), dumped.stderr) == (5208, b"")
    schema = etree.XMLSchema(file=str(shared("schemas/MARC21slim.xsd")))
    schema.assertValid(etree.fromstring(exported(other, "marcxml")))


def test_marc_converted_to_skos_agrees_with_its_publisher(other):
    other.import_files(shared("corpus/marc/human-rights.xml"))
    ours = graph_of(exported(other, "turtle"))
    theirs = graph_of(shared("corpus/skos/human-rights.ttl"))
    concepts = set(theirs.subjects(None, SKOS.Concept)) & set(theirs.subjects(SKOS.inScheme))
    assert set(ours.subjects(None, SKOS.Concept)) == concepts
    for property in (SKOS.prefLabel, SKOS.altLabel, OWL.deprecated):
        found, expected = (
            {p for p in g.subject_objects(property) if p[0] in concepts} for g in (ours, theirs)
        )
        assert found == expected
    found, expected = (set(map(frozenset, g.subject_objects(SKOS.related))) for g in (ours, theirs))
    assert found == expected
