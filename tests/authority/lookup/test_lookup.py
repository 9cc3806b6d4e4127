import unicodedata

import pytest

from authority.lookup.hits import together
from tests.helpers import SAMPLE, mrk
from thesaurus import AmbiguousError, NotFoundError


@pytest.fixture
def sample(file):
    file.import_files(SAMPLE)
    return file


def test_each_kind_of_match(sample):
    for query, heading, match, via in [
        ("kutya", "kutya", "exact", None),
        ("KUTYA", "kutya", "folded", None),
        ("legszenny", "légszennyezés", "prefix", None),
        ("sánd pet", "Petőfi Sándor (1823-1849)", "word", None),
        ("Franz Kafka", "Kafka, Franz (1883-1924)", "word", None),
        ("Kafka, Franz, 1883-1924", "Kafka, Franz (1883-1924)", "folded", None),
        ("Árpád-ház (1000-1301)", "Árpád-ház", "word", None),
        ("házõrzés", "házőrzés", "folded", None),
        ("birka", "juh", "exact", "variant"),
        ("kibernetikai gép", "számítógép", "exact", "replaced"),
        ("636.7", "kutya", "exact", None),
        ("ktuya", "kutya", "typo", None),
        ("xomondor", "komondor", "typo", None),
        ("Mikszáth Klámán", "Mikszáth Kálmán (1847-1910)", "typo", None),
        ("savaseső", "savas eső", "typo", None),
    ]:
        hit = sample.lookup(query)[0]
        assert (hit.heading, hit.match, hit.via) == (heading, match, via), query


def test_filters_limits_and_odd_queries(sample):
    assert {hit.kind for hit in sample.lookup("buda", kind="corporate")} == {"corporate"}
    assert len(sample.lookup("k", limit=3)) == 3
    assert len(sample.lookup("kutyatenyésztés", limit=1)) == 2
    for query in ("", "%", "_", "'; --", "\0", "zzzzzz", "x" * 5000, "a " * 500):
        assert all(hit.match != "exact" for hit in sample.lookup(query))


def test_u3_composed_and_decomposed_find_each_other(file, write):
    forms = [unicodedata.normalize(form, "Müller, Jörg") for form in ("NFC", "NFD")]
    file.import_files(write("a.mrk", mrk(*(f"001 {n}|100 1\\$a{t}" for n, t in enumerate(forms)))))
    for query in forms:
        assert [hit.match for hit in file.lookup(query)] == ["exact", "exact"]
    with pytest.raises(AmbiguousError) as error:
        file.record(forms[1])
    assert len(error.value.candidates) == 2


def test_a_ref_is_an_id_a_001_a_uri_or_a_heading(oszk):
    record = oszk.record("kutya")
    assert {oszk.record(ref).id for ref in (record.id, "PL0003", record.uri)} == {record.id}
    with pytest.raises(NotFoundError, match="variant of “Rejtő Jenő”"):
        oszk.record("P. Howard")


def test_a_compound_is_one_whole_choice_even_beside_its_own_half(oszk):
    choices = together(oszk.lookup("kuty"), oszk.lookup)
    assert [[hit.heading for hit in choice] for choice in choices] == [
        ["kutya"],
        ["állattenyésztés", "kutya"],
    ]


def found(file, query, **options):
    return [(hit.heading, hit.match) for hit in file.lookup(query, **options)]


# fmt: off
INFLECTED = {
    "madarak": "madár", "tavakban": "tó", "lovakkal": "ló", "bokrok": "bokor", "terhek": "teher", "magvak": "mag",
    "erdeje": "erdő", "falvak": "falu", "mésszel": "mész", "vizszennyezesekrol": "vízszennyezés",
    "a talaj eróziója": "talajerózió", "a környezet védelme": "környezetvédelem",
    "fák kivágása": "fakivágás", "hulladékkezelés": "a hulladékok kezelése",
    "kórok": "kór", "korok": "kor", "körök": "kör",
}
# fmt: on


def test_l1_inflections_phrases_and_compounds(file, write):
    file.import_files(write("v.txt", "\n".join(INFLECTED.values())))
    for query, heading in INFLECTED.items():
        assert found(file, query)[:1] == [(heading, "stem")], query


def test_l2_inner_parts_come_after_the_closer_hits(file, write):
    terms = ["vízszennyezés", "szennyezés mérése", "ipari szennyezés", "szennyezés"]
    file.import_files(write("v.txt", "\n".join(terms)))
    file.add("zajszennyezések", "topic")
    assert found(file, "szennyezés") == [
        ("szennyezés", "exact"), ("szennyezés mérése", "prefix"), ("ipari szennyezés", "word"),
        ("vízszennyezés", "inside"), ("zajszennyezések", "inside"),
    ]  # fmt: skip
    file.rename("vízszennyezés", "olajfolt", drop_old=True)
    assert (found(file, "zszenny"), found(file, "ajfol")) == ([], [("olajfolt", "inside")])
    assert found(file, "ipari szennyeződések")[0] == ("ipari szennyezés", "inside")


@pytest.mark.parametrize(
    ("language", "heading", "query"),
    [("en", "Energy policy", "energy policies"), ("en", "Dogs", "dogged"), ("de", "Haus", "Häusern"),
     ("de", "Arbeitsmarkt", "Markt der Arbeit")],
)  # fmt: skip
def test_other_languages_have_their_own_stems(file, write, language, heading, query):
    file.import_files(write("v.txt", heading), language=language)
    assert found(file, query) == [(heading, "stem")]


MITCHELL = (
    "001 n  00022382 / 003 DLC / 010 ## $an  00022382 $zns2014001202 / 035 ## $a(OCoLC)ocm05140825"
    " / 024 7# $a0000 0001 2099 9104$2isni / 024 7# $aQ5879$2wikidata / 024 7# $a246$2viaf"
    " / 024 7# $ahttp://x.test/m$2uri / 035 ## $a(DE-588)118540238 / 046 ## $f1969-01-12$2edtf"
    " / 053 #0 $aPR6063.I785 / 100 1# $aMitchell, David / 374 ## $aNovelists"
    " / 667 ## $aconfidential / 670 ## $aGhostwritten, c2000"
)
NUMBERS = [
    "n00022382", "n 00-22382", "LCCN n00022382", "(DLC)n  00022382", "ns2014001202",
    "https://lccn.loc.gov/n00022382", "http://id.loc.gov/authorities/names/n00022382",
    "(OCoLC)5140825", "ocm05140825", "PR6063.I785", "pr6063 .i785", "118540238", "gnd:118540238",
    "https://d-nb.info/gnd/118540238", "Q5879", "q5879", "0000 0001 2099 9104", "0000000120999104",
    "ISNI 0000-0001-2099-9104", "https://viaf.org/viaf/246/#Mitchell", "http://x.test/m",
]  # fmt: skip


@pytest.fixture
def namesakes(load):
    return load(MITCHELL, "046 ## $f1923 / 100 1# $aMitchell, David J. / 374 ## $aPainters")


def test_l3_a_number_finds_its_record_in_any_spelling(namesakes):
    id = namesakes.record("Mitchell, David").id
    for number in [*NUMBERS, f"(Rendszo){id}"]:
        assert [hit.id for hit in namesakes.lookup(number)] == [id], number
        assert namesakes.record(number).id == id, number
    assert [found(namesakes, x) for x in ("viaf 118540238", "n 00022383")] == [[], []]


def test_l4_a_description_tells_namesakes_apart(namesakes):
    for query, heading, matched in [
        ("David Mitchell novelist", "Mitchell, David", "Novelists"),
        ("Mitchell 1923", "Mitchell, David J.", "1923"),
        ("Ghostwritten", "Mitchell, David", "Ghostwritten, c2000"),
    ]:
        hit = namesakes.lookup(query)[0]
        assert (hit.heading, hit.match, hit.matched) == (heading, "description", matched)
    namesakes.amend("r2", add=[("occupation", "Potters")], remove=[("occupation", "Painters")])
    assert [len(found(namesakes, f"Mitchell {job}")) for job in ("potter", "painter")] == [1, 0]
    namesakes.undo()
    assert [len(found(namesakes, f"Mitchell {job}")) for job in ("potter", "painter")] == [0, 1]


def test_a_hit_has_a_hint(sample, cli):
    hints = [sample.lookup(text)[0].hint for text in ("Bartók", "OSZK", "kutya")]
    assert hints == ["1881–1945, zeneszerző", "1802–, Budapest", "háziállat"]
    assert cli("lookup", "kutya", "--json").json[0]["hint"] == "háziállat"


def test_l5_signs_tell_headings_apart(file, write):
    terms = ["C", "C++", "C#", "Black & Decker", "Law and order", "B♭ major", "B major"]
    file.import_files(write("v.txt", "\n".join(terms)))
    queries = ["c", "c++", "C sharp", "black és decker", "law & order", "B flat major", "b major"]
    assert [found(file, query)[0] for query in queries] == [(term, "folded") for term in terms]
    assert file.duplicates() == []


def test_l6_romanised_and_unspaced_names(load):
    file = load("100 1# $aMorozov, I︠U︡riĭ Ilʹich", "100 0# $aSaʿd", "100 0# $a诸葛孔明")
    for query, id in [("Morozov, Iurii Il'ich", "r1"), ("il’ich morozov", "r1"), ("Sa'd", "r2"),
                      ("sad", "r2"), ("葛孔", "r3"), ("明", "r3")]:  # fmt: skip
        assert file.lookup(query)[0].id == file.record(id).id, query


def test_a_compound_finds_its_phrase_where_both_halves_begin_many_labels(file, write):
    common = (f"{start}{number}" for start in ("hal", "telep") for number in range(350))
    records = (f"001 {n}|150 $a{text}" for n, text in enumerate([*common, "telepek hal"]))
    file.import_files(write("v.mrk", mrk(*records)), language="hu")
    assert [hit.heading for hit in file.lookup("haltelep")][:1] == ["telepek hal"]
