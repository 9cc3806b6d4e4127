"""Rows V of the known faults: no correction of a catalogue is wrong."""

import csv
import random

import pytest

from tests.helpers import FIXED, fields_of, marc21, marc_of, shared, shown
from thesaurus import RefusedError


@pytest.fixture
def corrected(file, write, tmp_path):
    """The statuses of a record's headings, and its fields in the copy. A second run changes none."""

    def corrected(*fields, **options):
        path = write("bib.mrk", marc21(" / ".join(fields)).replace("nz ", "nam"))
        once, twice = tmp_path / "once.mrk", tmp_path / "twice.mrk"
        found = list(file.verify(path, output=once, **options))
        assert not any(checked.corrected for checked in file.verify(once, output=twice, **options))
        assert all(checked.reason for checked in found if checked.status != "authorised")
        written = [shown(field) for field in marc_of(once)[0].fields if field.tag >= "100"]
        return [checked.status for checked in found], written

    return corrected


@pytest.fixture
def several(file):
    file.import_files(shared("corpus/marc/several-thesauri.xml"))
    return file


def test_v1_a_record_is_in_its_own_thesaurus(several, corrected):
    assert corrected("650 #0 $aPuppies.", "650 #1 $aPuppies.") == (
        ["suggestion", "variant"], ["650 #0 $aPuppies.", "650 #1 $aDogs.$0(DLC)sj96005301"],
    )  # fmt: skip


def test_v2_a_picked_field_names_that_thesaurus(several):
    fields = [several.field(ref) for ref in ("Comics (Graphic works)", "Dogs", "bell")]
    assert [(field[:6], field.partition("$2")[2]) for field in fields] == [
        ("655 #7", "lcgft"), ("650 #1", ""), ("382 ##", "lcmpt"),
    ]  # fmt: skip


def test_v3_a_heading_is_used_only_as_its_record_allows(load, corrected, cli):
    no_subject, node = FIXED.replace("aabn", "abbn"), FIXED.replace("| az", "| ez")
    file = load(
        f"{no_subject} / 110 2# $aClub / 410 2# $aKlub",
        f"{node} / 150 ## $aBy form",
        "180 ## $xHistory",
    )
    fields = [
        "610 20 $aClub",
        "610 20 $aKlub",
        "650 #0 $aBy form",
        "650 #0 $aHistory",
        "810 2# $aClub",
    ]
    assert corrected(*fields) == (["wrong-kind"] * 5, fields)
    for ref, reason in (("r1", "may only be used"), ("r2", "node label"), ("r3", "subdivision")):
        with pytest.raises(RefusedError, match=reason):
            file.field(ref, role="subject")
    assert (file.field("r3"), file.field("r1")[:3], cli("pick", "By form").status) == (
        "$xHistory",
        "710",
        2,
    )


AUTHORITIES = [
    "100 1# $aBerg, Lena,$d1930-2020 / 400 1# $aBerg, L.",
    "100 1# $aBerg, Lena,$d1930-2020.$tTales / 400 1# $aBerg, Lena,$d1930-2020.$tFables",
    "151 ## $aNewtown (Ohio) / 451 ## $aNew Town (Ohio) / 781 #0 $zOhio$zNewtown",
    "110 2# $aMarsh Club / 410 2# $aReed Club",
    "111 2# $aMarsh Days / 411 2# $aReed Days",
    "150 ## $aDogs / 450 ## $aHounds",
    "180 ## $xDiseases / 480 ## $xIllnesses",
    "151 ## $aMyanmar / 451 ## $aBurma",
    "151 ## $aAthens (Greece) / 451 ## $aAthens",
    "010 ## $an  00000002 $zn  00000001  / 100 1# $aStevenson, D.,$d1901-1980",
    "100 0# $aPlato.$tCrito.$lEnglish / 400 0# $aPlato.$tCrito",
    "111 2# $aFen Days$n(3rd :$d2014) / 411 2# $aFEN",
]
# fmt: off
CORRECTIONS = [
    ("710 1# $aNewtown (Ohio)", "authorised", None),
    ("710 1# $aNew Town (Ohio).$bCouncil.", "variant", "710 1# $aNewtown (Ohio).$bCouncil."),
    ("710 1# $aNew Town (Ohio)", "variant", "710 1# $aNewtown (Ohio)$0(XX)r3"),
    ("700 1# $aBerg, Lena,$d1930-$0(XX)r1", "variant", "700 1# $aBerg, Lena,$d1930-2020.$0(XX)r1"),
    ("700 1# $aBerg, Lena,$d1931-$0(XX)r1", "ambiguous", None),
    ("700 1# $aSmith, Joe.$0(XX)r1", "ambiguous", None),
    ("700 1# $aStevenson, D.,$d1901-1980.$0(XX)r1", "ambiguous", None),
    ("700 1# $aStevenson, D.,$d1901-$0(DLC)n  00000001", "variant", "700 1# $aStevenson, D.,$d1901-1980.$0(XX)r10"),
    ("700 1# $aStevenson, D.$c(Footballer)$0(XX)r10", "ambiguous", None),
    ("700 1# $aStevenson, D.,$d1901-1980.$0http://id.loc.gov/authorities/names/n00000007", "ambiguous", None),
    ("700 0# $aPlato.$tCrito.$lHungarian.", "variant", None),
    ("711 2# $aFEN$n(1st :$d2007)", "variant", None),
    ("700 1# $aBerg, Lena,$d1930-2020,$eauthor.$tFables.", "variant", "700 1# $aBerg, Lena,$d1930-2020,$eauthor.$tTales.$0(XX)r2"),
    ("700 1# $aBerg, L.,$eeditor.$0(viaf)1", "variant", "700 1# $aBerg, Lena,$d1930-2020,$eeditor.$0(viaf)1$0(XX)r1"),
    ("700 12 $iContains:$aBerg, L.$tPoems.", "variant", "700 12 $iContains:$aBerg, Lena,$d1930-2020.$tPoems."),
    ("700 12 $aBerg, L.$tFables.$lGerman.", "variant", "700 12 $aBerg, Lena,$d1930-2020.$tTales.$lGerman."),
    ("710 2# $aReed Club.$bBoard.", "variant", "710 2# $aMarsh Club.$bBoard."),
    ("711 2# $aReed Days$n(3rd :$d1999)", "variant", "711 2# $aMarsh Days$n(3rd :$d1999)"),
    ("650 #4 $aDogs$xIllnesses$zBurma.", "variant", "650 #4 $aDogs$xDiseases$zMyanmar."),
    ("650 #4 $aDogs$zOhio$zNew Town.", "variant", "650 #4 $aDogs$zOhio$zNewtown."),
    ("650 #4 $aDogs$zGeorgia$zAthens.", "authorised", None),
    ("650 #4 $aCats$xHounds.", "unknown", None),
    ("650 17 $aHounds$2v", "variant", "650 17 $aDogs$0(XX)r6$2v"),
    ("700 1# $aDavis, Steve", "unknown", None),
    ("700 1# $aBerg, Lena", "suggestion", None),
]
# fmt: on


@pytest.mark.parametrize(("field", "status", "expected"), CORRECTIONS)
def test_each_part_of_a_heading(load, corrected, field, status, expected):
    load(*AUTHORITIES)
    assert corrected(field) == ([status], [expected or field])


def test_a_name_and_its_uniform_title_are_corrected_together(load, corrected):
    load(*AUTHORITIES)
    assert corrected("100 1# $aBerg, L.,$eauthor.", "240 10 $aFables.$lGerman") == (
        ["variant", "variant"],
        ["100 1# $aBerg, Lena,$d1930-2020,$eauthor.$0(XX)r1", "240 10 $aTales.$lGerman"],
    )
    assert corrected("100 1# $aBerg, Lena,$d1930-2020.", "240 10 $aPoems")[0] == ["authorised"]


def test_v5_a_number_is_followed_through_a_rename_and_a_merge(load, corrected):
    file = load(*AUTHORITIES, "150 ## $aCats", "150 ## $aFelines")
    file.rename("r6", "Canines", drop_old=True)
    file.merge("r13", "r14")
    fields = ["650 #4 $aDogs$0(XX)r6", "650 #4 $aCats$0(XX)r13"]
    assert corrected(*fields)[1] == ["650 #4 $aCanines$0(XX)r6", "650 #4 $aFelines$0(XX)r14"]


def test_link_adds_a_number_to_what_is_right(load, corrected):
    load(*AUTHORITIES)
    fields = ["650 #7 $aDogs.$2v", "710 2# $aMarsh Club.$bBoard", "711 2# $aMarsh Days$0(XX)r5"]
    assert corrected(*fields)[1] == fields
    assert corrected(*fields, link=True)[1] == ["650 #7 $aDogs.$0(XX)r6$2v", *fields[1:]]


def test_a_record_keeps_its_own_punctuation(load, corrected):
    load(*AUTHORITIES)
    written = corrected("100 1# $aKis Ila$d1928-", "700 1# $aBerg, L.")[1]
    assert written[1] == "700 1# $aBerg, Lena$d1930-2020$0(XX)r1"


def test_v6_v7_hunmarc(file, corrected):
    file.set_vocabulary("h", dialect="oszk")
    name = file.add("Kovács Zsuzsa", "person", variants=["Kovács Zs."]).id
    subject = file.add("népszokás", "topic", variants=["szokás"]).id
    file.add("Magyarország", "place", variants=["Hungária"])
    file.rename(name, "100 ## $aKovács$jZsuzsa")
    assert corrected("650 17 $aszokás$cHungária$2h", "700 11 $aKovács$jZs.$4ford.")[1] == [
        f"650 17 $anépszokás$cMagyarország$0(Rendszo){subject}$2h",
        f"700 11 $aKovács$jZsuzsa$4ford.$0(Rendszo){name}",
    ]
    assert file.field(name) == f"700 1# $aKovács$jZsuzsa$0(Rendszo){name}"


def test_v7_a_real_hungarian_record(file):
    file.add("állam és egyház viszonya", "topic")
    found = file.verify(shared("corpus/bib/mek-hungarian-marc8.mrc"))
    assert [x.heading for x in found if x.status == "authorised"] == [
        "állam és egyház viszonya – Magyarország – 20. sz"
    ]


def test_v8_the_reason_the_summary_and_the_report(file, cli, write, tmp_path):
    file.add("népszokás", "topic", variants=["szokás"])
    path = write("b.mrk", marc21(*["650 17 $aszokás$2oszk"] * 2).replace("nz ", "nam"))
    assert 'rendszo vocabulary "local" --code oszk' in cli("verify", path).out
    cli("vocabulary", "local", "--code", "oszk")
    result = cli("verify", path, "-o", tmp_path / "o.mrk", "--report", tmp_path / "r.csv")
    assert "2  szokás → népszokás" in result.out
    (row,) = csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines(), delimiter=";")
    assert (row["before"], row["records"]) == ("650 17 $aszokás$2oszk", "r1 | r2")
    assert row["after"].startswith("650 17 $anépszokás$0")


@pytest.mark.parametrize("link", [False, True])
@pytest.mark.corpus
def test_real_variants_are_corrected_once_and_nothing_else_is_touched(file, write, tmp_path, link):
    """Each heading and variant of a real file becomes a field, among subfields that are not its."""
    chance, records = random.Random(16), []
    for name in ("concerto-authorities.xml", "every-heading-kind.mrc", "several-thesauri.xml"):
        file.import_files(path := shared(f"corpus/marc/{name}"))
        for field in (f for record in marc_of(path) for f in record.fields if f.tag[0] in "14"):
            if field.tag[1:] in ("00", "10", "50", "51") and "$" not in field.value():
                tag = ("6" if field.tag[1] == "5" else chance.choice("67")) + field.tag[1:]
                text = "".join(f"${c}{v}" for c, v in field.subfields if c not in "wi045")
                rest = chance.choice(["", "$eeditor.", "$4prf$9x", "$0(viaf)1$9x"])
                records.append(
                    f"{tag} {shown(field)[4]}4 $3a{text}{rest} / 245 00 $aT. / 990 ## $ax"
                )
    path = write("bib.mrk", marc21(*records).replace("nz ", "nam"))
    once, twice = tmp_path / "once.mrk", tmp_path / "twice.mrk"
    assert sum(x.corrected for x in file.verify(path, output=once, link=link)) > 100
    assert not any(x.corrected for x in file.verify(once, output=twice, link=link))

    def not_the_headings(record):
        return [
            (field[1][1], [s for s in field[2] if s[0] in "3e49" or "viaf" in s[1]])
            if field[0][0] in "67"
            else field
            for field in fields_of(record)
        ]

    assert list(map(not_the_headings, marc_of(once))) == list(map(not_the_headings, marc_of(path)))
