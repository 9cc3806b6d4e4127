"""A changed text keeps its coding, and a new one is coded by its vocabulary's tradition."""

import unicodedata

import pytest

from authority import heading_parts
from tests.helpers import exported, marc_fields, marc_of
from thesaurus import Part, RefusedError
from thesaurus.text.folding import tidy

VARGA = "100 1# $aVarga, Ilona,$d1901-"

# The field, the new text, and the field that it must become.
RENAMES = [
    (VARGA, "Varga, Ilona, 1901-1977", "100 1# $aVarga, Ilona,$d1901-1977"),
    ("150 ## $aDogs$zHungray$vPeriodicals", "Dogs – Hungary – Periodicals", "150 ## $aDogs$zHungary$vPeriodicals"),
    ("110 1# $aHungary.$bParlament", "Hungary. Parliament", "110 1# $aHungary.$bParliament"),
    ("111 2# $aMarsh Days$n(3rd :$d1999 :$cSzegd, Hungary)", "Marsh Days (3rd : 1999 : Szeged, Hungary)", "111 2# $aMarsh Days$n(3rd :$d1999 :$cSzeged, Hungary)"),
    ("147 ## $aTisza Flod$d(1879)", "Tisza Flood (1879)", "147 ## $aTisza Flood$d(1879)"),
    ("147 ## $aTisza Flood", "Tisza Flood (1879 : Szeged, Hungary)", "147 ## $aTisza Flood$d(1879 :$cSzeged, Hungary)"),
    ("100 0# $aGéza$bII,$cKing of Hungray", "Géza II, King of Hungary", "100 0# $aGéza$bII,$cKing of Hungary"),
    ("162 ## $abel", "bell", "162 ## $abell"),
    ("180 ## $xHistroy$vSources", "History – Sources", "180 ## $xHistory$vSources"),
    # Added and removed elements.
    ("100 1# $aVarga, Ilona", "Varga, Ilona, 1901-1977", "100 1# $aVarga, Ilona,$d1901-1977"),
    ("100 1# $aVarga, I.,$d1901-", "Varga, I. (Ilona), 1901-", "100 1# $aVarga, I.$q(Ilona),$d1901-"),
    (VARGA, "Varga, Ilona Mária, 1901-", "100 1# $aVarga, Ilona Mária,$d1901-"),
    (VARGA, "Varga, Ilona", "100 1# $aVarga, Ilona"),
    (VARGA, "Varga, Ilona, Jr.", "100 1# $aVarga, Ilona,$cJr."),
    (VARGA, "Varga, Ilona, approximately 1900-1977", "100 1# $aVarga, Ilona,$dapproximately 1900-1977"),
    (VARGA, "Varga, Ilona (Painter), 1901-", "100 1# $aVarga, Ilona$c(Painter),$d1901-"),
    (VARGA, "Kis, Anna, 1950-", "100 1# $aKis, Anna,$d1950-"),
    ("100 1# $aVarga, Ilona,$d1901-$tKertek", "Varga, Ilona, 1901-1977. Kertek. German", "100 1# $aVarga, Ilona,$d1901-1977.$tKertek.$lGerman"),
    ("100 0# $aIlona Varga", "Varga, Ilona", "100 1# $aVarga, Ilona"),
    ("150 ## $aDogs$vPeriodicals", "Dogs – Hungary – Periodicals", "150 ## $aDogs$zHungary$vPeriodicals"),
    ("150 ## $aDogs$zTata$xCare", "Dogs – Care – Tata", "150 ## $aDogs$xCare$zTata"),
    ("150 ## $aDogs$zTata$xCare", "Dogs – Care", "150 ## $aDogs$xCare"),
    ("150 ## $aDogs$zTata", "Dogs – Vác", "150 ## $aDogs$zVác"),
    ("150 ## $aDogs$xCare", "Dogs care", "150 ## $aDogs care"),
    ("150 ## $aDogs", "Dogs – History – 20th century", "150 ## $aDogs$xHistory$y20th century"),
    ("150 ## $aOmsk – Tomsk lin", "Omsk – Tomsk line", "150 ## $aOmsk – Tomsk line"),
    ("110 2# $aParliament", "Hungary. Parliament", "110 1# $aHungary.$bParliament"),
    ("111 2# $aMarsh Days$d(1999 :$cTata)", "Marsh Days (3rd : 1999 : Tata)", "111 2# $aMarsh Days$n(3rd :$d1999 :$cTata)"),
    ("130 #4 $aThe marsh.$lGerman", "The marshes. German", "130 #4 $aThe marshes.$lGerman"),
    ("130 #4 $aThe marsh", "Marsh", "130 #0 $aMarsh"),
    ("130 #0 $aA to Z", "A to Zed", "130 #0 $aA to Zed"),
    # What is not the heading, and what the display supplies.
    ("100 1# $6880-01$aVarga, Ilona,$d1901-$0(XX)7$9local", "Varga, Ilona, 1901-1977", "100 1# $6880-01$aVarga, Ilona,$d1901-1977$0(XX)7$9local"),
    ("110 20 $aMarsh  Club.$bBoard", "Marsh Club. Boards", "110 20 $aMarsh  Club.$bBoards"),
    ("100 1# $aGoethe, Johann \x98von\x9c$d1749-$tFaust", "Goethe, Johann Wolfgang von, 1749-1832. Faust", "100 1# $aGoethe, Johann Wolfgang \x98von\x9c$d1749-1832$tFaust"),
    ("111 2# $aMoortage$n3.$d1999$cWein", "Moortage (3. : 1999 : Wien)", "111 2# $aMoortage$n3.$d1999$cWien"),
]  # fmt: skip


@pytest.mark.parametrize(("field", "text", "expected"), RENAMES, ids=[row[1] for row in RENAMES])
def test_d1_d2_a_changed_heading_keeps_its_coding(load, field, text, expected):
    file = load(field)
    source = exported(file, "marc")
    file.rename("r1", text)
    assert (tidy(file.record("r1").heading), marc_fields(file, "r1", "1")) == (text, [expected])
    file.undo()
    assert exported(file, "marc") == source


def by_table(format):
    def edit(file, write, old, new):
        text = exported(file, format).decode()
        assert old in text
        assert file.import_files(write(f"back.{format}", text.replace(old, new))).updated == 1

    return edit


def by_editor(file, write, old, new):
    record = file.record("r1")
    file.save(record, file.from_text(record, file.as_text(record).replace(old, new)))


def by_api(file, write, old, new):
    record = file.record("r1")
    changed = [
        item._replace(text=item.text.replace(old, new)) if hasattr(item, "text") else item
        for item in record.items()
    ]
    file.save(record, record.with_items(changed))


ROUTES = {"csv": by_table("csv"), "text": by_table("text"), "editor": by_editor, "api": by_api}
WHOLE = [
    VARGA,
    "400 1# $wnnea$aVargha, Helen,$d1900-$5HU-1",
    "510 2# $wr$iEmployer:$aMarsh Club.$bBord$0(XX)m1$9x",
    "663 ## $aFor her tales search under$bKis, Ila.$tTals$aand elsewhere",
    "670 ## $aWeb, 2020$b(born in Szegd)$uhttp://example.org/p$9x",
    "700 17 $aVarga, Illona$d1902-$2gnd$0http://example.org/gnd/1",
]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("old", "new"),
    [("Helen", "Helene"), ("Szegd", "Szeged"), ("Web,", "Web site,"), ("Illona", "Ilonna")],
)
def test_d7_one_changed_word_changes_one_subfield(load, write, route, old, new):
    file = load(" / ".join(WHOLE))
    ROUTES[route](file, write, old, new)
    assert marc_fields(file, "r1") == [field.replace(old, new) for field in WHOLE]


@pytest.mark.parametrize("route", ["csv", "text", "editor"])
@pytest.mark.parametrize(
    ("old", "new"), [("Bord", "Board"), ("Employer", "Founder"), ("Tals", "Tales")]
)
def test_a_changed_link_or_explanation_keeps_its_field(load, write, route, old, new):
    file = load(" / ".join(WHOLE))
    ROUTES[route](file, write, old, new)
    assert marc_fields(file, "r1") == [field.replace(old, new) for field in WHOLE]


@pytest.mark.parametrize("route", ROUTES)
def test_every_route_closes_a_date_and_reaches_the_works(load, write, route):
    file = load(VARGA + " / 667 ## $aone", VARGA + "$tKertek")
    old = "Varga, Ilona, 1901-" + {"csv": '"', "text": "\n"}.get(route, "")
    ROUTES[route](file, write, old, old.replace("1901-", "1901-1977"))
    assert [marc_fields(file, ref, "1") for ref in ("r1", "r2")] == [
        ["100 1# $aVarga, Ilona,$d1901-1977"],
        ["100 1# $aVarga, Ilona,$d1901-1977.$tKertek"],
    ]


def test_a_variant_that_is_replaced_by_another_hands_nothing_on(load):
    file = load(" / ".join(WHOLE[:2]))
    file.amend("r1", remove=[("UF", "Vargha, Helen, 1900-")], add=[("UF", "Kis, Ila")])
    assert marc_fields(file, "r1", "4") == ["400 1# $aKis, Ila"]


def test_a_removed_mapping_leaves_the_rest_of_its_field(load):
    file = load(f"{VARGA} / {WHOLE[5]} / 080 ## $a929$2MRF")
    file.amend("r1", remove=[("closeMatch", ""), ("ETO", "929")], add=[("ETO", "929.1")])
    assert marc_fields(file, "r1", ["08", "7"]) == [
        "080 ## $a929.1$2MRF",
        "700 17 $aVarga, Illona$d1902-$2gnd",
    ]


def test_a_link_that_is_made_more_exact_keeps_its_field(load):
    file = load("150 ## $aPulis / 550 ## $wg$aDogs$5HU-1", "150 ## $aDogs")
    file.link("Pulis", "BTG", "Dogs")
    generic = "http://purl.org/iso25964/skos-thes#broaderGeneric"
    assert marc_fields(file, "r1", "5") == [f"550 ## $wg$aDogs$5HU-1$4{generic}"]


def test_a_decomposed_record_stays_decomposed(load):
    file = load(unicodedata.normalize("NFD", "100 1# $aKővári, Éva,$d1901-"))
    file.rename("r1", "Kővári, Éva Mária, 1901-")
    expected = ["100 1# $aKővári, Éva Mária,$d1901-", "400 1# $aKővári, Éva,$d1901-"]
    assert marc_fields(file, "r1") == [unicodedata.normalize("NFD", field) for field in expected]


def test_a_new_language_for_the_vocabulary_rewrites_no_field(load):
    file = load(" / ".join(WHOLE))
    file.set_vocabulary("v", language="de")
    file.amend("r1", add=[("ETO", "929")])
    assert marc_fields(file, "r1") == WHOLE


@pytest.mark.parametrize(
    ("field", "text", "expected"),
    [
        ("100 ## $aGönczi Gebhart$jTibor$d1902-", "Gönczi Gebhardt Tibor (1902-1994)", "100 ## $aGönczi Gebhardt$jTibor$d1902-1994"),
        ("100 10 $aRejtő$bJeno", "Rejtő Jenő (1905-1943)", "100 10 $aRejtő$bJenő$d1905-1943"),
        ("100 ## $aKönyves Kálmám", "Könyves Kálmán", "100 ## $aKönyves Kálmán"),
        ("150 ## $akutya$ctatta$vszótár", "kutya – tata – szótár", "150 ## $akutya$ctata$vszótár"),
        ("130 #0 $aBiblia$imagar", "Biblia (magyar)", "130 #0 $aBiblia$imagyar"),
    ],
)  # fmt: skip
def test_a_hunmarc_heading_keeps_its_subfields(load, field, text, expected):
    file = load(f"040 ## $bhun / {field}", dialect="oszk")
    file.rename("r1", text)
    assert marc_fields(file, "r1", "1") == [expected]


def test_parts_that_were_set_outlast_a_correction(file):
    parts = [
        Part("name", "Gönczi Gebhart"),
        Part("forename", "Tibor"),
        Part("place-subdivision", "tata"),
    ]
    record = file.add(parts, "person")
    file.rename(record.id, "Gönczi Gebhardt Tibor – tata")
    assert heading_parts(file.record(record.id)) == (Part("name", "Gönczi Gebhardt"), *parts[1:])


def test_an_edit_by_parts_keeps_the_traditions_punctuation(load):
    file = load("100 1# $aVarga, I.$q(Ilona),$d1901-", "100 1# $aKis, Anna")
    parts = heading_parts(file.record("r1"))
    file.rename("r1", [*parts[:-1], Part("dates", "1901-1977")])
    file.rename("r2", [*heading_parts(file.record("r2")), Part("dates", "1950-")])
    assert marc_fields(file, "r1", "1") == ["100 1# $aVarga, I.$q(Ilona),$d1901-1977"]
    assert marc_fields(file, "r2", "1") == ["100 1# $aKis, Anna,$d1950-"]


def test_the_difference_shows_the_field_only_when_its_coding_changes(load):
    file = load("100 1# $aVarga, Ilona")
    codings = [
        [d[3:] for d in file.rename("r1", text).differences if d.field == "coding"]
        for text in ("Varga, Ilona, 1901-", "Varga, Ilona, 1901-1977")
    ]
    assert codings == [[("100 1# $aVarga, Ilona", VARGA)], []]


NEW = [
    ("person", "100 1# $aNagy, Peter,$d1950-"),
    ("person", "100 1# $aNagy, P. J.$q(Peter John),$cSir,$d1850-1920"),
    ("person", "100 0# $aBéla$bIV,$cKing of Hungary,$d1206-1270"),
    (
        "person",
        "100 1# $aNagy, Peter,$d1950-$tSonatas,$mviolin, piano,$nno. 2, op. 7,$rA minor;$oarranged",
    ),
    ("person", "100 1# $aNagy, Peter.$tPoems.$kSelections.$lFrench.$f1999"),
    ("family", "100 3# $aNagy (Family :$d1701-1900 :$cTata, Hungary)"),
    ("meeting", "111 2# $aConference on Cats$n(3rd :$d1999 :$cOslo, Norway)"),
    ("corporate", "110 1# $aUnited States.$bDepartment of Cats"),
    ("corporate", "110 1# $aNorway.$tCat Act, 1999.$lEnglish"),
    ("corporate", "110 2# $aCat Society.$bCongress$n(2nd :$d2001 :$cOslo)"),
    ("title", "130 #0 $aMarsh tales.$nPart 2,$pReeds.$lGerman"),
    ("topic", "150 ## $aCats$zNorway$xHistory$y19th century$vBibliography"),
]


def test_d4_new_headings_are_coded_as_the_files_own_are(load):
    file = load(VARGA)
    assert file.vocabulary("v").tradition == "rda"
    for kind, field in NEW:
        text = field[9:]
        for code in "vxyz":
            text = text.replace(f"${code}", " – ")
        text = " ".join(piece[1:] for piece in ("a" + text).split("$"))
        assert marc_fields(file, file.add(text, kind).id, "1") == [field]


@pytest.mark.parametrize(
    ("held", "tradition", "text", "expected"),
    [
        ("040 ## $bger / 100 1# $aMann, Thomas$d1875-1955", "gnd", "Kis, Anna, 1950-2020. Gärten", "100 1# $aKis, Anna$d1950-2020$tGärten"),
        ("040 ## $bhun / 100 1# $aKafka, Franz$d(1883-1924)", "msz", "Kis Anna (1950-)", "100 1# $aKis Anna$d(1950-)"),
        ("040 ## $bhun / 100 1# $aBojtor István$d1928-", "msz-plain", "Kis Anna (1950-)", "100 1# $aKis Anna$d1950-"),
        ("040 ## $bhun / 100 1# $aKafka, Franz$d(1883-1924)", "msz", "Mann, Thomas, 1875-1955", "100 1# $aMann, Thomas,$d1875-1955"),
    ],
)  # fmt: skip
def test_the_tradition_is_told_from_the_file(load, held, tradition, text, expected):
    file = load(held)
    record = file.add(text, "person")
    assert (file.vocabulary("v").tradition, record.heading) == (tradition, text)
    assert marc_fields(file, record.id, "1") == [expected]


def test_the_tradition_can_be_set(load, cli):
    file = load(VARGA)
    assert cli("vocabulary", "v", "--tradition", "gnd").status == 0
    assert marc_fields(file, file.add("Kuratorin (Museum)", "topic").id, "1") == [
        "150 ## $aKuratorin$gMuseum"
    ]


def test_the_files_own_records_decide(load):
    file = load(
        "151 ## $aUpper marsh lands", "150 ## $aDogs$vPeculiar lists", "182 ## $yReed age",
        "100 0# $aIla,$cAunt",
    )  # fmt: skip
    for kind, text, field in [
        ("topic", "Cats – Upper marsh lands – Reed age – Peculiar lists", "150 ## $aCats$zUpper marsh lands$yReed age$vPeculiar lists"),
        ("corporate", "Upper marsh lands. Reed Board", "110 1# $aUpper marsh lands.$bReed Board"),
        ("person", "Ila, Aunt. Tales", "100 0# $aIla,$cAunt.$tTales"),
    ]:  # fmt: skip
        assert file.coding(text, kind)[3:] == (field, ())
        assert marc_fields(file, file.add(text, kind).id, "1") == [field]


def test_new_rows_of_a_table_are_coded_too(load, write):
    file = load(VARGA)
    rows = 'term;kind;UF\n"Kis, Anna, 1950-";person;400 1# $wnnea$aKiss, A.\n110 1# $aMarsh.$bBoard;;\n'
    for added in (2, 0):
        assert file.import_files(write("new.csv", rows), vocabulary="v").added == added
    assert marc_fields(file, "Kis, Anna, 1950-") == [
        "100 1# $aKis, Anna,$d1950-",
        "400 1# $wnnea$aKiss, A.",
    ]
    assert marc_fields(file, "Marsh. Board") == ["110 1# $aMarsh.$bBoard"]


def test_a_second_reading_is_named_and_can_be_chosen(load, cli):
    file = load(VARGA)
    added = cli("add", "Dogs – Tata", "--kind", "topic")
    assert "is read as 150 ## $aDogs$xTata. If you mean 150 ## $aDogs$zTata" in added.err
    assert "$zTata" in cli("rename", "Dogs – Tata", "150 ## $aDogs$zTata").out
    assert marc_fields(file, "Dogs – Tata") == ["150 ## $aDogs$zTata"]
    assert "$q(Bill)" in cli("rename", "r1", "Varga, Ilona (Bill), 1901-").err


@pytest.mark.parametrize(
    ("typed", "kind", "heading", "dialect"),
    [
        ("100 1# $aKiss, Anna,$d1939-", "person", "Kiss, Anna, 1939-", "marc21"),
        ("147 ## $aTisza Flood$d(1879)$9x", "other", "Tisza Flood (1879)", "marc21"),
        ("100 3# $aKiss family", "family", "Kiss family", "marc21"),
        ("100 10 $aClear,$jJames$d1986-", "person", "Clear, James (1986-)", "oszk"),
        ("130 #0 $aBiblia$imagyar", "title", "Biblia (magyar)", "oszk"),
    ],
)
def test_d5_a_heading_may_be_typed_as_a_field(file, cli, typed, kind, heading, dialect):
    added = cli("add", typed, "--json").json
    assert (added["kind"], added["heading"]) == (kind, heading)
    assert marc_fields(file, typed, "1", dialect) == [typed]


@pytest.mark.parametrize(
    "typed",
    ["=100  1\\$aKiss, Anna,$d1939-", "100 1_ ‡a Kiss, Anna, ‡d 1939-", "100 $aKiss, Anna,$d1939-", "600 10 $aKiss, Anna,$d1939-$0(XX)1"],
)  # fmt: skip
def test_a_field_is_read_as_cataloguers_write_it(file, typed):
    assert marc_fields(file, file.add(typed, "topic").id, "1") == ["100 1# $aKiss, Anna,$d1939-"]


def test_fields_are_taken_wherever_a_heading_is(load):
    file = load(VARGA)
    variant, note = "400 1# $wnnea$aVarga, I.$5HU-1", "670 ## $aWeb$b(born 1901)"
    file.amend("r1", add=[("UF", variant), ("SOURCE", note)])
    assert marc_fields(file, "r1") == [VARGA, variant, note]
    file.link("r1", "RT", "110 1# $aMarsh.$bBoard", create="topic")
    file.split("r1", ["100 0# $aIlona,$cAunt", "100 0# $aIlona,$cNiece"])
    assert marc_fields(file, "Ilona, Aunt", "14") == ["100 0# $aIlona,$cAunt", variant]
    assert file.record("Marsh. Board").kind == "corporate"


@pytest.mark.parametrize(
    ("typed", "reason"), [("245 10 $aCats", "holds no heading"), ("150 ## $wg", "no heading in it")]
)
def test_a_field_without_a_heading_is_refused(file, typed, reason):
    with pytest.raises(RefusedError, match=reason):
        file.add(typed)


def test_d16_the_fixed_field_follows(load):
    fixed = "008 200101n| azannaabn          |n aaa      "
    file = load(f"{fixed} / {VARGA}")
    file.amend("r1", add=[("UF", "Varga, I.")])
    file.add("Cats", "topic")
    person, topic = (record["008"].data for record in marc_of(exported(file, "marc")))
    assert (person, topic[10]) == (fixed[4:].replace("|n a", "|a a"), "n")


@pytest.mark.parametrize(
    ("source", "text", "field"),
    [
        ("150 ## $aArt$zFrance", "Art – Collectors and collecting", "150 ## $aArt$xCollectors and collecting"),
        ("150 ## $aArt$zFrance", "Art – Zala", "150 ## $aArt$zZala"),
        ("150 ## $aArt$xPrices", "Art – Lake Balaton", "150 ## $aArt$zLake Balaton"),
        ("150 ## $aDogs$vPeriodicals", "Dogs – Grooming", "150 ## $aDogs$xGrooming"),
        ("150 ## $aDogs$y20th century", "Dogs – Care", "150 ## $aDogs$xCare"),
        ("150 ## $aDogs$zHungray$vMaps", "Dogs – Training – Hungary", "150 ## $aDogs$xTraining$zHungary"),
        ("147 ## $aTisza Flod$d(1879)", "Tisza Flood (Szeged, Hungary : 1879)", "147 ## $aTisza Flood$c(Szeged, Hungary :$d1879)"),
        ("100 0# $aGéza$bII,$cKing of Hungray", "Géza, Prince of Hungary", "100 0# $aGéza,$cPrince of Hungary"),
        ("110 1# $aHungary.$tTreaties, etc.$gAustria,$d1921", "Hungary. Treaties, etc. Austria, 1921. German", "110 1# $aHungary.$tTreaties, etc.$gAustria,$d1921.$lGerman"),
        ("111 2# $aHistorikertag$n3.$d1999$cWien / 040 ## $bger", "Historikertag (4. : 2001 : Graz)", "111 2# $aHistorikertag$n4.$d2001$cGraz"),
        ("110 2# $aStadtarchiv / 040 ## $bger", "Stadtarchiv (Wien)", "110 2# $aStadtarchiv$gWien"),
    ],
)  # fmt: skip
def test_an_element_that_is_replaced_or_added_gets_its_own_code(load, source, text, field):
    file = load(source, *["100 1# $aHuber, Eva$d1901-1977 / 040 ## $bger"] * ("$bger" in source))
    file.rename("r1", text)
    assert marc_fields(file, "r1", "1") == [field]


def test_a_hunmarc_title_follows_without_punctuation(load):
    file = load(
        "130 ## $aBiblia / 040 ## $bhun", "130 ## $aBiblia$imagyar / 040 ## $bhun", dialect="oszk"
    )
    file.rename("r1", "Szentírás")
    assert marc_fields(file, "r2", "1") == ["130 ## $aSzentírás$imagyar"]


@pytest.mark.parametrize(("qualifier", "above"), [("Hungary", "Hungary"), ("Tex.", "Texas")])
def test_a_place_is_renamed_after_its_country_too(load, qualifier, above):
    file = load(
        f"151 ## $aBuda ({qualifier}) / 781 #0 $z{above}$zBuda",
        f"150 ## $aFloods$z{above}$zBuda$vMaps",
        "150 ## $aFloods$zIllinois$zBuda",
    )
    file.rename("r1", f"Ofen ({qualifier})")
    assert marc_fields(file, "r1", "7") == [f"781 #0 $z{above}$zOfen"]
    assert marc_fields(file, "r2", "1") == [f"150 ## $aFloods$z{above}$zOfen$vMaps"]
    assert marc_fields(file, "r3", "1") == ["150 ## $aFloods$zIllinois$zBuda"]


def test_retiring_a_name_names_the_headings_built_on_it(load):
    file = load("100 1# $aKis, Anna", "100 1# $aKis, Anna.$tPoems")
    assert "Kis, Anna. Poems" in file.retire("r1").remarks[0]


def test_a_language_after_a_name_title_of_the_file_is_no_second_title(load):
    file = load("100 1# $aKis, Anna,$d1900-1980.$tPoems")
    file.add("Kis, Anna, 1900-1980. Poems. German", "person")
    fields = marc_fields(file, "Kis, Anna, 1900-1980. Poems. German", "1")
    assert fields == ["100 1# $aKis, Anna,$d1900-1980.$tPoems.$lGerman"]
