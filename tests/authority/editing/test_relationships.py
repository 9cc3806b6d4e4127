import pytest

from tests.helpers import exported, links_of
from thesaurus import NotFoundError, RefusedError


@pytest.mark.parametrize(
    ("link", "reason"),
    [
        (("állat", "BTP", "puli"), "circle: állat → puli → kutya → háziállat → állat"),
        (("kutya", "RT", "kutya"), "itself"),
        (("eb", "BTG", "állat"), "non-descriptor"),
        (("kor", "use", "eb"), "non-descriptor too"),
        (("macska", "use", "kutya"), "demote"),
        (("eb", "use", "macska"), "already leads elsewhere"),
        (("kiejtés", "use-and", "kor"), "both"),
        (("puli", "RT", "állat"), "stands below"),
        (("házőrzés", "BTG", "puli"), "stands below"),
        (("kor", "earlier", "kör"), "earlier and later"),
        (("kor", "BTG", "Rejtő Jenő"), "person"),
        (("kor", "replaced-by", "kör"), "not retired"),
        (("kor", "RT", "kör", "kor"), "itself"),
    ],
)
def test_a_faulty_link_is_refused_and_nothing_changes(oszk, link, reason):
    before = exported(oszk, "mrk")
    with pytest.raises(RefusedError, match=reason):
        oszk.link(*link)
    assert exported(oszk, "mrk") == before


def test_the_inverse_appears_and_goes_by_itself(oszk):
    before = links_of(oszk)
    oszk.link("kör", "a", "kor")
    assert links_of(oszk) - before == {("kör", "NTG", "kor"), ("kor", "BTG", "kör")}
    assert oszk.link("kor", "btg", "kör").number == 0
    with pytest.raises(NotFoundError, match="Their link is BTG"):
        oszk.unlink("kor", "RT", "kör")
    oszk.unlink("kor", "F", "kör")
    assert links_of(oszk) == before


def test_a_new_heading_becomes_a_non_descriptor_by_leading_elsewhere(oszk):
    oszk.add("macskatenyésztés", "topic")
    oszk.link("macskatenyésztés", "use&", "macska", "állattenyésztés")
    assert oszk.record("macskatenyésztés").status == "reference"
    assert [hit.via for hit in oszk.lookup("macskatenyésztés")] == ["use-and", "use-and"]


def test_a_variant_can_be_given_a_record(oszk):
    oszk.link("P. Howard", "use", "Rejtő Jenő")
    assert (oszk.record("Rejtő Jenő").variants, oszk.record("P. Howard").status) == (
        [],
        "reference",
    )


def test_a_typed_link_replaces_an_untyped_one(oszk):
    oszk.link("kor", "BT", "kör")
    oszk.link("kor", "BTP", "kör")
    assert [link.relation for link in oszk.record("kor").links] == ["BTP"]


def test_add_and_rename_refuse_a_duplicate(oszk):
    with pytest.raises(RefusedError, match="already in the file"):
        oszk.add("kutya", "topic")
    with pytest.raises(RefusedError, match="already in the file"):
        oszk.rename("kor", "kór")
    with pytest.raises(RefusedError, match="empty"):
        oszk.add("  ", "topic")


def test_rename_reaches_explanations_and_subdivided_headings(oszk):
    oszk.rename("Pannonia", "Pannónia")
    assert oszk.record("Pannónia").variants == ["Pannonia"]
    assert oszk.record("PL0033").heading == "Pannónia – római régiség"
    assert oszk.record("PL0032").notes[0].text.endswith("például Pannónia – római régiség")
    assert "=181  \\\\$zPannónia$xrómai régiség" in exported(oszk, "mrk").decode()
