"""A file that comes back changes only what its user changed."""

import re

import pytest

from tests.helpers import content_of, exported, marc_fields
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
