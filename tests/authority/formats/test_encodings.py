import gzip
import subprocess
import unicodedata

import pytest

from authority.formats import limits
from authority.formats.marc.record import MarcRecord
from authority.formats.marc.syntaxes.readers import read_marc
from authority.formats.source import Source
from tests.helpers import marc_of, program, shared
from thesaurus import InputError


def decoded(data, encoding=None):
    with Source("test", encoding, data) as source:
        return "\n".join(source.lines())


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "iso-8859-2", "cp1250", "cp852"],
)
@pytest.mark.parametrize(
    "text",
    ["házőrzés\nműfű", "Árvíztűrő tükörfúrógép", "műfű", "kőris, tölgy", "Dvořák, Antonín\nŠkoda"],
)
def test_central_european_text_is_recognised(encoding, text):
    assert decoded(text.replace("\n", "\r\n").encode(encoding)) == text


@pytest.mark.parametrize(
    "text",
    ["École élémentaire, bibliothèque, août, sûreté", "Informações, São Paulo, Camões", "Müller, Straße, Äpfel",
     "España, niño, José", "Søren Kierkegård, Ærø", "crème brûlée", "città, perché, più", "Camões",
     "Þórður Guðmundsson, Sigríður"],
)  # fmt: skip
def test_western_text_does_not_turn_hungarian(text):
    assert decoded(text.encode("cp1252")) == text


@pytest.mark.parametrize(
    "text",
    ["Ṭāhā Ḥusayn, Maḥfūẓ, Najīb", "Ōe, Kenzaburō; Satō, Tarō", "Rāmāyaṇa, Kṛṣṇa, Śiva",
     "Chŏng, Yag-yong; Pak, Wan-sŏ; Ŭn, Hŭi-gyŏng", "Bērziņš, Jānis; Čiurlionis, Ūla Rūta"],
)  # fmt: skip
def test_romanised_names_in_marc8_are_recognised(text):
    command = [program("yaz-iconv"), "-f", "utf8", "-t", "marc8"]
    typed = unicodedata.normalize("NFD", text).encode()
    assert decoded(subprocess.check_output(command, input=typed)) == text


@pytest.mark.parametrize(
    "text, encoding",
    [("Толстой, Лев Н. (Tolsztoj)", "windows-1251"), ("Толстой, Лев", "koi8-r"),
     ("Καζαντζάκης, Νίκος", "iso-8859-7"), ("鲁迅 (Lu Xun), 中国文学, 北京大学图书馆", "gbk")],
)  # fmt: skip
def test_another_script_is_read_as_named_or_declared_and_never_guessed(text, encoding):
    with pytest.raises(InputError, match=r"not in Latin letters.*--encoding"):
        decoded(text.encode(encoding))
    assert decoded(text.encode(encoding), encoding) == text
    xml = f'<?xml version="1.0" encoding="{encoding}"?><a>{text}</a>'
    assert decoded(xml.encode(encoding)) == xml
    with pytest.raises(InputError, match="not in Latin letters"):
        decoded(xml.replace(encoding, "UTF-8").encode(encoding))


def test_a_declaration_does_not_outweigh_the_bytes():
    text = '<?xml version="1.0" encoding="ISO-8859-1"?><a>házőrzés műfű</a>'
    assert decoded(text.encode("iso-8859-2")) == decoded(text.encode()) == text


def test_what_cannot_be_told_asks_for_the_option():
    with pytest.raises(InputError, match="--encoding"):
        decoded(b"Al\xf8e")
    assert decoded(b"Al\xf8e", "latin2") == "Alře"
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        decoded("házőrzés és kőris\n".encode() + b"a\xffb")


@pytest.mark.parametrize("name", ["french-marc8.mrc", "mek-hungarian-marc8.mrc"])
def test_real_marc8_decodes_as_yaz_does(name):
    path = shared(f"corpus/bib/{name}")
    command = [
        program("yaz-marcdump"),
        "-f",
        "marc8",
        "-t",
        "utf8",
        "-o",
        "marc",
        "-l",
        "9=97",
        path,
    ]
    theirs = marc_of(subprocess.run(command, capture_output=True, check=True).stdout)
    with Source(path) as source:
        ours = [record for record in read_marc(source, "marc") if isinstance(record, MarcRecord)]
        assert source.encoding == "marc-8"
    for mine, other in zip(ours, theirs, strict=True):
        expected = [f.tag + f.as_marc("utf-8").decode()[:-1] for f in other.fields]
        assert mine.fields == [unicodedata.normalize("NFC", field) for field in expected]


@pytest.mark.corpus
def test_marc8_full_of_romanised_names_is_not_taken_for_a_code_page(file, write):
    path = shared("corpus/marc/lc-names.mrc")
    command = [
        program("yaz-marcdump"),
        "-f",
        "utf8",
        "-t",
        "marc8",
        "-l",
        "9=32",
        "-o",
        "marc",
        path,
    ]
    records = subprocess.check_output(command).split(b"\x1d")[:-1]
    # An escape to another script would give the encoding away.
    latin = b"".join(record + b"\x1d" for record in records if b"\x1b" not in record)
    assert file.import_files(write("lc.mrc", latin)).encoding == "marc-8"
    assert file.record("Sánchez Martínez, Mariano").kind == "person"


def test_limits_refuse_early(file, write, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_FREELY", 1000)
    monkeypatch.setattr(limits, "RECORD_BYTES", 100_000)
    for name, data, reason in [
        ("a.gz", gzip.compress(b"a" * 5_000_000), "Unpacked"),
        ("a.txt", b"a" * 200_000, "larger than the limit"),
        ("a.ttl", b"@prefix : <http://x.test/> . :a :b " + b"[ :b " * 100_000, "nested deeper"),
        ("a.jsonld", b'{"a":' * 100_000, "nested deeper"),
        ("a.xml", b"<collection>" + b"<record>" * 5000, "nested deeper"),
    ]:
        with pytest.raises(InputError, match=reason):
            file.import_files(write(name, data))


def test_nothing_is_fetched_or_expanded(file, write):
    own = write("own.txt", "secret").as_uri()
    doctype = f'<?xml version="1.0"?><!DOCTYPE x [<!ENTITY e SYSTEM "{own}">]>'
    marc = '<record><datafield tag="150"><subfield code="a">a&e;</subfield></datafield></record>'
    rdf = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="http://www.w3.org/2004/02/skos/core#"><s:Concept rdf:about="urn:a"><s:prefLabel>&e;</s:prefLabel></s:Concept></rdf:RDF>'
    for text, reason in [
        (doctype + marc, "XML"),
        (doctype + rdf, "XML"),
        (f'{{"@context": "{own}"}}', "remote context"),
    ]:
        with pytest.raises(InputError, match=reason):
            file.import_files(write("input", text))
    assert file.import_files(write("input", "<!DOCTYPE x [<!ENTITY e 'inner'>]>" + rdf)).added == 1
    assert file.record("urn:a").heading == "inner"
