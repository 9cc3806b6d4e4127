"""Work lists, marked records, and the jobs that concern the whole file."""

import os
import sys

import pytest

from tests.helpers import OSZK, mrk
from tests.promises import BIBLIOGRAPHIC
from tests.tui.driving import workbench
from thesaurus import RefusedError
from tui import clipboard


@pytest.fixture
def file(other):
    other.import_files(OSZK)
    return other


def above(file, ref):
    return [
        (link.relation, link.heading)
        for link in file.record(ref).links
        if link.relation[:2] == "BT"
    ]


async def test_findings_are_grouped_and_filtered(other, write):
    records = [
        "001 1|150 $aalma|550 $aalma",
        "001 2|150 $akörte|550 $akörte",
        "001 3|150 $aszilva|550 $anincs",
    ]
    other.import_files(write("v.mrk", mrk(*records)))
    async with workbench(other) as user:
        await user.press("f9")
        assert all(text in user.screen for text in ("error (self-link): 2", "all groups"))
        await user.press("right")
        assert ("To do: 2" in user.screen, "szilva" in user.screen) == (True, False)
        await user.press("slash")
        await user.type("korte")
        await user.press("enter", "enter", "enter")
    assert [len(other.record(ref).links) for ref in "12"] == [1, 0]


async def test_duplicates_are_judged_side_by_side(other):
    for heading in ("körte fa", "körtefa", "szilva fa", "szilvafa"):
        other.add(heading, "topic")
    async with workbench(other) as user:
        await user.press("f9", "f9")
        assert user.screen.count("topic · local") == 2
        await user.press("n", "y", "enter")
        assert "Nothing to do" in user.screen
    assert (other.duplicates(), len(other.browse(status="authorised"))) == ([], 3)


async def test_proposals_are_answered_and_saved_as_one_change(file, write):
    file.import_files(write("own.txt", "kutya\nmacska\n"), vocabulary="a")
    async with workbench(file) as user:
        await user.press("f9")
        await user.set("#list", "proposals")
        await user.set("#about", "a → oszk")
        await user.press("y", "n", "ctrl+q")
        assert "not saved" in user.screen
        await user.press("enter", "ctrl+s", "enter")
    assert [len(file.record(b.id).mappings) for b in file.browse(vocabulary="a")] == [1, 0]
    assert (file.align("a", "oszk"), file.history()[1].action) == ([], "import")


async def test_another_language_is_shown_and_its_gaps_are_filled(file):
    file.amend("kutya", add=[("prefLabel@en", "dog")])
    async with workbench(file) as user:
        await user.find("kutya")
        await user.do("language")
        await user.press("down", "enter")
        assert user.app.desk.finder.hits.hit.heading == "dog"
        await user.press("ctrl+t")
        assert "• dog" in user.screen
        await user.press("f9")
        await user.set("#list", "lacking")
        await user.press("enter")
        await user.type("animal")
        await user.press("enter")
    assert file.lookup("animal")[0].heading == "állat"


async def test_marked_records_are_moved_collected_and_exported(file, tmp_path):
    async with workbench(file) as user:
        for heading in ("macska", "puli"):
            await user.find(heading)
            await user.press("ctrl+k")
        assert ("Marked: 2" in user.screen, "✓ puli" in user.screen) == (True, True)
        await user.press("ctrl+e")
        await user.type(str(tmp_path / "two.mrk"))
        await user.press("enter", "enter", "f6", "enter")
        await user.type("állat")
        await user.press("enter", "enter")
        assert above(file, "puli") == above(file, "macska") == [("BTG", "állat")]
        assert "Marked" not in user.screen
        await user.do("collect")
        await user.type("kedvencek")
        await user.press("enter", "enter")
        await user.find("")
        await user.do("collection")
        await user.press("down", "enter")
        assert len(user.app.desk.finder.hits.hits) == 1
    assert (tmp_path / "two.mrk").read_text("utf-8").count("=LDR") == 2
    assert [change.action for change in file.history()] == ["collection", "move", "import"]


def test_several_records_change_together_or_not_at_all(file):
    before = above(file, "macska")
    with pytest.raises(RefusedError):
        file.move_all(["macska", "kutya"], "puli")
    assert above(file, "macska") == before
    file.link("macska", "BTG", file.add("ragadozó", "topic").id)
    file.move_all(["macska", "kutya"], file.add("emlős", "topic").id)
    assert above(file, "macska") == [("BTG", "emlős"), ("BTG", "ragadozó")]
    file.undo()
    assert above(file, "macska") == [*before, ("BTG", "ragadozó")]


async def test_a_catalogue_is_verified_matched_and_corrected(file, write, tmp_path):
    fields = "=650  \\4$acirmos\n=650  \\4$ahörcsög\n"
    path = write("bib.mrk", BIBLIOGRAPHIC.rstrip("\n").split("=65")[0].rstrip("\n") + "\n" + fields)
    async with workbench(file) as user:
        await user.do("verify")
        await user.type(str(path))
        await user.press("enter", "enter", "slash")
        await user.type("cirmos")
        await user.press("enter", "enter", "down", "enter")
        await user.set("#target Input", "macska")
        await user.press("enter", "enter")
        await user.set("#words", "hörcsög")
        await user.press("enter", "enter", "enter", "ctrl+s", "enter")
    assert file.record("hörcsög").kind == "topic"
    corrected = (tmp_path / "bib-corrected.mrk").read_text("utf-8")
    assert ("$amacska" in corrected, "cirmos" in corrected) == (True, False)


async def test_settings_relations_servers_and_backups_need_no_shell(file, tmp_path):
    async with workbench(file) as user:
        for action, values in (
            ("backup", {"path": str(tmp_path / "b.rendszo")}),
            ("vocabulary", {"code": "hu-x", "dc-title": "Cím", "rule-orphan": "off"}),
            ("relations", {"code": "teacher", "inverse-code": "pupil"}),
            ("servers", {"name": "ours", "url": "z3950://localhost:210/x"}),
        ):
            await user.do(action)
            for id, value in values.items():
                await user.set(f"#{id}", value)
            await user.press("ctrl+s", *["enter"] * (action == "backup"))
        held = file.vocabulary("oszk")
        assert (held.code, held.title, held.severities) == ("hu-x", "Cím", {"orphan": "off"})
        assert (file.relations()["pupil"].inverse, list(file.servers())) == ("teacher", ["ours"])
        await user.do("restore")
        await user.type(str(tmp_path / "b.rendszo"))
        await user.press("enter", "down", "enter", "enter")
    assert file.relations().get("pupil") is None


async def test_a_search_shows_all_of_use_and_and_offers_what_it_misses(file):
    async with workbench(file) as user:
        await user.find("kutyatenyésztés")
        assert all(text in user.screen for text in ("   állattenyésztés ", "+ kutya"))
        await user.find("zsiráf")
        assert ("topic · oszk" in user.screen, "another library" in user.screen) == (False, True)
        await user.press("enter", "down", "enter", "enter")
    assert file.record("zsiráf").kind == "topic"


@pytest.mark.skipif(sys.platform != "linux", reason="The stand-in is for xclip.")
@pytest.mark.parametrize("keeps", [True, False])
def test_a_copy_counts_only_if_it_can_be_read_back(keeps, write, tmp_path, monkeypatch):
    held = tmp_path / "held" if keeps else os.devnull
    write("xclip", f'#!/bin/sh\ncase "$*" in *-o) cat {held};; *) cat >{held};; esac\n')
    (tmp_path / "xclip").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setenv("DISPLAY", ":99")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    assert clipboard.to_system("őz") == keeps


def test_the_first_releases_hungarian_names_are_still_understood(file, write):
    assert file.relations().find("lásd vagyilagosan").code == "use-or"
    sheet = "tárgyszó;típus;állapot;peldanya\nnovella;műfaj;elfogadott;A hét krajcár\n"
    file.import_files(write("old.csv", sheet), vocabulary="old")
    record = file.record("novella")
    assert (record.kind, record.status, record.links[0].relation) == ("genre", "authorised", "NTI")
