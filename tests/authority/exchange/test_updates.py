import pytest

from tests.helpers import OSZK, PREFIXES, content_of, exported, lines_of, marc_of, mrk
from thesaurus import RefusedError

FIRST = [
    "001 1|150 $aállat|550 $wh$akutya",
    "001 2|150 $akutya|450 $aeb|550 $wg$aállat|680 $iRégi.",
    "001 3|150 $aló",
]


@pytest.fixture
def release(file, write):
    def release(*records, **options):
        return file.import_files(write("v.mrk", mrk(*records)), **options)

    release(*FIRST)
    return release


def test_the_publishers_changes_and_ours_both_stand(file, release):
    file.amend("kutya", add=[("UF", "kutyus"), ("RT", "ló")], remove=[("UF", "eb")])
    file.add("saját", "topic")
    before = content_of(file)
    new = [
        "001 1|150 $aállat",
        "001 2|150 $aházikutya|450 $aeb|550 $wg$aemlős|680 $iÚj.",
        "001 4|150 $aemlős",
    ]
    preview = release(*new, dry_run=True)
    assert content_of(file) == before
    assert ("heading", "kutya", "házikutya") in [
        difference[2:] for difference in preview.differences
    ]
    report = release(*new)
    assert (report.added, report.updated, report.conflicts) == (1, 2, [])
    record = file.record("2")
    assert (record.heading, record.variants, record.notes[0].text) == (
        "házikutya",
        ["kutyus"],
        "Új.",
    )
    assert {(x.relation, x.heading) for x in record.links} == {("BT", "emlős"), ("RT", "ló")}
    assert lines_of(marc_of(exported(file, "marc"))[1], "4") == ["450 $akutyus"]
    assert file.record("ló").status == "authorised"
    file.undo()
    assert content_of(file) == before


@pytest.mark.parametrize("side", ["ours", "theirs"])
def test_conflicts_are_listed_and_settled_by_the_user(file, release, cli, side):
    file.rename("kutya", "mi kutyánk")
    file.amend("2", add=[("SN", "Mienk.")], remove=[("SN", "Régi.")])
    report = release(FIRST[0], "001 2|150 $aő kutyájuk|450 $aeb|550 $wg$aállat|680 $iÖvék.")
    assert [(c.field, c.ours, c.theirs) for c in report.conflicts] == [
        ("heading", "mi kutyánk", "ő kutyájuk"),
        ("scope", "Mienk.", "Övék."),
    ]
    assert file.record("2").heading == "mi kutyánk"
    for conflict in cli("conflicts", "--json").json:
        assert cli("conflicts", conflict["number"], "--keep", side).status == 0
    record = file.record("2")
    assert [record.heading, *(n.text for n in record.notes)] == [
        getattr(c, side) for c in report.conflicts
    ]
    assert file.conflicts() == []
    file.undo()
    assert len(file.conflicts()) == 1


def test_only_a_full_release_retires_what_it_lacks(file, release):
    file.add("saját", "topic")
    with pytest.raises(RefusedError, match="rejected"):
        release(*FIRST[:2], "001 3|670 $adamaged", full_release=True)
    assert release(*FIRST[:2], full_release=True).retired == 1
    assert [file.record(ref).status for ref in ("3", "saját")] == ["retired", "authorised"]


def test_a_deletion_in_an_update_retires(file, write, release):
    file.import_files(write("d.mrk", mrk(FIRST[2], status="d")))
    assert file.record("3").status == "retired"


def test_what_was_deleted_or_merged_here_does_not_come_back(file, release):
    file.delete("ló")
    file.merge("kutya", "állat")
    assert release(*FIRST).unchanged == 3
    report = release(FIRST[0], FIRST[1] + "|450 $aúj", FIRST[2] + "|450 $apaci")
    assert ([c.field for c in report.conflicts], file.stats()["records"]) == (
        ["record", "record"],
        2,
    )


def test_a_skos_release(file, write):
    first = ':a a skos:Concept; skos:prefLabel "a"@hu; skos:narrower :b . :b a skos:Concept; skos:prefLabel "b"@hu; skos:broader :a .'
    file.import_files(write("v.ttl", PREFIXES + first))
    file.amend("b", add=[("SN", "Mienk.")])
    second = ':a a skos:Concept; skos:prefLabel "a"@hu . :b a skos:Concept; skos:prefLabel "bé"@hu; skos:related :a .'
    assert file.import_files(write("w.ttl", PREFIXES + second)).updated == 2
    record = file.record("bé")
    assert (record.notes[0].text, [link.relation for link in record.links]) == ("Mienk.", ["RT"])


@pytest.mark.parametrize(
    ("format", "dialect"), [("marc", "marc21"), ("mrk", "oszk"), ("turtle", None), ("text", None)]
)
def test_our_own_export_coming_back_changes_nothing(oszk, write, format, dialect):
    oszk.add("pumi", "topic")
    oszk.link("pumi", "BTG", "kutya")
    before = content_of(oszk)
    assert oszk.import_files(write("back", exported(oszk, format, dialect=dialect))).added == 0
    assert content_of(oszk) == before


def test_since_gives_what_changed_with_deletions(file, release, monkeypatch):
    from authority.editing import editor

    class Tomorrow(editor.datetime):
        @classmethod
        def now(cls, zone):
            return cls(2999, 1, 2)

    monkeypatch.setattr(editor, "datetime", Tomorrow)
    file.delete("ló")
    file.amend("kutya", add=[("UF", "kutyus")])
    records = marc_of(exported(file, "marc", since="2999-01-02"))
    assert [(record["001"].data, record.leader[5]) for record in records] == [
        ("2", "c"),
        ("3", "d"),
    ]
    assert exported(file, "marc", since="2999-01-03") == b""


def test_taking_their_heading_shows_no_link_as_gone(oszk, write):
    oszk.rename("kutya", "kutyuska")
    text = OSZK.read_text("utf-8").replace("$akutya\n", "$aházikutya\n")
    (conflict,) = oszk.import_files(write("new.mrk", text)).conflicts
    change = oszk.settle(conflict.number, take_theirs=True)
    assert [d.field for d in change.differences] == ["heading", "variant"]
    assert [link.heading for link in oszk.record("puli").links] == ["házikutya"]
