"""Facts, identifiers and uses, through every way of editing."""

import pytest

from tests.helpers import FIXED, exported, marc21, marc21_faults, marc_fields, marc_of
from thesaurus import Fact, RendszoError

VARGA = [
    "010 ## $an  00000001 $zn  00000009 ",
    "046 ## $f1901-02-03$2edtf",
    "053 #0 $aPH3351.V3",
    "100 1# $aVarga, Ilona,$d1901-",
    "370 ## $aTata (Hungary)$cHungary$2naf",
    "374 ## $aPainters$aPoets$2lcsh",
]


def fields(file, ref="r1"):
    return [field for field in marc_fields(file, ref, "0123456789") if field[:3] != "040"]


@pytest.fixture
def varga(load):
    return load(" / ".join([FIXED, *VARGA]))


@pytest.fixture
def facts(file):
    return lambda ref="r1": {fact[:2] for fact in file.record(ref).facts}


def test_r1_they_are_shown_first_and_in_json(varga, cli):
    lines = [" ".join(line.split()) for line in cli("show", "r1").out.splitlines()]
    assert lines[1:5] == [
        "born 1901-02-03", "occupation Painters", "Poets", "place of birth Tata (Hungary)"
    ]  # fmt: skip
    assert {"LC class PH3351.V3", "identifier LCCN n00000001"} < set(lines)
    shown = cli("show", "r1", "--json").json
    assert shown["facts"][0].items() >= {"type": "born", "value": "1901-02-03"}.items()
    assert shown["identifiers"] == [
        {"scheme": "lccn", "value": "n00000001", "cancelled": False},
        {"scheme": "lccn", "value": "n00000009", "cancelled": True},
    ]


# fmt: off
EDITS = [
    ([("died", "1977. május 4.")], [], "046 ## $f1901-02-03$g1977-05-04$2edtf", 1),
    ([("born", "c. 1900")], [], "046 ## $f1900~$2edtf", 1),
    ([], [("occupation", "Painters")], "374 ## $aPoets$2lcsh", 5),
    ([("occupation", "Printers")], [("occupation", "Painters")], "374 ## $aPrinters$aPoets$2lcsh", 5),
    ([], [("country", "")], "370 ## $aTata (Hungary)$2naf", 4),
    ([], [("cancelled", "lccn n00000009")], "010 ## $an  00000001 ", 0),
    ([("lccn", "n 00-2")], [], "010 ## $an  00000002 $zn  00000009 ", 0),
    ([("cancelled", "lccn n00000001")], [], "010 ## $zn  00000001 $zn  00000009 ", 0),
    ([("LCC", "PH3351.V4")], [("LCC", "PH3351.V3")], "053 #0 $aPH3351.V4", 2),
    ([("occupation", "Actors")], [], "374 ## $aActors", None),
    ([("affiliation", "Nyugat [1920..1925]")], [], "373 ## $aNyugat$s1920$t1925", None),
    ([("nyelv", "hu")], [], "377 ## $ahun", None),
    ([("viaf", "1234")], [], "024 7# $a1234$0http://viaf.org/viaf/1234$2viaf", None),
    ([("identifier", "(HuBpOSK)77")], [], "035 ## $a(HuBpOSK)77", None),
    ([("NOT-FOUND", "Szinnyei")], [], "675 ## $aSzinnyei", None),
]
# fmt: on


@pytest.mark.parametrize(("add", "remove", "field", "replaces"), EDITS)
def test_an_edit_changes_its_own_subfield_alone_and_is_undone(varga, add, remove, field, replaces):
    source = exported(varga, "marc")
    varga.amend("r1", add=add, remove=remove)
    kept = [held for at, held in enumerate(VARGA) if at != replaces]
    assert fields(varga) == sorted([*kept, field], key=lambda field: field[:3])
    assert marc21_faults(*marc_of(exported(varga, "marc"))) == []
    varga.undo()
    assert exported(varga, "marc") == source


@pytest.mark.parametrize(
    ("tag", "text", "cause"),
    [
        ("died", "1977-02-30", "not a date"),
        ("died", "1850", "is before"),
        ("isni", "0000 0001 2099 9105", "check digit"),
        ("isni", "0000-0001-2099-9105", "check digit"),
        ("viaf", "abc", "no VIAF"),
        ("lccn", "hello", "no LCCN"),
        ("coordinates", "north", "latitude"),
    ],
)
def test_a_wrong_value_is_refused(varga, tag, text, cause):
    with pytest.raises(RendszoError, match=cause):
        varga.amend("r1", add=[(tag, text)])
    assert fields(varga) == VARGA


@pytest.mark.parametrize("format", ["text", "csv"])
def test_they_are_edited_in_a_table(varga, write, format):
    text = exported(varga, format).decode("utf-8-sig")
    text = text.replace("1901-02-03", "4 February 1901").replace("Poets", "Potters")
    report = varga.import_files(write(f"v.{format}", text))
    assert report.updated == 1
    assert fields(varga) == [x.replace("02-03", "02-04").replace("Poets", "Potters") for x in VARGA]


def test_r3_a_merge_hands_them_on_and_cancels_the_old_number(load):
    file = load(
        "010 ## $an  00000001  / 046 ## $f1901 / 100 1# $aVarga, I.",
        "010 ## $an  00000002  / 035 ## $a(OCoLC)7 / 046 ## $f1901-02-03$2edtf / 053 #0 $aPH1 / "
        "100 1# $aVarga, Ila / 372 ## $aArt$2lcsh",
    )
    source = exported(file, "marc")
    file.merge("r2", "r1")
    assert {
        "010 ## $an  00000001 $zn  00000002 ", "035 ## $a(OCoLC)7", "046 ## $f1901-02-03$2edtf",
        "053 #0 $aPH1", "372 ## $aArt$2lcsh",
    } < set(fields(file))  # fmt: skip
    dead = marc_of(exported(file, "marc"))[1]
    assert dead.get_fields("035", "046", "053", "372") == []
    file.undo()
    assert exported(file, "marc") == source


def test_an_update_brings_the_publishers_facts_and_keeps_ours(varga, load, facts):
    varga.amend("r1", add=[("gender", "female")], remove=[("occupation", "Poets")])
    load(" / ".join([FIXED, *VARGA]).replace("02-03", "02-03$g1977").replace("$cHungary", ""))
    assert facts() == {
        ("born", "1901-02-03"), ("died", "1977"), ("birthplace", "Tata (Hungary)"),
        ("occupation", "Painters"), ("gender", "female"),
    }  # fmt: skip
    assert "374 ## $aPainters$2lcsh" in fields(varga)


def test_two_corrections_of_one_date_are_a_conflict(varga, load, facts):
    varga.amend("r1", add=[("born", "1901-02-04")])
    load(" / ".join([FIXED, *VARGA]).replace("02-03", "02-05"))
    assert [value for type, value in facts() if type == "born"] == ["1901-02-04"]
    assert len(varga.conflicts()) == 1


def test_two_places_of_death_are_a_conflict_and_leave_no_spare_field(load, facts):
    record = "046 ## $f1901$g1980 / 100 1# $aVarga, I."
    file = load(record)
    file.amend("r1", add=[("deathplace", "Wien"), ("born", "1903")])
    load(record.replace("1901", "1904") + " / 370 ## $bGraz")
    assert sorted(conflict.field for conflict in file.conflicts()) == ["born", "deathplace"]
    assert fields(file) == ["046 ## $f1903$g1980", "100 1# $aVarga, I.", "370 ## $bWien"]


def test_a_merge_tells_of_facts_that_disagree(load):
    file = load(*(f"046 ## $f190{n} / 100 1# $aVarga, {n} / 378 ## $qI{n}" for n in (1, 2)))
    assert "1901; 1902" in file.merge("r2", "r1").remarks[0]
    assert [field for field in fields(file) if field[:3] == "378"] == ["378 ## $qI1"]


def test_history_names_a_changed_fact(varga):
    (difference,) = varga.amend("r1", add=[("born", "1902")]).differences
    assert (difference.field, difference.before, difference.after) == ("born", "1901-02-03", "1902")


def test_a_fact_leads_to_its_record_and_follows_a_rename_and_a_merge(load, facts):
    file = load("100 1# $aVarga, I. / 370 ## $aTatta$2naf", "151 ## $aTatta", "151 ## $aTóváros")
    record = file.record("r1")
    assert record.targets[Fact("birthplace", "Tatta")].id == file.record("r2").id
    file.rename("r2", "Tata")
    assert fields(file)[-1] == "370 ## $aTata$2naf"
    file.merge("r2", "r3")
    assert facts() == {("birthplace", "Tóváros")}


def test_the_gnds_roles_are_facts_and_keep_their_coding(load, facts):
    roles = [
        "548 ## $a1901-1977$4datl$wr$iLebensdaten",
        "548 ## $a03.02.1901-04.05.1977$4datx$wr$iExakte Lebensdaten",
        "550 ## $0(DE-588)1-9$aMalerin$4berc$wr$iBeruf",
    ]
    file = load(" / ".join(["100 1# $aVarga, Ilona$d1901-1977", *roles]))
    assert facts() == {("born", "1901-02-03"), ("died", "1977-05-04"), ("occupation", "Malerin")}
    assert file.record("r1").links == []
    file.amend("r1", add=[("died", "1978-01-02")])
    changed = [x.replace("04.05.1977", "02.01.1978").replace("-1977$4", "-1978$4") for x in roles]
    assert fields(file)[1:] == changed
    file.amend("r1", add=[("born", "1900")])
    assert [x[9:].partition("$")[0] for x in fields(file)[1:3]] == [
        "1900-1978",
        "XX.XX.1900-02.01.1978",
    ]


def test_uses_and_the_thesaurus_are_read_and_edited(file, write):
    file.import_files(write("v.mrk", marc21(f"{FIXED} / 100 1# $aVarga, I.")))
    assert file.record("r1").thesaurus == "lcsh"
    file.amend("r1", add=[("USE-AS", "name"), ("THESAURUS-CODE", "kozt")])
    (marc,) = marc_of(exported(file, "marc"))
    assert (marc["008"].data[11], marc["008"].data[14:17], marc["040"]["f"]) == ("z", "abb", "kozt")


def test_duplicates_go_by_the_evidence(load):
    file = load(
        "024 7# $a1234$2viaf / 100 1# $aRejtő, Jenő",
        "024 7# $ahttps://viaf.org/viaf/1234/$2uri / 100 1# $aHoward, P.",
        "046 ## $f1901 / 100 1# $aKovács, János", "046 ## $f1950 / 100 1# $aJános Kovács",
        "024 7# $aQ1$2wikidata / 100 1# $aNagy, Péter", "024 7# $aQ2$2wikidata / 100 1# $aPéter Nagy",
        "046 ## $f1901 / 100 1# $aKiss, Éva", "046 ## $f1901-02-03$2edtf / 100 1# $aÉva Kiss",
    )  # fmt: skip
    pairs = [sorted(brief.heading for brief in pair[1:]) for pair in file.duplicates()]
    assert pairs == [["Howard, P.", "Rejtő, Jenő"], ["Kiss, Éva", "Éva Kiss"]]
