import io
import random
import re
import unicodedata

import babel
import pytest

from tests.helpers import EXAMPLES
from thesaurus import Part
from thesaurus.filing import VERSION, notation_key, sort_key

HUNGARIAN = (EXAMPLES / "filing-order.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(
    ("language", "order"),
    [
        ("hu", HUNGARIAN),
        ("fr", ["Eau", "École", "Enfant", "Zoo"]),
        ("fi", ["Aalto", "Zoo", "Åbo", "Äiti"]),
    ],
)
def test_u1_each_language_files_its_own_way(file, write, language, order):
    shuffled = random.Random(1).sample(order, len(order))
    file.import_files(write("terms.txt", "\n".join(shuffled)), language=language)
    assert [brief.heading for brief in file.browse()] == order


def test_u2_notations_file_as_decimal_fractions():
    assert sorted(["20.7", "20.15", "20.1"], key=notation_key) == ["20.1", "20.15", "20.7"]


def test_a_title_files_without_its_article(file):
    for title in ("Biblia", "A Hét", "Nyugat"):
        file.add(title, "title")
    assert [brief.heading for brief in file.browse()] == ["Biblia", "A Hét", "Nyugat"]


def test_browsing_starts_anywhere_and_goes_both_ways(file, write):
    file.import_files(write("terms.txt", "\n".join(HUNGARIAN)))
    here = file.browse("Kor", limit=3)
    assert [brief.heading for brief in here] == ["kor", "kór", "korona"]
    assert [brief.heading for brief in file.browse(after=here[-1].id, limit=1)] == ["kör"]
    assert [b.heading for b in file.browse(before=here[0].id, limit=2)] == HUNGARIAN[11:13]


def test_n1_a_rulers_numeral_files_by_value(load):
    file = load(
        *(f"100 0# $aLouis$b{n},$cKing of France" for n in ("IX", "XIV", "V")), language="hu"
    )
    for numeral in ("XIV.", "IX.", "V."):
        file.add(f"Lajos (Franciaország: király), {numeral}", "person")
    numerals = [re.search(r"\b[IVX]+\b", brief.heading)[0] for brief in file.browse()]
    assert numerals == ["V", "IX", "XIV"] * 2


def test_n2_a_name_files_by_its_entry_element_first(file):
    order = [
        "Fekete István Gábor",
        "Fekete Zoltán",
        "Fekete Nagy Antal",
        "Fekete-Tóth Ede",
        "Feketeházy János",
    ]
    for text in sorted(order):
        parts = [Part("name", "Fekete Nagy"), Part("forename", "Antal")]
        file.add(parts if text == order[2] else text, "person")
    assert [brief.heading for brief in file.browse()] == order
    assert [
        file.browse(start, limit=1)[0].heading for start in ("Fekete Z", "Fekete Nagy")
    ] == order[1:3]
    printed = io.BytesIO()
    file.print_list("alphabetical", printed)
    assert re.findall("Fekete.*", printed.getvalue().decode()) == order


@pytest.mark.parametrize(("form", "count"), [("NFD", 4), ("NFC", 4), ("NFC", 3)])
def test_n3_a_diacritic_counts_as_a_non_filing_character(load, form, count):
    title = unicodedata.normalize(form, "Hē kainē diathēkē")
    file = load("130 #0 $aJob", f"130 #{count} $a{title}", "130 #0 $aLuke")
    assert [brief.heading for brief in file.browse()] == ["Job", "Hē kainē diathēkē", "Luke"]


@pytest.mark.parametrize("language", ["cs", "da", "de", "el", "es", "et", "fi", "fr", "hr", "hu", "is", "lt", "mk", "pl", "ro", "ru", "sk", "sl", "sr", "sv", "tr", "uk"])  # fmt: skip
def test_w1_a_language_files_as_icu_has_it(postgres, language):
    import psycopg

    known = babel.Locale(language)
    names = (*known.territories.values(), *known.languages.values(), *known.currencies.values())
    words = sorted({word.lower() for name in names for word in name.split() if word.isalpha()})
    words = [word for word in words if "ʼ" not in word and "ʻ" not in word]
    query = f'SELECT w FROM unnest(%s::text[]) w ORDER BY w COLLATE "{language}-x-icu"'
    with psycopg.connect(postgres.url("postgres")) as connection:
        by_icu = [word for (word,) in connection.execute(query, [words])]
    assert sorted(words, key=sort_key(language, "dictionary")) == by_icu != words


@pytest.mark.parametrize(
    ("language", "order"),
    [
        ("hu", ["astor", "aszal", "asszony", "asztag", "cukor", "csak", "dzéta", "dzsem", "eb"]),
        ("en", ["2 x", "007 x", "10 x", "Abbot", "ʻAbd", "Abel", "resume", "Resume", "résumé"]),
        ("en", ["New York", "New-York Times", "Newark", "Tsar", "T︠S︡vetaeva", "Ωμέγα", "Яр"]),
        ("ru", ["Яр", "Abel"]),
        ("zh", ["北京", "上海", "中国"]),
    ],
)
def test_digraphs_marks_numbers_and_scripts(language, order):
    for form in ("NFC", "NFD"):
        texts = [unicodedata.normalize(form, text) for text in order]
        keys = list(map(sort_key(language, "dictionary"), texts))
        assert keys == sorted(set(keys))


def test_keys_change_only_with_their_version():
    """Machines that share a database must make the same keys."""
    key = sort_key()("Ősz 12, Łódź")
    assert (VERSION, key.hex()) == (
        "3",
        "6ffe737a2030323132206c6f647a0102400202024002100202100103020203",
    )
