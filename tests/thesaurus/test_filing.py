import random

import pytest

from tests.helpers import EXAMPLES
from thesaurus.filing import notation_key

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
