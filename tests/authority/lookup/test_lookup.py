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
