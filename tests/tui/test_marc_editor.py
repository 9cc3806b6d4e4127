"""The MARC editor, and the core that advises it."""

import pytest

from authority.formats.marc.captions import INDICATORS, caption
from authority.formats.marc.definition import DEFINITIONS
from authority.formats.marc.spaced_text import mnemonic, spaced
from tests.helpers import mrk
from tests.tui.driving import workbench
from thesaurus import set_language

NAMES = (
    "001 n1|010 $an  79003362 $zn  1 |100 1 $aKiss, Anna,$d1939-|670 $aWho's who|953 $axx00",
    "001 n2|110 2 $aÉlet és Irodalom (Firm)",
    "001 n3|151 $aSzeged (Hungary)",
)


@pytest.fixture
def names(other, write):
    other.import_files(write("n.mrk", mrk(*NAMES)))
    return other


def changed_lines(file, before):
    return sorted(
        {
            x
            for x in set(file.as_marc("n1").splitlines()) ^ set(before.splitlines())
            if x[1:4] > "008" and x[1] != "L"
        }
    )


@pytest.mark.parametrize("language", ["en", "hu"])
def test_all_that_marc_defines_has_a_name(language):
    set_language(language)
    unnamed = [
        (tag, part)
        for tag, held in DEFINITIONS.items()
        for part in (
            "",
            *held.once,
            *held.repeating,
            *(
                name
                for name, values in zip(INDICATORS, held.indicators, strict=True)
                if values != " "
            ),
        )
        if not caption(tag, part)
    ]
    assert (unnamed, caption("670", "q"), caption("123")) == ([], "", "")
    assert (
        caption("500") == {"en": "see also: personal name", "hu": "lásd még: személynév"}[language]
    )


def test_blanks_that_cannot_be_seen_outlive_an_edit_beside_them(names):
    base = names.as_marc("n1")
    assert "010 ## $a n  79003362 $z n  1" in spaced(base)
    assert mnemonic(spaced(base), base) == base
    edited = mnemonic(spaced(base).replace("$z n  1", "$z n  2"), base)
    assert "=010  ##$an  79003362 $zn  2\n" in edited


async def test_fields_are_edited_added_moved_and_removed(names):
    before = names.as_marc("n1")
    async with workbench(names) as user:
        await user.find("Kiss")
        await user.press("ctrl+r", "f2")
        assert "100 heading: personal name · $d dates" in user.screen
        await user.type("2020")
        await user.press("down", "ctrl+k", "home", "right", "enter")
        await user.type("999")
        await user.press("ctrl+d")
        await user.type("a helyi")
        await user.press("alt+up", "ctrl+s")
        assert "what will change" in user.screen
        assert names.as_marc("n1") == before
        await user.press("enter")
    assert changed_lines(names, before) == [
        "=100  1\\$aKiss, Anna,$d1939-",
        "=100  1\\$aKiss, Anna,$d1939-2020",
        "=670  \\\\$aWho's who",
        "=999  \\\\$ahelyi",
    ]
    assert names.as_marc("n1").index("=999") < names.as_marc("n1").index("=953")


async def test_faults_show_while_typing_and_headings_are_completed(names):
    async with workbench(names) as user:
        await user.find("Kiss")
        await user.press("ctrl+d", "enter")
        await user.type("123 ## $a x")
        assert "✗ MARC 21 has no field 123" in user.screen
        await user.press("ctrl+s")
        assert "what will change" not in user.screen
        await user.press("ctrl+k", "up")
        for typed in ("500 ## $w r $i Employer: $a elet es", "370 ## $a szeg"):
            await user.press("enter")
            await user.type(typed)
            await user.press("tab", "enter")
        await user.press("ctrl+s", "enter")
    record = names.record("n1")
    assert [(link.id, link.phrase) for link in record.links] == [
        (names.record("n2").id, "Employer")
    ]
    assert [(fact.type, fact.value) for fact in record.facts] == [
        ("birthplace", "Szeged (Hungary)")
    ]


async def test_a_pasted_field_and_its_facts_are_one_change(names):
    async with workbench(names) as user:
        await user.press("f3")
        await user.type("100 1# $aNagy, Pál,$d1901-1980")
        assert user.screen.count("100 1# $aNagy, Pál,$d1901-1980") == 2
        await user.press("f4")
        await user.type("1901. május 2.")
        await user.set("#fact-occupation", "painter; poet")
        await user.set("#fact-source", "Lexikon, 1994")
        await user.press("ctrl+s", "ctrl+n")
        await user.set("#whole", "Nagy, Péter, 1903-")
        await user.set("#fact-born", "")
        await user.press("ctrl+s")
    one, like = names.record("Nagy, Pál, 1901-1980"), names.record("Nagy, Péter, 1903-")
    assert sorted(fact.value for fact in one.facts) == ["1901-05-02", "painter", "poet"]
    assert sorted(fact.value for fact in like.facts) == ["painter", "poet"]
    assert [note.text for note in like.notes] == ["Lexikon, 1994"]
    assert [change.action for change in names.history()] == ["add", "add", "import"]
