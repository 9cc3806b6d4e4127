"""A statement that moves to another record, or to another role, moves whole."""

import pytest
from rdflib import DCTERMS, RDF, SKOS, Literal, Namespace, URIRef

from tests.helpers import PREFIXES, X, exported, graph_of, marc_fields, marc_of, shared, triples_of

XL = Namespace("http://www.w3.org/2008/05/skos-xl#")
VARGA = "100 1# $aVarga, Ilona,$d1901-"
CARRIED = [
    "400 1# $wnnea$aKis, A.$5HU-1",
    "510 2# $wr$iEmployer:$aMarsh Club$0(XX)m1$5HU-1",
    "670 ## $aWeb, 2020$b(born 1900)$uhttp://example.org/p",
    "700 17 $aKiss, Aa$2gnd$0(DE-588)1",
]


def test_d6_a_merge_moves_the_fields_as_they_are(load):
    file = load(" / ".join(["100 1# $aKiss, Anna", *CARRIED]), VARGA)
    source = exported(file, "marc")
    file.merge("r1", "r2")
    assert sorted(marc_fields(file, "r2")) == sorted([VARGA, "400 1# $aKiss, Anna", *CARRIED])
    file.undo()
    assert exported(file, "marc") == source


def test_moved_fields_move_again_and_into_a_record_made_here(load):
    file = load(" / ".join(["100 1# $aKiss, Anna", *CARRIED]), VARGA)
    file.merge("r1", "r2")
    file.merge("r2", file.add("Nagy, Ila", "person").id)
    assert set(marc_fields(file, "Nagy, Ila")) > set(CARRIED)


def test_a_field_in_another_script_goes_with_its_partner(load):
    linked = "400 1# $6880-01$a{0} / 880 1# $6400-01/(N$a{1}"
    file = load(
        "100 1# $aKiss, Anna / " + linked.format("Kish, A.", "Киш, А."),
        f"{VARGA} / " + linked.format("Varga, I.", "Варга, И."),
    )
    file.merge("r1", "r2")
    file.swap("r2", "Varga, I.")
    assert [field for field in marc_fields(file, "r2") if "$6" in field] == [
        "100 1# $6880-01$aVarga, I.",
        "400 1# $6880-02$aKish, A.",
        "880 1# $6100-01/(N$aВарга, И.",
        "880 1# $6400-02/(N$aКиш, А.",
    ]


@pytest.mark.parametrize("operation", ["merge", "retire", "demote"])
def test_d8_a_link_is_redirected_in_its_own_field_and_no_other_appears(load, operation):
    file = load(
        "110 2# $aOld Club / 510 2# $wr$iAbsorbed:$aReed Club",
        "110 2# $aNew Club",
        "110 2# $aReed Club / 510 2# $wr$iAbsorbed by$aOld Club$0(XX)r1$5HU-1 / 667 ## $alast",
    )
    getattr(file, operation)("r1", "r2")
    assert marc_fields(file, "r3", "56") == [
        "510 2# $wr$iAbsorbed by$aNew Club$0(XX)r2$5HU-1",
        "667 ## $alast",
    ]
    assert marc_fields(file, "r2", "5") == ["510 2# $wr$iAbsorbed:$aReed Club"]


def test_a_split_gives_each_heir_the_fields_and_the_old_coding(load):
    file = load(
        "150 ## $aDogs and cats$zTata / 450 ## $wnne$aPets$zTata / 550 ## $wg$aAnimals$5HU-1",
        "150 ## $aAnimals",
        "150 ## $aFleas / 550 ## $aDogs and cats$zTata$9x",
    )
    file.split("r1", ["Dogs – Tata", "Cats – Tata"])
    assert set(marc_fields(file, "Cats – Tata")) > {
        "150 ## $aCats$zTata", "450 ## $wnne$aPets$zTata", "550 ## $wg$aAnimals$5HU-1",
    }  # fmt: skip
    assert marc_fields(file, "r3", "5") == ["550 ## $aDogs$zTata$9x", "550 ## $aCats$zTata$9x"]
    assert marc_fields(file, "r2", "5") == []


def test_a_swap_and_its_reverse_give_the_source_back(load):
    file = load("151 ## $aTata$9x / 410 1# $wnne$aTata.$bCouncil")
    source = exported(file, "marc")
    file.swap("r1", "Tata. Council")
    assert marc_fields(file, "r1") == ["110 1# $aTata.$bCouncil", "451 ## $aTata$9x"]
    assert file.record("r1").kind == "corporate"
    file.swap("r1", "Tata")
    assert (exported(file, "marc"), file.record("r1").kind) == (source, "place")


BUILT_ON = [
    (VARGA, "Varga, Ilona, 1901-1977", VARGA + "$tKertek.$lGerman", "100 1# $aVarga, Ilona,$d1901-1977.$tKertek.$lGerman"),
    (VARGA, "Kis, I. (Ila)", VARGA + "$xHomes", "100 1# $aKis, I.$q(Ila)$xHomes"),
    ("100 1# $aKis, Ila", "Ila, Saint", "100 1# $aKis, Ila.$tTales", "100 0# $aIla,$cSaint.$tTales"),
    ("100 1# $aKis, Ila.$tTales", "Kis, Ila. Fables", "100 1# $aKis, Ila.$tTales.$lGerman", "100 1# $aKis, Ila.$tFables.$lGerman"),
    ("110 2# $aMarsh Club", "Marsh Club (Tata)", "110 2# $aMarsh Club.$bBoard.$bOffice", "110 2# $aMarsh Club (Tata).$bBoard.$bOffice"),
    ("111 2# $aMarsh Days", "Reed Days", "111 2# $aMarsh Days$n(3rd :$d1999)", "111 2# $aReed Days$n(3rd :$d1999)"),
    ("151 ## $aTatta", "Tata (Hungary)", "110 1# $aTatta.$bCouncil", "110 1# $aTata (Hungary).$bCouncil"),
    ("151 ## $aTatta", "Tata", "150 ## $aDogs$zTatta$vMaps", "150 ## $aDogs$zTata$vMaps"),
    ("150 ## $aDogs", "Canines", "150 ## $aDogs$zTata$vMaps", "150 ## $aCanines$zTata$vMaps"),
    ("100 1# $aMann, Thomas$d1875-", "Mann, Thomas, 1875-1955", "100 1# $aMann, Thomas$d1875-$tJoseph", "100 1# $aMann, Thomas$d1875-1955$tJoseph"),
]  # fmt: skip


@pytest.mark.parametrize(
    ("base", "text", "built", "expected"), BUILT_ON, ids=[r[1] for r in BUILT_ON]
)
def test_d3_a_new_name_reaches_the_headings_built_on_it(load, base, text, built, expected):
    file = load(base, built)
    preview = file.rename("r1", text, dry_run=True)
    assert file.record("r2").id in {difference.id for difference in preview.differences}
    file.rename("r1", text)
    assert marc_fields(file, "r2") == [expected, "4" + built[1:]]


def test_d3_a_merge_reaches_them_too_and_names_a_clash(load):
    file = load(
        "100 1# $aKis, Ila",
        VARGA,
        "100 1# $aKis, Ila.$tTales",
        "100 1# $aKis, Ila.$tOdes",
        VARGA + "$tOdes",
    )
    (remark,) = file.merge("r1", "r2").remarks
    assert (marc_fields(file, "r3", "1"), "Kis, Ila. Odes" in remark) == ([VARGA + "$tTales"], True)


def test_a_namesake_and_a_longer_name_are_not_built_on_a_heading(load):
    others = [
        "100 1# $aKis, Ila,$d1950-",
        "100 1# $aKis, Ilang.$tTales",
        "110 2# $aKis, Ila.$bShop",
    ]
    file = load("100 1# $aKis, Ila", *others)
    assert len({d.id for d in file.rename("r1", "Kis, Ila, 1901-").differences}) == 1


def test_a_hungarian_work_follows_its_author(oszk):
    oszk.add("Rejtő Jenő. Piszkos Fred", "person")
    oszk.rename("Rejtő Jenő", "Rejtő Jenő (1905-1943)")
    assert marc_fields(oszk, "Rejtő Jenő (1905-1943). Piszkos Fred", "1") == [
        "100 ## $aRejtő$jJenő$d1905-1943$tPiszkos Fred"
    ]


def test_d15_only_a_merge_promises_a_tracing(load):
    file = load("150 ## $acica", "150 ## $amacska", "150 ## $acicus")
    file.retire("cica", "macska")
    file.merge("cicus", "macska")
    assert [record.leader[5] for record in marc_of(exported(file, "marc"))] == ["d", "c", "x"]
    assert marc_fields(file, "r1", ["682"]) == ["682 ## $iReplaced by:$amacska$0(XX)r2"]
    assert marc_fields(file, "r2", "4") == ["450 ## $acicus"]


def test_a_successors_new_name_keeps_the_publishers_prose(load):
    note = "682 ## $iThis heading gave way to$a{}$i(since 2001)"
    file = load("150 ## $aCat / " + note.format("Cats"), "150 ## $aCats")
    file.rename("r2", "Felines")
    assert marc_fields(file, "r1", "6") == [note.format("Felines")]


ANNOTATED = (
    PREFIXES
    + """
:nick rdfs:subPropertyOf skos:altLabel . :kindOf rdfs:subPropertyOf skos:broader .
:dog a skos:Concept; skos:prefLabel "dog"@en, "hund"@sv; xl:prefLabel :l1; xl:altLabel :l2;
  :nick "doggo"@en; :kindOf :pet; skos:notation "7"^^:code;
  skos:scopeNote [ <http://www.w3.org/1999/02/22-rdf-syntax-ns#value> "Barks."@en; dct:creator "Ila" ] .
:l1 a xl:Label; xl:literalForm "dog"@en; dct:source "Book one" .
:l2 a xl:Label; xl:literalForm "hound"@en; dct:source "Book two" .
:canine a skos:Concept; skos:prefLabel "canine"@en . :pet a skos:Concept; skos:prefLabel "pet"@en .
:puli a skos:Concept; skos:prefLabel "puli"@en; :kindOf :dog .
"""
)


@pytest.fixture
def annotated(file, write):
    file.import_files(write("a.ttl", ANNOTATED))
    return file


def graph(file):
    return graph_of(exported(file, "turtle"))


def test_d13_a_label_resource_stays_with_the_old_form(annotated):
    annotated.rename("dog", "house dog")
    after = graph(annotated)
    assert set(after.objects(X.dog, XL.altLabel)) == {X.l1, X.l2}
    assert set(after.predicate_objects(X.l1)) == set(
        graph_of(ANNOTATED.encode()).predicate_objects(X.l1)
    )
    assert after.value(after.value(X.dog, XL.prefLabel), XL.literalForm) == Literal(
        "house dog", "en"
    )
    assert (X.dog, SKOS.prefLabel, Literal("house dog", "en")) in after


def test_a_corrected_text_stays_in_its_resource(annotated):
    record = annotated.record("dog")
    text = annotated.as_text(record)
    for old, new in (("hound", "hounds"), ("doggo", "doggy"), ("Barks.", "Barks a lot.")):
        text = text.replace(old, new)
    annotated.save(record, annotated.from_text(record, text))
    annotated.rename("dog", "dogs", drop_old=True)
    expected = (
        ANNOTATED.replace('"hound"', '"hounds"')
        .replace("doggo", "doggy")
        .replace('"dog"', '"dogs"')
    )
    after = graph(annotated)
    after.remove((None, DCTERMS.modified, None))
    assert triples_of(after) == triples_of(
        graph_of(expected.replace("Barks.", "Barks a lot.").encode())
    )


def test_a_merge_moves_the_triples_as_they_are(annotated):
    annotated.merge("dog", "canine")
    after = graph(annotated)
    for triple in [
        (X.canine, XL.altLabel, X.l1), (X.canine, XL.altLabel, X.l2), (X.l2, DCTERMS.source, Literal("Book two")),
        (X.canine, X.nick, Literal("doggo", "en")), (X.canine, X.kindOf, X.pet), (X.puli, X.kindOf, X.canine),
        (X.canine, SKOS.notation, Literal("7", datatype=X.code)), (X.canine, SKOS.prefLabel, Literal("hund", "sv")),
    ]:  # fmt: skip
        assert triple in after
    assert after.value(after.value(X.canine, SKOS.scopeNote), DCTERMS.creator) == Literal("Ila")
    assert (None, SKOS.narrower, None) not in after


def test_d12_a_demoted_concept_hands_on_its_languages_and_keeps_its_notes(annotated):
    annotated.demote("dog", "canine")
    after = graph(annotated)
    assert {Literal("hund", "sv"), Literal("dog", "en")} <= set(
        after.objects(X.canine, SKOS.altLabel)
    )
    assert after.value(after.value(X.dog, SKOS.scopeNote), DCTERMS.creator) == Literal("Ila")
    assert ((X.l1, DCTERMS.source, None) in after, (X.dog, RDF.type, SKOS.Concept) in after) == (
        True,
        False,
    )


def test_d12_a_swap_stays_within_its_language(file):
    file.import_files(shared("corpus/skos/yso-archaeology.rdf"))
    concept, before = URIRef(file.record("community archaeology").uri), graph(file)
    (old,) = [label for label in before.objects(concept, SKOS.prefLabel) if label.language == "sv"]
    file.swap("community archaeology", "deltagande arkeologi")
    after, new = graph(file), Literal("deltagande arkeologi", "sv")
    gone, come = (
        {t[1:] for t in one - other if t[1] != DCTERMS.modified}
        for one, other in ((before, after), (after, before))
    )
    assert gone == {(SKOS.prefLabel, old), (SKOS.altLabel, new)}
    assert come == {(SKOS.prefLabel, new), (SKOS.altLabel, old)}


DOGS = """:d a skos:Concept ; skos:prefLabel "dogs"@en ; xl:prefLabel :l1 ; xl:altLabel :l2 ;
  skos:altLabel "hounds"@en ; skos:notation "D1"^^:code .
:l1 a xl:Label ; xl:literalForm "dogs"@en ; :source "first" .
:l2 a xl:Label ; xl:literalForm "canines"@en .
"""


@pytest.fixture
def dogs(file, write):
    file.import_files(write("dogs.ttl", (PREFIXES + DOGS)))
    return file


@pytest.mark.parametrize("variant", ["canines", "hounds"])
def test_a_swapped_heading_is_stated_both_ways_as_the_old_was(dogs, variant):
    dogs.swap("dogs", variant)
    graph = graph_of(exported(dogs, "turtle"))
    for way in (SKOS.prefLabel, XL.prefLabel / XL.literalForm):
        assert list(map(str, graph.objects(X.d, way))) == [variant]


def test_a_label_resource_that_was_moved_follows_the_publisher(dogs, write):
    dogs.rename("dogs", "domestic dogs")
    text = (PREFIXES + DOGS).replace("first", "second")
    dogs.import_files(write("next.ttl", text))
    assert list(map(str, graph_of(exported(dogs, "turtle")).objects(X.l1, X.source))) == ["second"]


def test_a_split_gives_a_typed_notation_once(dogs):
    dogs.split("dogs", ["pets", "strays"])
    notations = graph_of(exported(dogs, "turtle")).objects(None, SKOS.notation)
    assert [notation.datatype for notation in notations] == [X.code] * 3
