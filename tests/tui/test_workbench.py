"""Finding and reading."""

import threading

from tests.helpers import PREFIXES
from tests.tui.driving import workbench
from thesaurus import set_language
from tui.actions import ACTIONS


async def test_search_follow_back_and_forward(oszk):
    async with workbench(oszk) as user:
        await user.press("e", "b")
        assert (user.heading, "eb → kutya" in user.screen, "└ háziállat" in user.screen) == (
            "kutya",
            True,
            True,
        )
        await user.press("enter", "enter")
        assert user.heading == "eb"
        await user.press("escape")
        assert user.heading == "kutya"
        await user.press("ctrl+g")
        assert user.heading == "eb"


async def test_the_mouse_and_the_filters(oszk):
    async with workbench(oszk, (160, 50)) as user:
        await user.find("k")
        await user.set("#filters Select:last-of-type", "reference")
        assert {hit.status for hit in user.app.desk.finder.hits.hits} == {"reference"}
        await user.pilot.click("HitList", offset=(3, 1))
        await user.settle()
        assert user.heading == "kiejtés"


async def test_a_late_result_never_replaces_a_newer_one(oszk, monkeypatch):
    release, lookup = threading.Event(), oszk.lookup

    def slow(text, **options):
        if text == "k":
            release.wait(10)
        return lookup(text, **options)

    monkeypatch.setattr(oszk, "lookup", slow)
    async with workbench(oszk) as user:
        await user.pilot.press("k", "ö", "r")
        while user.heading != "kör":
            await user.pilot.pause()
        release.set()
        await user.settle()
        assert user.app.desk.finder.hits.hits[0].heading == "kör"


async def test_a_to_z_scrolls_through_a_file_without_holding_it(file, write):
    file.import_files(write("v.txt", "\n".join(f"szó {n}" for n in range(1000))))
    async with workbench(file, (80, 70)) as user:
        await user.press("ctrl+a", *["pagedown"] * 9)
        assert int(user.heading.split()[1]) > 400
        assert user.app.desk.finder.browser.option_count <= 400
        await user.press("end")
        assert user.heading == "szó 999"
        await user.find("szó 500")
        await user.press("up")
        assert user.heading == "szó 499"


async def test_the_tree_opens_at_the_record_and_pages(oszk, write):
    wide = "".join(f':w{n} skos:prefLabel "w {n}"; skos:broader :hub .' for n in range(250))
    oszk.import_files(write("v.ttl", PREFIXES + wide + ':hub skos:prefLabel "hub" .'))
    async with workbench(oszk) as user:
        for query, line in (
            ("puli", "• puli"),
            ("12 kerület", "– Budapest. 12"),
            ("w 249", "› w 249"),
        ):
            await user.find(query)
            await user.press("ctrl+t")
            assert line in user.screen
        assert len(user.app.desk.finder.hierarchy.root.children[0].children) == 102
        await user.press("up")
        assert (user.heading, len(user.app.desk.reader.record.links)) == ("hub", 30)


async def test_other_views_and_the_clipboard(oszk):
    async with workbench(oszk) as user:
        await user.find("puli")
        for expected in ("150 ## $a puli", "skos:Concept", "import: oszk.mrk"):
            await user.press("ctrl+r")
            assert expected in " ".join(user.screen.replace("│", " ").split())
        await user.press("f7")
        assert user.app.clipboard == "puli"
        await user.press("f8")
        assert user.app.clipboard == f"650 #7 $apuli$0(Rendszo){oszk.record('puli').id}$2oszk"


async def test_help_palette_and_theme_in_hungarian(oszk):
    set_language("hu")
    async with workbench(oszk) as user:
        assert all(word in user.screen for word in ("Súgó", "Kilépés", "Szócikk"))
        await user.press("f1")
        assert "Keresés és olvasás" in user.screen
        await user.press("escape", "ctrl+p")
        await user.type("vilagos")
        await user.pilot.pause(0.5)
        await user.press("enter")
        assert user.app.theme == "textual-light"


async def test_u5_record_text_stays_text_on_every_screen(oszk):
    odd = "[s.n.] <b> [/]"
    oszk.rename("kutya", odd)
    oszk.amend(odd, add=[("ETO", "=945.11"), ("UF", odd + "!")])
    oszk.add(odd + "?", "topic")
    async with workbench(oszk, (160, 50)) as user:
        await user.find(odd)
        assert "=945.11" in user.screen
        for action in (
            "browse",
            "tree",
            "next_view",
            "next_view",
            "next_view",
            "next_view",
            "copy_heading",
            "search",
        ):
            await user.do(action)
            assert user.screen.count(odd) >= 2, action
        for name in (n for n, action in ACTIONS.items() if action.needs and "copy" not in n):
            if name not in ("remove", "approve"):
                await user.do(name)
                assert user.app.screen is not user.app.desk
                assert odd in user.screen or name == "delete", name
                await user.press("escape")
        await user.do("work")
        await user.set("#list", "duplicates")
        assert f"{odd} ≈" in user.screen
