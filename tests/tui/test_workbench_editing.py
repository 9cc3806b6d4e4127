"""Creating, editing, maintaining and exchanging, each checked in the file."""

import threading

from tests.helpers import OSZK, marc_of, mrk
from tests.tui.driving import workbench


def links(file, ref):
    return {(link.relation, link.heading) for link in file.record(ref).links}


async def test_a_name_is_entered_part_by_part(oszk):
    async with workbench(oszk) as user:
        await user.press("f3")
        await user.set("#kind", "person")
        for part, text in (("dates", "1905-1943"), ("name", "Rejtő"), ("forename", "Jenő")):
            await user.set(f"#part-{part}", text)
        assert "Rejtő Jenő (1905-1943)" in user.screen
        assert "already in the file: Rejtő Jenő" in user.screen
        await user.set("#offer-0", True)
        await user.press("ctrl+s")
        assert oszk.record("Rejtő Jenő (1905-1943)").variants == ["Rejtő, Jenő"]
        assert user.heading == "Rejtő Jenő (1905-1943)"


async def test_a_refusal_keeps_what_was_typed_and_leaving_asks(oszk):
    async with workbench(oszk) as user:
        await user.press("f3")
        await user.type("kutya")
        await user.press("enter")
        assert "✗ “kutya” is already in the file" in user.screen
        for key in ("escape", "ctrl+q"):
            await user.press(key)
            assert "not saved" in user.screen
            await user.press("enter")
        await user.type("ház")
        await user.press("enter")
        assert oszk.record("kutyaház").kind == "topic"


async def test_lines_are_added_edited_and_removed_in_place(oszk):
    async with workbench(oszk) as user:
        await user.find("macska")
        await user.press("f4")
        await user.set("#type", "eto")
        await user.type("636.")
        await user.press("enter", "enter", "home", "f2")
        await user.type("8")
        await user.press("enter")
        assert [notation.value for notation in oszk.record("macska").notations] == ["636.8"]
        await user.press("delete", "enter")
        assert oszk.record("macska").notations == []
        await user.press("ctrl+f", "f2")
        await user.type("féle")
        await user.press("enter")
        assert oszk.record("macskaféle").variants == ["macska"]


async def test_a_link_takes_a_few_keys(oszk):
    async with workbench(oszk) as user:
        await user.find("macska")
        await user.press("f5", "x", "enter")
        await user.type("kör")
        await user.press("enter", "f5", "a", "enter")
        await user.type("sziámi")
        await user.press("enter")
        assert {("RT", "kör"), ("NTG", "sziámi")} < links(oszk, "macska")
        await user.press("f5", "a", "enter")
        await user.type("állat")
        await user.press("enter")
        assert "circle" in user.screen


async def test_merge_side_by_side_then_undo(oszk):
    async with workbench(oszk) as user:
        await user.find("macska")
        await user.press("f6", "down", "enter")
        await user.type("puli")
        assert any("macska" in line and "puli" in line for line in user.screen.splitlines())
        await user.press("enter")
        assert ("+ variant: macska" in user.screen, oszk.record("PL0004").heading) == (
            True,
            "macska",
        )
        await user.press("enter")
        assert (oszk.record("PL0004").heading, user.heading) == ("puli", "puli")
        await user.press("ctrl+z", "enter")
        assert oszk.record("PL0004").heading == "macska"


async def test_split_demote_retire_swap_and_delete(oszk):
    async with workbench(oszk) as user:
        await user.find("házőrzés")
        await user.do("split")
        await user.type("őrzés\nvédés")
        await user.press("tab", "enter", "ctrl+s", "enter")
        assert (
            ("NTC", "kutya") in links(oszk, "őrzés"),
            ("NTC", "kutya") in links(oszk, "védés"),
        ) == (True, False)
        for action, heading, status in (
            ("demote", "macska", "reference"),
            ("retire", "puli", "retired"),
        ):
            await user.find(heading)
            await user.do(action)
            await user.type("kutya")
            await user.press("enter", "enter", "enter")
            assert oszk.record(heading).status == status
        await user.find("Rejtő")
        await user.do("swap")
        await user.press("enter", "enter")
        assert oszk.record("PL0026").heading == "P. Howard"
        await user.do("delete")
        await user.press("enter")
        assert oszk.lookup("Howard") == []


async def test_each_work_list_leads_to_its_repair(file, write):
    records = ["001 1|150 $aalma|550 $aalma", "001 2|150 $akörte fa", "001 3|150 $akörtefa"]
    file.import_files(write("v.mrk", mrk(*records)))
    file.add("szilva", "topic", candidate=True)
    file.rename("alma", "almafa")
    file.import_files(write("v.mrk", mrk("001 1|150 $aMalus|550 $aalma")))
    async with workbench(file) as user:
        await user.press("f9", "enter", "enter")
        assert file.record("1").links == []
        for name, keys in (
            ("duplicates", ["ctrl+s"]),
            ("candidates", []),
            ("conflicts", ["down", "enter"]),
        ):
            await user.set("#list", name)
            await user.press("enter", *keys, "enter")
        assert [file.record(ref).heading for ref in "13"] == ["Malus", "körte fa"]
        assert file.record("szilva").status == "authorised"
        assert "Nothing to do" in user.screen


async def test_an_empty_file_greets_imports_and_exports(file, write, tmp_path, monkeypatch):
    (tmp_path / "in").mkdir()
    write("in/[s.n.].mrk", OSZK.read_bytes())
    monkeypatch.chdir(tmp_path / "in")
    async with workbench(file) as user:
        assert "Welcome" in user.screen
        await user.press("ctrl+o", "tab", "tab", "down", "enter")
        assert "  [s.n.].mrk" in user.screen
        await user.press("ctrl+s")
        assert "33 added" in user.screen
        await user.press("enter")
        assert user.heading == "állat"
        await user.press("ctrl+e")
        await user.type("ki.xml")
        await user.press("enter")
        assert len(marc_of(tmp_path / "in" / "ki.xml")) == 33


async def test_an_import_can_be_cancelled(file, monkeypatch):
    cancelled, run = threading.Event(), file.import_files
    monkeypatch.setattr(file, "import_files", lambda *a, **k: cancelled.wait(10) and run(*a, **k))
    async with workbench(file) as user:
        await user.press("ctrl+o")
        await user.type(str(OSZK))
        await user.pilot.press("enter", "escape")
        cancelled.set()
        await user.settle()
        assert ("Cancelled" in user.screen, file.stats()["records"]) == (True, 0)


async def test_an_unforeseen_error_keeps_the_workbench_and_what_was_typed(other, monkeypatch):
    def fail(*arguments, **options):
        raise OSError("no such device")

    async with workbench(other) as user:
        await user.press("f3")
        await user.type("pumi")
        with monkeypatch.context() as patch:
            patch.delenv("RENDSZO_DEBUG", raising=False)
            patch.setattr(other, "add", fail)
            await user.press("enter")
        assert "no such device" in user.screen
        await user.press("enter")
    assert other.record("pumi").kind == "topic"


async def test_text_longer_than_its_field_stays_visible(other):
    async with workbench(other) as user:
        await user.press("ctrl+o")
        await user.type("/hosszú" * 12)
        assert "/hosszú/hosszú" in user.screen
