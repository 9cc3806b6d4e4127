import sys

import openpyxl
import pytest

from authority.formats import limits, nesting
from tests.helpers import PREFIXES
from thesaurus import InputError

RDF = (
    '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://a.test/">{}</r:RDF>'
)
MARC = '<collection><record><datafield tag="150"><subfield code="a">{}</subfield></datafield></record></collection>'
DEEP, LONG = "<a><b>" * 150 + "</b></a>" * 150, "x" * 17_000_000
OLD_LIBXML = pytest.mark.skipif(sys.platform == "win32", reason="Its libxml2 reads so long a text.")


@pytest.mark.parametrize(
    ("name", "frame", "content", "limit"),
    [
        ("a.ttl", PREFIXES + ':a skos:prefLabel "{}" .', LONG, "16 MB"),
        ("a.jsonld", '{{"@id": "http://a.test/a", "http://a.test/p": "{}"}}', LONG, "16 MB"),
        ("a.rdf", RDF.format("<a><b>{}</b></a>"), LONG, "10 MB"),
        ("a.rdf", RDF.format('<a b="{}"/>'), LONG, "10 MB|16 MB"),
        ("a.rdf", RDF, DEEP, "256 levels"),
        ("a.xml", MARC, DEEP, "256 levels"),
        pytest.param("a.xml", MARC, LONG[:11_000_000], "10 MB", marks=OLD_LIBXML),
    ],
    ids=lambda text: text[:8],
)
def test_w9_what_is_over_a_limit_is_told_so(file, write, name, frame, content, limit):
    with pytest.raises(InputError, match=limit) as raised:
        file.import_files(write(name, frame.format(content)))
    assert raised.value.where.count(name) == 1


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_nesting_is_counted_alike_wherever_the_text_is_cut(size):
    def check(text):
        nesting.check_pieces((text[at : at + size] for at in range(0, len(text), size)), "here")

    quoted = '"""' + '[ " \n' * 300 + '""" "[(" # [\n' + "'''\n(((''' "
    check(quoted + "[\n" * 256)
    with pytest.raises(InputError):
        check(quoted + "[\n" * 257)


def test_w8_a_workbook_is_read_no_further_than_its_values(file, other, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FAR_CELLS", 20_000)
    book = openpyxl.Workbook()
    book.active.append(["prefLabel"])
    book.active.append(["kutya"])
    for row in range(1, 50):
        book.active.cell(row, 16_384).number_format = "0.00"
    book.save(tmp_path / "a.xlsx")
    assert file.import_files(tmp_path / "a.xlsx").added == 1
    for row in range(1, 50):
        book.active.cell(row, 16_384).value = "x"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="beyond column 1024"):
        other.import_files(tmp_path / "a.xlsx")
