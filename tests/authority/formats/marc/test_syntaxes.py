import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import authority
from authority.exchange.imports import read_files
from authority.formats import registry
from authority.formats.importer import ImportOptions
from authority.formats.marc.record import LEADER, MarcRecord, data_field
from authority.formats.marc.syntaxes import aleph, iso2709, marcjson, marcxml, mnemonic
from authority.formats.marc.syntaxes.readers import read_marc
from authority.formats.source import Source
from authority.reports import silent
from tests.helpers import OSZK, content_of, exported, fields_of, lines_of, marc_of, mrk, shared
from thesaurus import InputError, Relations, Vocabulary


def iso(*headings, leader9=b" "):
    """Records framed here, around bytes in any encoding."""
    data = b""
    for heading in headings:
        field = b"  \x1fa" + heading + b"\x1e"
        data += b"%05dnz  %s2200037n  4500150%04d00000\x1e%s\x1d" % (
            38 + len(field),
            leader9,
            len(field),
            field,
        )
    return data


def headings(file):
    return {brief.heading for brief in file.browse()}


@pytest.mark.parametrize(
    ("data", "expected", "encoding"),
    [
        (iso("Dvořák, Antonín".encode()), {"Dvořák, Antonín"}, "utf-8"),
        (iso(b"Jos\xe2e", leader9=b"a"), {"José"}, "marc-8"),
        (
            iso("házőrzés".encode("latin2"), "műfű".encode("latin2")),
            {"házőrzés", "műfű"},
            "iso-8859-2",
        ),
        (
            iso("„házőrzés”".encode("cp1250"), "műfű".encode("cp1250")),
            {"„házőrzés”", "műfű"},
            "windows-1250",
        ),
        (iso("házőrzés".encode("cp852"), "műfű".encode("cp852")), {"házőrzés", "műfű"}, "cp852"),
    ],
)
def test_b1_b2_b3_the_bytes_outweigh_the_leader(file, write, data, expected, encoding):
    report = file.import_files(write("a.mrc", data))
    assert (headings(file), report.encoding) == (expected, encoding)
    assert encoding in report.warnings[0].message


def test_b4_the_later_marc8_characters(file, write):
    file.import_files(write("a.mrc", iso(b"Stra\xc7e 5\xc8", b"G&#x0175;yr", b"k\xeeoris")))
    assert headings(file) == {"Straße 5€", "Gŵyr", "kőris"}


@pytest.mark.parametrize("damage", ["short", "crlf"])
def test_b5_a_wrong_length_or_padding_costs_no_record(file, write, damage):
    one, two, three = (iso(text) for text in (b"a", b"b", b"c"))
    data = (
        one + b"%05d" % (len(two) - 1) + two[5:] + three
        if damage == "short"
        else b"\r\n".join((one, two, three))
    )
    report = file.import_files(write("a.mrc", data))
    assert (headings(file), report.warnings[0].where.split(", ")[1]) == (
        {"a", "b", "c"},
        "record 2",
    )
    assert f"byte {len(one) + 2 * (damage == 'crlf')}" in report.warnings[0].where


def test_b6_odd_codes_ride_along_and_bad_tags_are_reported(file, write):
    fields = "".join(
        f'<x:datafield tag="{tag}" ind1=" " ind2=" "><x:subfield code="{code}">{text}</x:subfield></x:datafield>'
        for tag, code, text in [
            ("150", "a", "kutya"),
            ("15", "a", "x"),
            ("15000", "a", "y"),
            ("CAT", "é", "z"),
        ]
    )
    report = file.import_files(write("a.xml", f'<x:record xmlns:x="urn:any">{fields}</x:record>'))
    assert [re.search("“(.*)”", warning.message)[1] for warning in report.warnings] == [
        "15",
        "15000",
        "é",
    ]
    with Source("out", data=exported(file, "marc")) as source:
        assert list(read_marc(source, "marc"))[-1].fields == ["150  \x1fakutya", "CAT  \x1féz"]


@pytest.mark.parametrize("notes", [["x" * 10_500], ["x" * 9000] * 12])
def test_b7_what_iso_2709_cannot_hold_is_named(cli, write, tmp_path, notes):
    cli(
        "import",
        write("a.mrk", mrk("001 big|150 $aa" + "".join(f"|680 $i{n}" for n in notes), "150 $ab")),
    )
    result = cli("export", "-o", tmp_path / "out.mrc")
    assert (result.status, "big a" in result.err, "MARCXML" in result.err) == (1, True, True)
    assert [lines_of(record, "1") for record in marc_of(tmp_path / "out.mrc")] == [["150 $ab"]]
    assert [note["text"] for note in cli("show", "big", "--json").json["notes"]] == notes


@pytest.mark.parametrize("encoding", ["marc-8", "iso-8859-2", "cp852"])
def test_b8_export_in_an_old_encoding_reports_what_does_not_fit(file, other, tmp_path, encoding):
    file.add("házőrző műfű Ω", "topic")
    report = file.export(tmp_path / "out.mrc", encoding=encoding)
    assert ["“Ω”" in warning.message for warning in report.warnings] == [True, False]
    other.import_files(tmp_path / "out.mrc")
    assert headings(other) == {"házőrző műfű Ω"}
    if encoding == "marc-8":
        assert marc_of(tmp_path / "out.mrc")[0]["150"]["a"].startswith("házőrző műfű")


def test_b9_a_bibliographic_file_is_sent_to_verify(file, write):
    with pytest.raises(InputError, match=r"bibliographic.*verify"):
        file.import_files(write("a.mrk", mrk("100 1\\$aA|245 10$aCím").replace("nz ", "nam")))


def test_mnemonic_text_as_people_and_marcedit_write_it(file, write):
    typed = "150 ## $a kutya\n450 ## $a eb\n680 $i Hosszú\n    megjegyzés.\n\n100 1# ‡a Kafka, Franz ‡d (1883-1924)\n\n=150  \\\\$ak{dblac}oris {dollar}\n"
    assert file.import_files(write("a.txt", typed)).format == "mrk"
    assert headings(file) == {"kutya", "Kafka, Franz (1883-1924)", "kőris $"}
    assert (file.record("kutya").variants, file.record("kutya").notes[0].text) == (
        ["eb"],
        "Hosszú megjegyzés.",
    )


@pytest.mark.parametrize(
    ("format", "old", "new"),
    [("marc", b"\x1ePL0016\x1e", b"\x1ePL0"), ("marcxml", b">kor<", b">k & <or<"), ("mrk", b"=001  PL0016", b"what?"),
     ("marc-json", b'"kor"', b'"kor'), ("aleph", b" 001   L PL0016", b" what?")],
)  # fmt: skip
def test_reading_goes_on_after_a_damaged_record(oszk, other, write, format, old, new):
    report = other.import_files(write("damaged", exported(oszk, format).replace(old, new)))
    assert (report.format, report.added, report.rejected) == (format, 32, 1)
    assert "record 16" in report.warnings[0].where


def test_real_json_and_aleph(file):
    path = shared("corpus/marc/libris.json")
    assert file.import_files(path).added == 1
    assert list(map(fields_of, marc_of(exported(file, "marc-json")))) == list(
        map(fields_of, marc_of(path))
    )
    with Source(shared("corpus/bib/czech.alephseq")) as source:
        records = list(read_marc(source, registry.detect(source)))
    assert (len(records), records[0].leader[5:10]) == (11, "nas a")
    assert "0411 \x1facze\x1faeng\x1fhcze" in records[0].fields


@pytest.mark.parametrize("format", ["marc-json", "aleph"])
def test_the_examples_survive(oszk, other, write, format):
    other.import_files(write("trip", exported(oszk, format)))
    assert content_of(other) == content_of(oszk)


TEXT = st.text(
    st.sampled_from(" \t\n\r$\\{}^&#x;<>\"'=-aő")
    | st.characters(codec="utf-8", min_codepoint=32, max_codepoint=0xFFFD),
    max_size=12,
)
CONTROL = st.builds(str.__add__, st.sampled_from(["001", "008"]), TEXT)
DATA = st.builds(data_field, st.sampled_from(["150", "999", "CAT"]), st.text(" 01", min_size=2, max_size=2),
                 st.lists(st.tuples(st.sampled_from("aZ9é<"), TEXT), min_size=1, max_size=3))  # fmt: skip
WRITERS = {
    "marc": iso2709.write,
    "marcxml": lambda record: marcxml.write(record).encode(),
    "mrk": lambda record: mnemonic.write(record).encode(),
    "marc-json": lambda record: marcjson.write(record).encode(),
    "aleph": lambda record: aleph.write(record, 1).encode(),
}


@pytest.mark.parametrize("format", WRITERS)
@settings(max_examples=150)
@given(st.lists(CONTROL | DATA, min_size=1, max_size=5))
def test_any_record_survives_each_syntax(format, fields):
    with Source("test", data=WRITERS[format](MarcRecord(LEADER, fields))) as source:
        assert [r.fields for r in read_marc(source, format) if isinstance(r, MarcRecord)] == [
            fields
        ]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    with authority.connect(folder / "file") as file:
        file.import_files(OSZK)
        readable = [name for name, format in registry.FORMATS.items() if format.importer]
        return folder, {
            name: exported(file, name, branch="Árpád-család" if name == "pomeds" else "kutya")
            for name in readable
        }


@settings(max_examples=600)
@given(st.data())
def test_mutated_input_gives_records_or_a_clear_error(samples, data):
    folder, originals = samples
    format = data.draw(st.sampled_from(sorted(originals)))
    content = bytearray(originals[format])
    for _slip in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(content)))
        length = data.draw(st.sampled_from([0, 1, 1, 3, 40, 10**6]))
        content[at : at + length] = data.draw(
            st.binary(max_size=2)
            | st.sampled_from([b"\x1d", b"\x1e", b"\x1f", b"\n", b'"', b"$", b" "])
        )
    (folder / "input").write_bytes(content)
    options = ImportOptions(format=data.draw(st.sampled_from([None, format])))
    try:
        with read_files([str(folder / "input")], options, Relations(), silent) as intake:
            interpreter = intake.interpreter(Vocabulary("v"), Relations())
            for text, _where in (read for batch in intake.batches() for read in batch):
                with suppress(InputError):
                    assert interpreter.read(text).labels
    except InputError as error:
        assert "input" in error.where
