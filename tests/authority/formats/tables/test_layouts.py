"""Rows T1 to T3 of the known faults: what people really paste and send."""

import io

import openpyxl
import pytest

from tests.helpers import SAMPLE, everything, links_of, shared
from thesaurus import InputError, set_language


def test_t1_a_cover_sheet_and_a_sum_are_left_out(file, other, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Városi Könyvtár tárgyszójegyzéke"])
    sheet = book.create_sheet("Adatok")
    for row in (["tárgyszó", "ETO"], ["kutya", "636.7"], ["Összesen:", 1]):
        sheet.append(row)
    book.save(path := tmp_path / "a.xlsx")
    said = " ".join(notice.message for notice in file.import_files(path).warnings)
    assert [record.heading for record in everything(file)] == ["kutya"]
    assert ("no header" in said, "is a sum" in said) == (True, True)
    assert other.import_files(path, sheet="sheet").added == 1
    with pytest.raises(InputError, match="Adatok"):
        other.import_files(path, sheet="Nincs")


@pytest.mark.corpus
def test_t2_a_sheet_for_each_language(file):
    file.import_files(shared("corpus/tables/gemet-sheet-per-language.xlsx"))
    record = file.record("advection")
    languages = [note.language for note in record.notes if note.type == "definition"]
    assert (len(languages), record.labels[0].language) == (len(set(languages)), "en")
    assert ("advekce", "equivalent", "cs") in [label[:3] for label in record.labels]
    assert [link.heading for link in record.related("BT")] == ["pollution"]


WEB = """kutya
Általános megjegyzés, magyarázat Hű társ.
ETO (094)
Lásd szinonimáját eb
kutyus
Lásd még általánosabban
háziállat
Lásd még speciálisabban puli
pumi
{gap}macska
ETO 636.8
Lásd még általánosabban háziállat
"""
FLAT = "kutya\nM: Hű társ.\nETO (094)\nH eb\nH kutyus\nF háziállat\nA puli\nA pumi\nmacska\nF háziállat\n"


@pytest.mark.parametrize("text", [WEB.format(gap=""), WEB.format(gap="\n"), FLAT])
def test_t3_entries_as_they_are_pasted_or_typed(file, write, text):
    file.import_files(write("a.txt", text))
    record = file.record("kutya")
    assert (record.variants, record.notations[0].value, record.notes[0].text) == (
        ["eb", "kutyus"],
        "(094)",
        "Hű társ.",
    )
    assert {link for link in links_of(file) if link[1] == "BTG"} == {
        ("kutya", "BTG", "háziállat"), ("macska", "BTG", "háziállat"), ("puli", "BTG", "kutya"), ("pumi", "BTG", "kutya"),
    }  # fmt: skip


@pytest.mark.parametrize("form", ["alphabetical", "hierarchical"])
@pytest.mark.parametrize(("language", "symbols"), [("hu", True), ("hu", False), ("en", False)])
def test_t3_our_own_printed_list(file, other, write, form, language, symbols):
    file.import_files(SAMPLE)
    set_language(language)
    file.print_list(form, output := io.BytesIO(), symbols=symbols)
    assert other.import_files(write("print.txt", output.getvalue())).rejected == 0

    def printed(link):
        """A print does not tell a variant from a non-descriptor, and leaves candidates out."""
        is_plain = link[1] not in ("use", "ufor", "refers-to", "referred-from")
        in_the_tree = link[1][:2] in ("BT", "NT") and link[1][2:] != "C"
        return (
            in_the_tree or (is_plain and form == "alphabetical")
        ) and "mesterséges intelligencia" not in link

    assert set(filter(printed, links_of(other))) == set(filter(printed, links_of(file)))
    assert {r.heading for r in everything(other)} <= {r.heading for r in everything(file)}


def test_unknown_tags_are_refused_and_terms_that_look_like_tags_are_not(file, write):
    with pytest.raises(InputError, match="OB, UB"):
        file.import_files(write("a.txt", "Hund\nOB Tier\nUB Pudel\nKatze\nOB Tier\n"))
    terms = ["alma", "A vitamin", "C vitamin", "E vitamin", "T sejt", "EU jog", "körte"]
    assert file.import_files(write("b.txt", "\n".join(terms))).added == len(terms)
