import json
import re
from collections import Counter

import openpyxl
import pytest

from tests.helpers import fields_of, marc_of, mrk, shared


@pytest.fixture
def verify(file, write, tmp_path):
    """The statuses of a record's heading fields, and those fields in the corrected copy."""

    def verify(*fields):
        path = write(
            "bib.mrk", mrk("|".join(["001 b1", "245 10$aCím", *fields])).replace("nz ", "nam")
        )
        statuses = [checked.status for checked in file.verify(path, output=tmp_path / "out.mrk")]
        return statuses, [
            str(field)[1:].replace("  ", " ", 1)
            for field in marc_of(tmp_path / "out.mrk")[0].fields[2:]
        ]

    return verify


@pytest.mark.parametrize(
    ("field", "status", "corrected"),
    [
        ("650 \\4$aKutya.", "authorised", None),
        ("650 \\7$aeb$xtörténet.$2oszk", "variant", ["650 \\7$akutya$xtörténet.$0PL0003$2oszk"]),
        (
            "650 \\4$akutyatenyésztés.",
            "compound",
            ["650 \\4$aállattenyésztés.$0PL0007", "650 \\4$akutya.$0PL0003"],
        ),
        ("650 \\4$apuli$0PL0005", "replaced", ["650 \\4$akutya$0PL0003"]),
        ("700 1\\$aP. Howard,$eszerző.", "variant", ["700 1\\$aRejtő Jenő,$eszerző.$0PL0026"]),
        ("700 1\\$aCapa$jRobert$d1913-1954", "authorised", None),
        ("651 \\4$aPannonia$xrómai régiség", "authorised", None),
        ("650 \\4$akiejtés", "ambiguous", None),
        ("650 \\4$aeb$0PL0004", "ambiguous", None),
        ("650 \\4$apuli$0http://x.test/1", "ambiguous", None),
        ("650 \\0$aeb", "suggestion", None),
        ("650 \\4$ahazorzes", "suggestion", None),
        ("700 1\\$aCapa, Robert", "suggestion", None),
        ("650 \\4$aBudapest", "wrong-kind", None),
        ("650 \\4$aűrhajó", "unknown", None),
    ],
)
def test_each_verdict_and_its_correction(oszk, verify, field, status, corrected):
    oszk.retire("puli", "kutya")
    numbered = [
        re.sub(r"PL\d+", lambda n: f"(Rendszo){oszk.record(n[0]).id}", f) for f in corrected or ()
    ]
    assert verify(field, "653 \\\\$aeb") == ([status], [*(numbered or [field]), "653 \\\\$aeb"])


def test_a_correction_never_leaves_a_field_twice(oszk, verify):
    assert verify("650 \\4$aeb", "650 \\4$akutya.")[1] == ["650 \\4$akutya."]


def test_a_hunmarc_record_is_corrected_in_hunmarc(oszk, verify):
    assert verify("100 1\\$aP. Howard", "700 1\\$aKis$jÉva")[1][0] == "100 1\\$aRejtő$jJenő$0PL0026"


def test_e4_accents_count(file, verify):
    file.add("Muller, Anna", "person", variants=["Muller, A."])
    assert verify("100 1\\$aMüller, Anna", "700 1\\$aMüller, A.") == (
        ["suggestion"] * 2,
        ["100 1\\$aMüller, Anna", "700 1\\$aMüller, A."],
    )
    file.add("Müller, Anna", "person")
    assert verify("100 1\\$aMüller, Anna")[0] == ["authorised"]


def test_e5_a_relator_is_ignored_and_kept(file, verify):
    id = file.add("Lee, Ann", "person", variants=["Lee, Annie"]).id
    assert verify("100 1\\$aLee, Ann,$eauthor.", "700 1\\$aLee, Annie,$eeditor.") == (
        ["authorised", "variant"], ["100 1\\$aLee, Ann,$eauthor.", f"700 1\\$aLee, Ann,$eeditor.$0(Rendszo){id}"],
    )  # fmt: skip


def test_e6_and_s3_what_is_shared_is_never_flipped(file, write, verify, cli, tmp_path):
    file.import_files(
        write(
            "a.mrk",
            mrk("001 1|150 $asas|450 $amadár", "001 2|150 $asas", "001 3|150 $asólyom|450 $amadár"),
        )
    )
    fields = ["650 \\4$asas", "650 \\4$amadár"]
    assert verify(*fields) == (["ambiguous"] * 2, fields)
    cli("verify", tmp_path / "bib.mrk", "--add-candidates")
    assert file.stats()["records"] == 3


def test_the_command_lists_by_frequency_and_adds_candidates(oszk, cli, write, tmp_path):
    path = write(
        "bib.mrk",
        mrk(*["245 00$aA|650 \\4$aeb"] * 2, "245 00$aB|650 \\4$a=űrhajó$xtörténet").replace(
            "nz ", "nam"
        ),
    )
    result = cli("verify", path)
    assert (result.status, result.out.split()[:6]) == (
        1,
        ["2", "variant", "650", "eb", "→", "kutya"],
    )
    assert cli("verify", path, "--json").json[0]["candidates"][0]["heading"] == "kutya"
    cli("verify", path, "--report", tmp_path / "r.xlsx", "--add-candidates")
    assert openpyxl.load_workbook(tmp_path / "r.xlsx").active["D3"].data_type == "s"
    assert oszk.record("=űrhajó").status == "candidate"
    before = path.read_bytes()
    assert [cli("verify", path, option, path).status for option in ("-o", "--report")] == [2, 2]
    assert path.read_bytes() == before


DC = '<r xmlns:dc="http://purl.org/dc/elements/1.1/"><d><dc:creator>P. Howard</dc:creator><dc:subject>kutya -- történet</dc:subject><dc:coverage>kutya</dc:coverage></d></r>'
BIBFRAME = """@prefix bf: <http://id.loc.gov/ontologies/bibframe/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<urn:w> bf:contribution [ bf:agent [ a bf:Person; rdfs:label "P. Howard" ] ]; bf:subject [ a bf:Topic; rdfs:label "kutya" ] ."""
POMEDS = "<d><mainEntry><personName><modernAntiqueMedievalName><uniformName>P. Howard</uniformName></modernAntiqueMedievalName></personName></mainEntry><subjectHeading>eb</subjectHeading></d>"
BDML = "<bibl_leiras><szadat>írta Rejtő Jenő [et al.]</szadat></bibl_leiras>"


@pytest.mark.parametrize(
    ("text", "statuses"),
    [
        (DC, ["authorised", "variant", "wrong-kind"]),
        (BIBFRAME, ["authorised", "variant"]),
        (POMEDS, ["variant"] * 2),
        (BDML, ["suggestion"]),
    ],
)
def test_other_descriptions(oszk, write, text, statuses):
    assert sorted(checked.status for checked in oszk.verify(write("input", text))) == statuses


def test_a_real_catalogue(file, tmp_path):
    file.import_files(shared("corpus/marc/concerto-authorities.xml"))
    path = shared("corpus/bib/concerto.xml")
    found = list(file.verify(path, output=tmp_path / "out.xml"))
    assert Counter(checked.status for checked in found) == {
        "authorised": 11,
        "ambiguous": 11,
        "unknown": 692,
    }
    changed = [
        a["001"].data
        for a, b in zip(marc_of(path), marc_of(tmp_path / "out.xml"), strict=True)
        if fields_of(a) != fields_of(b)
    ]
    assert set(changed) == {checked.record for checked in found if checked.corrected}


def test_untouched_and_damaged_records_are_copied_byte_for_byte(oszk, write, tmp_path):
    data = shared("corpus/bib/french-marc8.mrc").read_bytes()[:20_000]
    data = data[: data.rindex(b"\x1d") + 1].replace(b"\x1e", b"x", 3)
    list(oszk.verify(write("in.mrc", data), output=tmp_path / "out.mrc"))
    assert (tmp_path / "out.mrc").read_bytes() == data


def test_lookup_batch_and_pick_without_a_terminal(oszk, cli, write):
    result = cli(
        "lookup", "--batch", write("q.txt", "házőrzés\r\nzzz\r\nkőr\r\n".encode("cp1250")), "--json"
    )
    assert (result.status, [len(json.loads(line)) > 0 for line in result.out.splitlines()]) == (
        1,
        [True, False, True],
    )
    assert cli("pick", "kutyatenyésztés")[:2] == (0, "állattenyésztés\nkutya\n")
    assert (
        cli("pick", "eb", "--field").out
        == f"650 #7 $akutya$0(Rendszo){oszk.record('kutya').id}$2oszk\n"
    )
    assert cli("pick", "kiejtés")[:2] == (1, "")


@pytest.mark.parametrize(
    ("old", "new", "field", "corrected"),
    [
        ("1901-", "Kis, Anna, 1901-1977", "$d1901-$eauthor.", "$aKis, Anna,$d1901-1977,$eauthor."),
        ("1901-", "Kis, Anna", "$d1901-$eauthor.", "$aKis, Anna,$eauthor."),
        ("1900", "Kis, Anna, 1901-", "$d1900,$eauthor.", "$aKis, Anna,$d1901-$eauthor."),
    ],
)
def test_an_open_date_stands_for_the_comma_before_a_relator(
    load, verify, old, new, field, corrected
):
    load(f"100 1# $aKis, Anna,$d{old}").rename("r1", new)
    (written,) = verify("700 1\\$aKis, Anna," + field)[1]
    assert written.partition("$0")[0] == "700 1\\" + corrected
