import csv
import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from tests.helpers import SAMPLE, content_of, exported, links_of, shared
from thesaurus import InputError

ROWS = [
    ["Tárgyszó", "F", "Lásd még", "lásd innen", "ETO", "Magyarázat"],
    ["háziállat", "", "", "", "636", ""],
    ["kutya", "háziállat", "házőrzés", "eb; kutyus", "636.70", "Hű társ; ugat, őriz."],
    ["házőrzés", "", "", "", "004", ""],
]
TAGGED = "háziállat\n  ETO 636\n  {NTG} kutya\n\nkutya\n  {UF} eb\n     kutyus\n  {RT} házőrzés\n  ETO 636.70\n  {SN} Hű társ;\n     ugat, őriz.\nházőrzés\n\tETO 004\n"
EXPECTED = {
    ("háziállat", "topic", "authorised"): ([], [("NTG", "kutya", "", False)], [], [("636", "eto")], []),
    ("házőrzés", "topic", "authorised"): ([], [("RT", "kutya", "", False)], [], [("004", "eto")], []),
    ("kutya", "topic", "authorised"): (
        ["eb", "kutyus"], [("BTG", "háziállat", "", False), ("RT", "házőrzés", "", False)],
        [("scope", "Hű társ; ugat, őriz.")], [("636.70", "eto")], [],
    ),
}  # fmt: skip


def delimited(rows, delimiter=";"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def workbook(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


UNTIDY = [["Tárgyszójegyzék, 2024"], [], *([f" {cell} " for cell in row] for row in ROWS), [""] * 6]
FORMS = {
    "semicolon.csv": delimited(ROWS).encode("cp1250"),
    "comma.csv": delimited(
        [["TERM", "btg", "skos:related", "altLabel", "UDC", "Scope Note"], *ROWS[1:]], ","
    ).encode("utf-8-sig"),
    "unicode.txt": delimited(ROWS, "\t").encode("utf-16"),
    "untidy.csv": delimited(UNTIDY).encode("cp852"),
    "untidy.xlsx": workbook(UNTIDY),
    "codes.txt": TAGGED.format(NTG="NTG", UF="UF", RT="RT", SN="SN").encode("latin2"),
    "symbols.txt": TAGGED.format(NTG="A", UF="H ", RT="X ", SN="M:").encode(),
    "words.txt": TAGGED.format(NTG="fajtája:", UF="helyett", RT="lásd még", SN="M:").encode(),
}


@pytest.mark.parametrize("name", FORMS)
def test_one_thesaurus_in_every_form(file, write, name):
    assert file.import_files(write(name, FORMS[name])).rejected == 0
    assert content_of(file) == EXPECTED
    assert file.import_files(write(name, FORMS[name])).unchanged == 3


@pytest.mark.parametrize(("format", "encoding"), [("marc", "marc-8"), ("marc", "cp852"), ("mrk", "cp1250"), ("aleph", "latin2"),
                                                  ("csv", "latin2"), ("tsv", "utf-16"), ("xlsx", None), ("marc-json", None)])  # fmt: skip
def test_and_in_every_form_that_we_write(file, other, write, format, encoding):
    file.import_files(write("a.csv", FORMS["semicolon.csv"]))
    other.import_files(write("trip", exported(file, format, encoding=encoding)))
    assert content_of(other) == EXPECTED


@pytest.mark.parametrize(
    "text",
    ["állat\n\tkutya\n\t\tpuli\n\tmacska\n", "1. szint;2. szint;3. szint\nállat;;\n;kutya;\n;;puli\n;macska;\n",
     "level 1,level 2,level 3\nállat,kutya,puli\nállat,macska,\n", "állat\nNT kutya\nNT macska\npuli\nBT kutya\n"],
)  # fmt: skip
def test_hierarchies(file, write, text):
    file.import_files(write("a.txt", text))
    assert {(a, b) for a, code, b in links_of(file) if code == "BT"} == {
        ("kutya", "állat"),
        ("macska", "állat"),
        ("puli", "kutya"),
    }


def test_a_bare_list_and_a_term_that_is_only_mentioned(file, write):
    assert file.import_files(write("a.txt", "A vitamin\nVerdi, Giuseppe\nforrás\n")).added == 3
    report = file.import_files(write("b.txt", "eb\n  USE kutya\n"))
    assert (report.added, "“kutya” has no entry" in report.warnings[0].message) == (2, True)


def test_unknown_columns_are_named_and_can_be_mapped(cli, write):
    path = write("a.csv", "Szó;Fölötte;Polc\nkutya;állat;3\n")
    assert "--column" in cli("import", path).err
    report = cli(
        "import", path, "--column", "szó=heading", "--column", "Fölötte=BTG", "--json"
    ).json
    assert "“Polc”" in report["warnings"][0]["message"]
    assert cli("show", "kutya", "--json").json["links"][0]["relation"] == "BTG"
    assert cli("import", path, "--column", "Polc=nonsense").status == 2


def test_what_excel_did_to_a_number_is_reported(file, write):
    report = file.import_files(
        write(
            "a.xlsx",
            workbook(
                [["term", "ETO"], ["a", datetime(2024, 5, 12)], ["b", 636.7], ["c", "=945.11"]]
            ),
        )
    )
    assert (
        report.rejected,
        "date" in report.warnings[0].message,
        "zeros" in report.warnings[1].message,
    ) == (1, True, True)
    assert [file.record(ref).notations[0].value for ref in "bc"] == ["636.7", "=945.11"]
    assert file.import_files(write("b.csv", "term;ETO\nd;12.máj\ne;1\n")).rejected == 1


def test_an_unclosed_quote_is_refused(file, write):
    with pytest.raises(InputError, match="line 2"):
        file.import_files(write("a.csv", 'term;SN\na;"open\nb;x\n'))


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_u5_no_cell_runs_and_all_come_back(file, other, write, format):
    for heading in ("[s.n.] <b> [/]", "=SUM(A1)", "'=x", "@a | b; c ## d", "-1"):
        file.add(heading, "topic")
    file.amend(
        "-1", add=[("ETO", "=945.11"), ("ETO", "004"), ("RT", "@a | b; c ## d"), ("SN", "a | b\nc")]
    )
    data = exported(file, format)
    if format == "csv":
        assert data.startswith(b"\xef\xbb\xbf")
        assert not any(
            cell.startswith(tuple("=+-@"))
            for row in csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=";")
            for cell in row
        )
    else:
        assert {
            cell.data_type
            for row in openpyxl.load_workbook(io.BytesIO(data)).active
            for cell in row
            if cell.value
        } == {"s"}
    other.import_files(write("trip", data))
    assert content_of(other) == content_of(file)


def test_export_edit_import_applies_exactly_the_edits(file, write):
    file.import_files(SAMPLE)
    file.import_files(write("a.mrk", "150 $a más szótár\n550 $a hiányzó\n"))
    before = content_of(file)
    book = openpyxl.load_workbook(io.BytesIO(exported(file, "xlsx")))
    sheet = book.active
    column = {cell.value: cell.column for cell in sheet[1]}
    row = {cell.value: cell.row for cell in sheet["A"]}
    sheet.cell(row["kutya"], column["heading"], "házikutya")
    sheet.cell(row["puli"], column["ETO"], "636.70")
    sheet.cell(row["mudi"], column["BTC"]).value = None
    sheet.append({column["heading"]: "agár", column["BTG"]: "házikutya"})
    sheet.delete_cols(column["DEF"])
    book.save(path := write("edited.xlsx", b""))
    report = file.import_files(path)
    assert {difference[1:] for difference in report.differences} == {
        ("agár", "heading", None, "agár"), ("házikutya", "heading", "kutya", "házikutya"), ("puli", "notation", None, "636.70"),
        ("mudi", "BTC", "terelés", None), ("agár", "BTG", None, "házikutya"),
    }  # fmt: skip
    file.undo()
    assert content_of(file) == before


def test_real_tables(file):
    path = shared("corpus/tables/uat-levels.csv")
    with path.open(encoding="utf-8-sig") as rows:
        terms = {cell.strip() for row in list(csv.reader(rows))[1:] for cell in row if cell}
    assert file.import_files(path, language="en").added == len(terms)
    assert file.import_files(shared("corpus/tables/opentheso.csv")).added == 8
    lyon = file.record("Lyon")
    assert (lyon.labels[0].language, len(lyon.mappings), lyon.links[0].heading) == (
        "fr",
        3,
        "topTerm1",
    )


def test_what_only_looks_like_a_tag_is_not_swallowed(file, write):
    assert file.import_files(write("a.txt", "alma\nkörte\nSN 1987A\n")).added == 3
    report = file.import_files(
        write("b.txt", "kutya\n  SN Háziállat.\n  UFF eb\nló\n  SN Patás\n  állat.\n")
    )
    assert (report.rejected, "UFF eb" in report.warnings[0].message) == (1, True)
    assert file.record("ló").notes[0].text == "Patás állat."


def test_a_row_that_is_out_of_date_becomes_one_conflict(oszk, write):
    stale = (
        exported(oszk, "csv")
        .replace(b"636.7", b"636.8")
        .replace(oszk.record("kutya").modified.encode(), b"old")
    )
    for _again in range(2):
        assert oszk.import_files(write("stale.csv", stale)).updated == 0
    (conflict,) = oszk.conflicts()
    assert (conflict.ours, conflict.theirs) == ("notation 636.7", "notation 636.8")
    oszk.settle(conflict.number, take_theirs=True)
    assert [notation.value for notation in oszk.record("kutya").notations] == ["636.8"]


def test_a_workbook_is_not_taken_for_marc_by_bytes_inside_it(oszk, other, write):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(exported(oszk, "xlsx"))) as source,
        zipfile.ZipFile(packed, "w") as target,
    ):
        target.writestr("end-of-record", b"\x1e\x1d")
        for name in source.namelist():
            target.writestr(name, source.read(name))
    assert other.import_files(write("book", packed.getvalue())).format == "xlsx"


def test_what_calc_saves_in_a_hungarian_locale(file, write, tmp_path):
    book = openpyxl.Workbook()
    for row in (["term", "ETO", "coordinates"], ["Eger", "'004", "47,9; 20,37"], ["puli", "636,7"]):
        book.active.append(row)
    book.save(tmp_path / "calc.xlsx")
    file.import_files(tmp_path / "calc.xlsx")
    assert [file.record(term).notations[0].value for term in ("Eger", "puli")] == ["004", "636.7"]
    assert [fact.value for fact in file.record("Eger").facts] == ["47.9, 20.37"]
