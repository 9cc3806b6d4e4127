"""A file that comes back changes only what its user changed."""

import re

import pytest

from tests.helpers import PREFIXES, content_of, exported, marc21, marc_fields
from thesaurus import RefusedError

LATER_WORK = {
    "variant and note": lambda file: file.amend("kutya", add=[("UF", "kutyuli"), ("SN", "Új.")]),
    "rename": lambda file: file.rename("kutya", "házikutya"),
    "link": lambda file: file.link("kutya", "RT", "Rejtő Jenő"),
    "unlink": lambda file: file.unlink("puli", "BTG", "kutya"),
    "merge": lambda file: file.merge("puli", "kutya"),
    "retire": lambda file: file.retire("puli"),
}


def without_versions(data):
    return re.sub(rb"(?m)^ +VERSION .*\n", b"", data)


def with_times_only(data):
    return re.sub(rb"(\dZ)/\d+", rb"\1", data)


FILES = {
    "text": ("text", bytes),
    "csv": ("csv", bytes),
    "xlsx": ("xlsx", bytes),
    "text of release 0.1": ("text", without_versions),
    "csv of release 0.1": ("csv", with_times_only),
}


@pytest.mark.parametrize("work", LATER_WORK)
@pytest.mark.parametrize("kind", FILES)
def test_d9_an_unchanged_file_takes_back_no_later_work(oszk, write, kind, work):
    format, as_written = FILES[kind]
    path = write("back", as_written(exported(oszk, format)))
    LATER_WORK[work](oszk)
    before = content_of(oszk)
    report = oszk.import_files(path)
    assert (report.added, report.updated, report.conflicts, report.change) == (0, 0, [], 0)
    assert content_of(oszk) == before
    assert bool(report.warnings) == (as_written is without_versions)


@pytest.mark.parametrize("kind", ["text", "csv", "text of release 0.1"])
def test_its_users_edit_is_made_beside_later_work(oszk, write, kind):
    format, as_written = FILES[kind]
    path = write("back", as_written(exported(oszk, format)).replace(b"636.7", b"636.8"))
    oszk.amend("kutya", add=[("UF", "kutyuli")])
    assert oszk.import_files(path).updated == 1
    kutya = oszk.record("kutya")
    assert (kutya.notations[0].value, "kutyuli" in kutya.variants) == ("636.8", True)


@pytest.mark.parametrize("kind", ["text", "csv", "text of release 0.1"])
def test_a_real_clash_is_a_conflict(oszk, write, kind):
    format, as_written = FILES[kind]
    path = write("back", as_written(exported(oszk, format)).replace(b"636.7", b"636.8"))
    oszk.amend("kutya", remove=[("ETO", "")], add=[("ETO", "636.9")])
    (conflict,) = oszk.import_files(path).conflicts
    assert (conflict.ours, conflict.theirs, oszk.record("kutya").notations[0].value) == (
        "636.9",
        "636.8",
        "636.9",
    )


def test_what_was_added_just_before_the_export_can_be_removed_in_it(oszk, write):
    oszk.amend("kutya", add=[("UF", "kutyuli")])
    oszk.import_files(write("back", re.sub(rb".*kutyuli\n", b"", exported(oszk, "text"))))
    assert "kutyuli" not in oszk.record("kutya").variants


def test_without_a_version_no_later_work_is_removed_unasked(oszk, write):
    oszk.amend("kutya", add=[("UF", text) for text in ("kutyuli", "blöki", "csahos")])
    text = re.sub(rb".*csahos\n", b"", without_versions(exported(oszk, "text")))
    (conflict,) = oszk.import_files(write("back", text)).conflicts
    assert (conflict.ours, "csahos" in oszk.record("kutya").variants) == ("variant csahos", True)


def test_a_link_to_a_candidate_that_was_approved_since_stays(oszk, write):
    oszk.link(oszk.add("pumi", "topic", candidate=True).id, "BTG", "kutya")
    path = write("back", exported(oszk, "csv"))
    oszk.approve("pumi")
    assert oszk.import_files(path).updated == 0


def test_a_draft_that_was_put_aside_changes_only_what_was_edited_in_it(oszk):
    draft = oszk.as_text(oszk.record("kutya")).replace("636.7", "636.8")
    oszk.amend("kutya", add=[("UF", "kutyuli")])
    record = oszk.record("kutya")
    assert [d[2:] for d in oszk.save(record, oszk.from_text(record, draft)).differences] == [
        ("notation", "636.7", "636.8")
    ]
    with pytest.raises(RefusedError, match="meanwhile"):
        oszk.from_text(oszk.record("kutya"), draft.replace("636.8", "636.9"))


ODD = ["§ 12", "& Co.", "... és mások", "?", "* csillag", "or so", "of old", ": pont", "x {abcd1}", "http://example.org/x", "a: b", "(y)", "# z"]  # fmt: skip


@pytest.mark.parametrize("format", ["text", "csv", "xlsx"])
def test_d11_odd_texts_stay_as_they_are(load, other, write, format):
    variants = " / ".join(f"450 ## $a{text}" for text in ODD)
    links = " / ".join(f"550 ## $wr$iBased on (work):$a{text}! / 550 ## $a{text}!" for text in ODD)
    absent = "550 ## $wr$iBased on (work):$aGone: far / 550 ## $0(XX)gone"
    targets = [f"150 ## $a{text}!".replace("}!", "}") for text in ODD]
    file = load(f"150 ## $aCats / {variants} / {links.replace('}!', '}')} / {absent}", *targets)
    path, fields = write("back", exported(file, format)), marc_fields(file, "r1")
    assert (file.import_files(path).change, marc_fields(file, "r1")) == (0, fields)
    other.import_files(path, language="en")
    ours, theirs = (opened.record("Cats") for opened in (file, other))
    assert theirs.variants == ours.variants
    assert {(x.relation, x.phrase, x.heading, x.id is None) for x in theirs.links} == {
        (x.relation, x.phrase, x.heading, x.id is None) for x in ours.links
    }


def test_d11_typed_by_hand(file, write):
    file.import_files(
        write("a.txt", "x {abcd1}\n  UF § 12\n  UF & Co.\n  UF ?\ny\n  BT x {abcd1}\n")
    )
    assert file.record("x {abcd1}").variants == ["§ 12", "& Co.", "?"]
    assert [link.id for link in file.record("y").links] == [file.record("x {abcd1}").id]


PARKS = {
    "mrk": marc21("150 ## $aParks / 005 20200101000000.0 / 046 ## $s1900"),
    "turtle": PREFIXES + ':p a skos:Concept ; skos:prefLabel "Parks"@en ; :since "1900" .',
}


@pytest.fixture(params=PARKS)
def parks(request, file, write, monkeypatch):
    """A file with one imported record. Gives a function that exports it, and the source."""
    times = (f"2030-01-01T00:00:{second:02}Z" for second in range(60))
    monkeypatch.setattr("authority.editing.editor._now", lambda: next(times))
    file.import_files(write("source", PARKS[request.param]))
    return lambda: exported(file, request.param), PARKS[request.param]


@pytest.mark.parametrize("year", ["1900", "1901"])
def test_local_work_outlives_our_export_coming_back_and_the_next_release(file, write, parks, year):
    export, source = parks
    file.amend("Parks", add=[("UF", "Local")])
    back = write("back", export().replace(b"1900", year.encode()))
    assert file.import_files(back).updated == (year != "1900")
    assert re.findall(rb"190\d", export()) == [year.encode()]
    file.import_files(write("next", source.replace("Parks", "Greens").replace("2020", "2021")))
    assert file.record("Greens").variants == ["Local"]
    assert re.findall(rb"190\d", export()) == [year.encode()]


@pytest.mark.parametrize(
    "work",
    [
        lambda file: file.amend("Greens", remove=[("UF", "Parks")]),
        lambda file: file.undo(),
        lambda file: file.rename("Greens", "Commons"),
    ],
)
def test_a_stale_export_of_an_imported_record_takes_back_nothing(file, write, parks, work):
    file.rename("Parks", "Greens")
    back = write("back", parks[0]())
    work(file)
    before = content_of(file)
    report = file.import_files(back)
    assert (report.updated, report.conflicts, content_of(file)) == (0, [], before)


def test_a_variant_typed_into_our_marc_keeps_its_subfields(load, write):
    file = load("150 ## $aParks")
    file.amend("Parks", add=[("UF", "Local")])
    file.import_files(write("back", exported(file, "mrk").replace(b"$aLocal", b"$wnne$aLocals")))
    assert marc_fields(file, "Parks", "4") == ["450 ## $wnne$aLocals"]


@pytest.mark.parametrize("format", ["text", "csv"])
def test_replacing_a_heading_everywhere_states_no_new_link(load, write, format):
    file = load("150 ## $aLand", "150 ## $aParks / 550 ## $wg$aLand")
    file.import_files(write("back", exported(file, format).replace(b"Land", b"Soil")))
    assert marc_fields(file, "Soil", "15") == ["150 ## $aSoil"]
    assert marc_fields(file, "Parks", "5") == ["550 ## $wg$aSoil"]
