import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from authority import heading_parts, suggested_variants
from authority.formats.marc.headings.reader import read_heading
from authority.formats.marc.headings.writer import write_heading
from authority.formats.pomeds import reader, writer
from authority.names.msz import parse_heading
from authority.names.msz_punctuation import format_heading, style_of
from tests.helpers import exported, lines_of, marc21_faults, marc_of, mrk, table
from thesaurus import KINDS, Label, Part, RefusedError

FURTHER = [
    ("person", "Pólya Tibor (1886-1937; festő)"),
    ("person", "Gizella (Magyarország: királyné) (I. István felesége) (985-1065)"),
    ("person", "Gizella (Magyarország: királyné; I. István felesége; 985-1065)"),
    ("person", "János Pál (pápa), II. (1920-2005)"),
    ("person", "Szilveszter (pápa), II."),
    ("corporate", "Dalárda (Buda; Pest) (1867). Női Kar"),
    ("meeting", "Könyvtáros Vándorgyűlés. Ifjúsági Szekció (12.) (1980) (Eger)"),
    ("title", "Biblia. Újszövetség (magyar; 1590)"),
    ("title", "Magyarország története. 2. kötet, A középkor"),
    ("place", "Duna (folyó; Európa)"),
]
HEADINGS = [(kind, text) for kind, text, _parts in table("headings.tsv")] + FURTHER
NOT_IN_POMEDS = ("La traviata", "camélias", "12. kerület", "római régiség")


@pytest.mark.parametrize(
    ("format", "dialect"), [("marc", "marc21"), ("marc", "oszk"), ("pomeds", None)]
)
def test_every_heading_survives_each_format(file, other, write, format, dialect):
    added = {text: heading_parts(file.add(text, kind)) for kind, text in HEADINGS}
    other.import_files(write("trip", exported(file, format, dialect=dialect)))
    kept = [(k, t) for k, t in HEADINGS if format == "marc" or not t.endswith(NOT_IN_POMEDS)]
    assert sorted((brief.kind, brief.heading) for brief in other.browse()) == sorted(kept)
    assert {text: heading_parts(other.record(text)) for _kind, text in kept} == {
        t: added[t] for _k, t in kept
    }


@pytest.mark.parametrize(
    ("text", "types"),
    [
        ("Pólya Tibor (1886-1937) (festő, grafikus)", "name forename dates occupation"),
        ("Vágó Zsófia, Z.", "name inverted"),
        ("Abélard, Pierre (1079-1142?)", "name inverted dates"),
        ("Kálmán (Magyarország: király), I., Könyves", "name territory rank numeral epithet"),
        ("Dumas, Alexandre (fils). La dame aux camélias", "name inverted distinction work"),
        ("Gönczi Gebhardt Tibor", "name"),
        ("Ferenc, Assisi, Szent", "name epithet epithet"),
        ("Bosco, Giovanni, Szent", "name inverted epithet"),
        ("Ágoston (Szent)", "name qualifier"),
    ],
)
def test_a_name_is_parsed_into_its_parts(text, types):
    assert [part.type for part in parse_heading(text, "person")] == types.split()


@pytest.mark.parametrize(
    ("kind", "text", "marc21", "oszk"),
    [
        ("person", "Kafka, Franz (1883-1924)", "100 1\\$aKafka, Franz$d(1883-1924)", "100 \\\\$aKafka,$jFranz$d1883-1924"),
        ("person", "Kálmán (Magyarország: király), I., Könyves", "100 0\\$aKálmán$c(Magyarország: király),$bI.,$cKönyves", "100 \\\\$aKálmán$cMagyarország: király$bI.$gKönyves"),
        ("person", "Kisné Kovács Adrienn", "100 1\\$aKisné Kovács Adrienn", "100 \\\\$aKisné Kovács$jAdrienn"),
        ("person", "Sz. Nagy Lajos", "100 1\\$aSz. Nagy Lajos", "100 \\\\$aSz. Nagy$jLajos"),
        ("person", "Ferenc, Assisi, Szent", "100 0\\$aFerenc,$cAssisi,$cSzent", "100 \\\\$aFerenc$gAssisi$gSzent"),
        ("person", "Guido da Siena", "100 0\\$aGuido da Siena", "100 \\\\$aGuido da Siena"),
        ("title", "Biblia (magyar)", "130 \\0$aBiblia$l(magyar)", "130 \\0$aBiblia$imagyar"),
        ("family", "Árpád-ház", "100 3\\$aÁrpád-ház", "100 \\\\$aÁrpád-ház"),
        ("corporate", "Debreceni Egyetem. Könyvtár", "110 2\\$aDebreceni Egyetem.$bKönyvtár", "110 2\\$aDebreceni Egyetem$bKönyvtár"),
        ("meeting", "Repülőnap (1936) (Mátyásföld)", "111 2\\$aRepülőnap$d(1936)$c(Mátyásföld)", "111 2\\$aRepülőnap$d1936$cMátyásföld"),
        ("title", "A Hét", "130 \\2$aA Hét", "130 \\2$aA Hét"),
        ("place", "Pannonia – római régiség", "151 \\\\$aPannonia$xrómai régiség", "151 \\\\$aPannonia$xrómai régiség"),
    ],
)  # fmt: skip
def test_parts_go_to_their_subfields(file, kind, text, marc21, oszk):
    file.add(text, kind)
    for dialect, expected in (("marc21", marc21), ("oszk", oszk)):
        (record,) = marc_of(exported(file, "marc", dialect=dialect))
        assert [str(f)[1:].replace("  ", " ", 1) for f in record.fields if f.tag[0] == "1"] == [
            expected
        ]


def test_every_heading_gives_valid_marc21(file):
    for kind, text in HEADINGS:
        file.add(text, kind)
    assert [
        fault for record in marc_of(exported(file, "marc")) for fault in marc21_faults(record)
    ] == []


PIECES = ["Kis", "Éva", "I.", "12.", "1900-1950", "id.", "pápa", " ", " ", ", ", ". ", " (", ")", "; ", ": ", " : ", " – ", "(", ",", "."]  # fmt: skip


@settings(max_examples=700)
@given(
    st.lists(st.sampled_from(PIECES) | st.text("aŐ?-", max_size=2), max_size=12),
    st.sampled_from(list(KINDS)),
)
def test_nothing_ever_changes_a_headings_text(pieces, kind):
    text = " ".join("".join(["A", *pieces]).split())
    parts = parse_heading(text, kind)
    assert style_of(text, parts, kind)
    for dialect in ("marc21", "oszk"):
        assert (
            read_heading(
                write_heading("1", Label(text, parts=parts), kind, dialect), dialect, "hu"
            ).text
            == text
        )
    element = writer.write_heading(text, parts, kind)
    assert element is None or reader.read_heading(element)[1].text == text


def test_both_bracket_styles_come_from_the_same_parts(file):
    parts = [
        Part("name", "Pólya"),
        Part("forename", "Tibor"),
        Part("dates", "1886-1937"),
        Part("occupation", "festő"),
    ]
    assert format_heading(parts, "person") == "Pólya Tibor (1886-1937) (festő)"
    file.set_vocabulary("v", brackets="joined")
    assert file.add(parts, "person").heading == "Pólya Tibor (1886-1937; festő)"


def test_parts_can_be_corrected_without_changing_the_text(cli):
    cli("add", "Gönczi Gebhardt Tibor", "--kind", "person")
    assert (
        cli(
            "rename",
            "Gönczi Gebhardt Tibor",
            "--part",
            "name=Gönczi Gebhardt",
            "--part",
            "forename=Tibor",
        ).status
        == 0
    )
    assert (
        "$aGönczi Gebhardt$jTibor"
        in cli("show", "Gönczi Gebhardt Tibor", "--format", "mrk", "--dialect", "oszk").out
    )
    assert cli("show", "Gönczi Gebhardt Tibor", "--json").json["variants"] == []


@pytest.mark.parametrize(
    ("kind", "text", "reason"),
    [
        ("meeting", "Repülőnap (Mátyásföld)", "needs its year"),
        ("person", "Kis Éva (1950-1900)", "end before"),
        ("person", "Kis Éva (1700-1950)", "too long"),
        ("person", "Kis Éva (1990-2090)", "future"),
        ("person", "Kis Éva (1950-", "no pair"),
    ],
)
def test_msz_3440_is_enforced(file, kind, text, reason):
    with pytest.raises(RefusedError, match=reason):
        file.add(text, kind)


def test_variants_are_offered_and_not_forced(file, cli):
    for text, kind, offered in [
        ("Verdi, Giuseppe", "person", ["Giuseppe Verdi"]),
        ("Debreceni Egyetem. Egyetemi Könyvtár", "corporate", ["Egyetemi Könyvtár"]),
    ]:
        record = file.add(text, kind)
        assert (record.variants, suggested_variants(record)) == ([], offered)
    assert "Jenő" in cli("add", "Rejtő Jenő", "--kind", "person").err
    assert cli("add", "Capa, Robert", "--kind", "person", "--suggested-variants", "--json").json[
        "variants"
    ] == ["Robert Capa"]


def test_each_tradition_keeps_its_form_and_matches_the_others(file, write):
    file.import_files(write("a.mrk", mrk("040 $bhun|100 1\\$aBojtor István$d1928-")))
    file.import_files(write("b.mrk", mrk("040 $beng|100 1\\$aMann, Thomas,$d1875-1955")))
    for query, heading in [
        ("Bojtor, István, 1928-", "Bojtor István (1928-)"),
        ("Mann, Thomas (1875–1955)", "Mann, Thomas, 1875-1955"),
        ("Thomas Mann", "Mann, Thomas, 1875-1955"),
    ]:
        assert file.lookup(query)[0].heading == heading
    assert lines_of(marc_of(exported(file, "marc", vocabulary="b", dialect="oszk"))[0], "1") == [
        "100 $aMann, Thomas, 1875-1955"
    ]


def test_n5_a_titles_language_tells_headings_apart(load):
    file = load(
        "130 #0 $aBiblia$imagyar / 530 #0 $wm$aBiblia$inémet",
        "130 #0 $aBiblia$inémet",
        dialect="oszk",
    )
    record = file.record("Biblia (magyar)")
    assert [(link.relation, link.id) for link in record.links] == [
        ("RT", file.record("Biblia (német)").id)
    ]


@pytest.mark.parametrize("dates", ["1260 k. – 1321", "1260 k.–1321", "1260 k. - 1321"])
def test_n6_hyphen_and_dash_in_dates_are_the_same(file, write, dates):
    held, text = file.add("Csák Máté (1260 k.-1321)", "person"), f"Csák Máté ({dates})"
    with pytest.raises(RefusedError, match="already in the file"):
        file.add(text, "person")
    assert file.import_files(write("a.txt", text), vocabulary="local").added == 0
    assert file.record(text).id == held.id


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("100 1# $aGoethe, Johann Wolfgang von$d1749-1832$tFaust$n1$pProlog", "Goethe, Johann Wolfgang von, 1749-1832. Faust, 1, Prolog"),
        ("100 0# $aKarl$bV.$cHeiliges Römisches Reich, Kaiser$d1500-1558", "Karl V., Heiliges Römisches Reich, Kaiser, 1500-1558"),
        ("110 1# $aBayern$bLandtag$gMünchen", "Bayern. Landtag (München)"),
        ("111 2# $aMoortage$n3.$d1999$cWien", "Moortage (3. : 1999 : Wien)"),
        ("150 ## $aKuratorin$gMuseumskunde", "Kuratorin (Museumskunde)"),
    ],
)  # fmt: skip
def test_an_unpunctuated_heading_is_shown_with_punctuation(load, field, text):
    assert load(field).record("r1").heading == text
