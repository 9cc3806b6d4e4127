import pytest

from thesaurus import Identifier
from thesaurus.identifiers import comparable, is_sound, of_uri

SOUND = [("isni", "0000 0001 2099 9104"), ("orcid", "0000-0002-1694-233X"), ("gnd", "118540238"),
         ("gnd", "4018118-2"), ("gnd", "2007744-0"), ("issn", "0317-8471"), ("isbn", "9780306406157")]  # fmt: skip


@pytest.mark.parametrize(("scheme", "number"), SOUND)
def test_a_check_digit_finds_a_mistyped_digit(scheme, number):
    mistyped = number[:2] + str((int(number[2]) + 1) % 10) + number[3:]
    assert [is_sound(Identifier(scheme, x)) for x in (number, mistyped)] == [True, False]


def test_spellings_of_one_number_compare_equal():
    lccns = [("lccn", "n  79003362"), ("lccn", "n79-3362"), ("DLC", "n 79003362")]
    numbers = [Identifier(*x) for x in lccns]
    numbers.append(of_uri("https://id.loc.gov/authorities/names/n79003362.html"))
    assert set(map(comparable, numbers)) == {("lccn", "n79003362")}
