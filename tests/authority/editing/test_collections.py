"""Collections: read, changed with undo, following their members, and going out as they came."""

import io

import pytest
from rdflib import SKOS
from rdflib.collection import Collection

from tests.helpers import FIXED, PREFIXES, X, exported, graph_of, shared, triples_of
from thesaurus import NotFoundError, RefusedError

DOGS = """
:dog a skos:Concept; skos:prefLabel "dog"@en, "kutya"@hu; skos:inScheme :s1, :s2 .
:puli a skos:Concept; skos:prefLabel "puli"@en; skos:broader :dog; skos:inScheme :s1 .
:pumi a skos:Concept; skos:prefLabel "pumi"@en; skos:broader :dog; skos:inScheme :s1, :s2 .
:vizsla a skos:Concept; skos:prefLabel "pointer"@en, "vizsla"@hu; skos:broader :dog .
:s1 a skos:ConceptScheme; dct:title "All"@en . :s2 a skos:ConceptScheme; dct:title "Short"@en .
:herding a skos:OrderedCollection; skos:prefLabel "herding"@en, "terelő"@hu; skos:memberList (:pumi :puli) .
:work a skos:Collection; skos:prefLabel "working"@en; skos:member :herding, :dog; :odd 1 .
:group a iso:ConceptGroup; skos:prefLabel "group"@en . :sub a iso:ConceptGroup; skos:prefLabel "sub"@en; iso:superGroup :group .
"""


@pytest.fixture
def dogs(file, write):
    file.import_files(write("dogs.ttl", PREFIXES + DOGS))
    return file


def members(file, name):
    return [brief.heading for brief in file.members(name)[1]]


def test_each_type_is_read_and_shown(dogs, cli):
    listed = {one["name"]: one["type"] for one in cli("collection", "--json").json}
    assert listed == {
        "All": "scheme",
        "Short": "scheme",
        "herding": "ordered",
        "working": "collection",
        "group": "group",
        "sub": "group",
    }
    assert (members(dogs, "herding"), members(dogs, "Short")) == (["pumi", "puli"], ["dog", "pumi"])
    assert "sub" in cli("collection", "group").out
    assert "herding" in dogs.entry("puli")


@pytest.mark.parametrize(
    ("name", "change", "expected"),
    [
        ("herding", {"add": ["pointer"], "remove": ["pumi"]}, ["puli", "pointer"]),
        ("working", {"add": ["pointer"], "remove": ["herding"]}, ["dog", "pointer"]),
        ("Short", {"add": ["puli"], "remove": ["pumi"]}, ["dog", "puli"]),
        ("új kör", {"add": ["pumi", "dog"], "ordered": True}, ["pumi", "dog"]),
    ],
)
def test_a_change_goes_out_and_is_undone(dogs, other, write, name, change, expected):
    source = triples_of(graph_of(exported(dogs, "turtle")))
    assert dogs.collect(name, **change).differences
    other.import_files(write("back.ttl", exported(dogs, "turtle")))
    assert members(dogs, name) == members(other, name) == expected
    dogs.undo()
    assert {
        t for t in triples_of(graph_of(exported(dogs, "turtle"))) if "modified" not in t[1]
    } == source
    assert (members(dogs, "Short"), len(dogs.collections())) == (["dog", "pumi"], 6)


def test_renaming_deleting_and_refusals(dogs):
    with pytest.raises(RefusedError, match="in itself"):
        dogs.collect("herding", add=["working"])
    with pytest.raises(NotFoundError, match="is not in"):
        dogs.collect("herding", remove=["dog"])
    dogs.collect("working", rename="at work")
    dogs.collect("herding", delete=True)
    graph = graph_of(exported(dogs, "turtle"))
    assert (dogs.members("at work")[0].parts, set(graph.objects(X.work, SKOS.member))) == (
        (),
        {X.dog},
    )


@pytest.mark.parametrize(
    ("operation", "expected"),
    [
        (lambda file: file.merge("pumi", "pointer"), ["pointer", "puli"]),
        (
            lambda file: file.split("pumi", ["grey pumi", "black pumi"]),
            ["grey pumi", "black pumi", "puli"],
        ),
        (lambda file: file.retire("pumi"), ["puli"]),
        (lambda file: file.demote("pumi", "puli"), ["puli"]),
    ],
)
def test_it_follows_its_members(dogs, operation, expected):
    operation(dogs)
    graph = graph_of(exported(dogs, "turtle"))
    listed = Collection(graph, graph.value(X.herding, SKOS.memberList))
    assert members(dogs, "herding") == [dogs.record(uri).heading for uri in listed] == expected
    dogs.undo()
    assert members(dogs, "herding") == ["pumi", "puli"]


def test_local_members_outlive_an_update(dogs, write):
    dogs.collect("working", add=["pointer"], remove=["dog"])
    dogs.import_files(write("dogs.ttl", PREFIXES + DOGS))
    assert members(dogs, "working") == ["pointer"]
    dogs.import_files(write("dogs.ttl", PREFIXES + DOGS + ":work skos:member :puli ."))
    assert members(dogs, "working") == ["pointer", "puli"]


def test_guide_terms_and_narrowing(dogs):
    assert [(b.guide, b.brief.heading) for b in dogs.branches("dog")] == [
        ("", "pointer"),
        ("herding", "pumi"),
        ("herding", "puli"),
    ]
    dogs.print_list("hierarchical", output := io.BytesIO())
    assert (
        output.getvalue()
        .decode()
        .endswith("dog\n  › pointer\n  <herding>\n    › pumi\n    › puli\n")
    )
    assert {hit.heading for hit in dogs.lookup("p", collection="working")} == {"puli", "pumi"}
    assert dogs.export(io.BytesIO(), format="marc", collection="herding").records == 2
    assert dogs.print_list("alphabetical", io.BytesIO(), collection="working") == 3


def test_one_made_for_marc_records_follows_the_base_uri(oszk):
    oszk.collect("kutyák", add=["puli"])
    oszk.set_vocabulary("oszk", base_uri="https://x.test/t/")
    for options, base in (
        ({}, "https://x.test/t/"),
        ({"base_uri": "https://y.test/"}, "https://y.test/"),
    ):
        ((holder, member),) = graph_of(exported(oszk, "turtle", **options)).subject_objects(
            SKOS.member
        )
        assert (str(holder), str(member)) == (
            f"{base}collection/kutyak",
            base + oszk.record("puli").id,
        )
    assert (
        oszk.export(io.BytesIO(), format="marc").losses["memberships of collections left out"] == 1
    )


def test_a_node_label_is_one(load):
    node = FIXED.replace("| az", "| ez")
    file = load(f"{node} / 150 ## $aby use", "150 ## $aPuli / 550 ## $wg$aby use", "150 ## $aPumi")
    file.collect("by use", add=["Pumi"], remove=["Puli"])
    assert [link.heading for link in file.record("r1").links] == members(file, "by use") == ["Pumi"]


def test_opentheso(file):
    file.import_files(shared("corpus/tables/opentheso.csv"))
    assert "topTerm1" in members(file, "collection1")
    assert len(file.collections()) == 2


def test_headings_in_another_language(dogs, cli):
    assert [(hit.heading, hit.hint) for hit in dogs.lookup("p", language="hu")] == [
        ("vizsla", "kutya"), ("puli [en]", "kutya"), ("pumi [en]", "kutya"),
    ]  # fmt: skip
    assert [b.guide or b.brief.heading for b in dogs.branches("dog", language="hu")][:2] == [
        "vizsla",
        "terelő",
    ]
    printed = cli("print", "alphabetical", "--language", "hu").out
    assert printed.index("\nkutya\n") < printed.index("\npuli [en]\n") < printed.index("\nvizsla\n")
    assert cli("stats", "--json").json["vocabularies"][0]["lacking"] == {"en": 0, "hu": 2}
    assert [one["heading"] for one in cli("stats", "--lacking", "hu", "--json").json] == [
        "puli",
        "pumi",
    ]
