import json

import pytest

from authority.formats.marc.definition import DEFINITIONS
from tests.helpers import OSZK, PREFIXES, SAMPLE, content_of, mrk, shared

TURTLE = {
    "cycle": ":a skos:broader :b . :b skos:broader :c . :c skos:broader :a, :b .",
    "self-link": ":a skos:related :a .",
    "related-in-hierarchy": ":up rdfs:subPropertyOf skos:broader . :a :up :b; skos:related :c . :b skos:broader :c . :c a skos:Concept .",
    "redundant-broader": ":a skos:broader :b, :c . :b skos:broader :c . :c a skos:Concept .",
    "related-siblings": ":a skos:broader :c; skos:related :b . :b skos:broader :c . :c a skos:Concept .",
    "orphan": ":a a skos:Concept .",
    "disconnected-cluster": ":a skos:related :b . :b skos:related :a . :c skos:related :d . :d skos:related :c .",
    "top-with-broader": ":s skos:hasTopConcept :a . :a skos:broader :b . :b a skos:Concept .",
    "missing-label": ":a a skos:Concept .",
    "empty-label": ':a skos:prefLabel "a"; skos:altLabel " " .',
    "several-preferred-labels": ':a skos:prefLabel "Eins"@de, "Zwei"@de .',
    "label-overlap": ':a skos:prefLabel "a"@hu; skos:altLabel "a"@hu .',
    "unprintable-character": ':a skos:prefLabel "a\\u0007b" .',
    "bad-language-tag": ':a skos:prefLabel "a"@hun .',
    "wrong-accent": ':a skos:prefLabel "házõrzés"@hu .',
    "wrong-encoding": ':a skos:prefLabel "Au\\u00c3\\u009fenhandel"@de .',
    "mapping-clash": ":a skos:exactMatch :x; skos:broadMatch :x .",
    "shared-mapping": ":a skos:exactMatch :x . :b skos:exactMatch :x .",
    "shared-notation": ':a a skos:Concept; skos:notation "1" . :b a skos:Concept; skos:notation "1" .',
    "shared-variant": ':a skos:altLabel "x" . :b skos:altLabel "x" .',
    "duplicate-heading": ':a skos:prefLabel "M\\u00fcller" . :b skos:prefLabel "Mu\\u0308ller" .',
    "variant-is-heading": ':a skos:prefLabel "a"; skos:altLabel "b" . :b skos:prefLabel "b" .',
    "unresolved-link": ":a skos:broader :absent .",
    "link-to-retired": ":a skos:broader :b . :b a skos:Concept; owl:deprecated true; dct:isReplacedBy :c . :c a skos:Concept .",
    "successor-of-live-record": ":a a skos:Concept; dct:isReplacedBy :b . :b a skos:Concept .",
    "class-clash": ":a a skos:Concept, skos:Collection .",
    "descriptor-with-use": ":a a skos:Concept; <urn:x-rendszo:use> :b . :b a skos:Concept .",
}
MARC = {
    "reference-to-reference": ["150 $aa|450 $wx$ab", "150 $ab|450 $wx$ac", "150 $ac"],
    "reference-in-hierarchy": ["150 $aa|450 $wx$ab|550 $wg$ab", "150 $ab"],
    "single-target": ["150 $aa|450 $ws$ab", "150 $ab"],
    "mixed-use": ["150 $aa|450 $ws$ab|450 $wu$ac"],
    "reference-without-target": [f"008 {'800101n| c':<40}|150 $aa".replace("n| c", "nn c")],
    "wrong-tag": ["150 $aa|550 $wh$aRejtő", "100 $aRejtő"],
    "relation-of-wrong-kind": ["150 $aa|500 $wg$aRejtő", "100 $aRejtő"],
    "marc21": ["150 $aa"],
    "bad-fact": ["046 $f1969-13-01$2edtf|100 $aX"],
    "death-before-birth": ["046 $f1969$g1950|100 $aX"],
    "heading-dates": ["046 $f1902|100 1\\$aVarga$jIlona$d1901-1977"],
    "rival-facts": ["046 $f1901|046 $f1902|100 $aX"],
    "check-digit": ["024 7\\$a0000 0001 2099 9105$2isni|100 $aX"],
    "msz-3440": ["111 2\\$aRepülőnap"],
}
REPAIRED = ("self-link", "redundant-broader", "label-overlap", "unprintable-character", "bad-language-tag",
            "link-to-retired", "reference-to-reference", "wrong-tag", "wrong-encoding")  # fmt: skip


def test_every_rule_has_a_case(file):
    assert set(file.rules()) == {*TURTLE, *MARC, "heading-coding"}


@pytest.mark.parametrize("rule", [*TURTLE, *MARC])
def test_a_rule_finds_its_fault_once_and_only_sure_repairs_are_made(file, write, rule):
    source = PREFIXES + TURTLE[rule] if rule in TURTLE else mrk(*MARC[rule])
    file.import_files(write("v", source), dialect="oszk")
    (finding,) = [finding for finding in file.check() if finding.rule == rule]
    before = content_of(file), file.record(finding.records[0]).labels
    change = file.repair([finding])
    assert (
        (rule not in [finding.rule for finding in file.check()])
        == (rule in REPAIRED)
        == bool(change.number)
    )
    if change.number:
        file.undo()
    assert (content_of(file), file.record(finding.records[0]).labels) == before


def test_s5_a_cycle_is_reported_with_its_path(cli, write):
    cli("import", write("v.txt", "A\n  BT B\nB\n  BT C\nC\n  BT A\n"))
    result = cli("check", "--json")
    assert (result.status, len(result.json[0]["records"])) == (1, 3)
    assert "A → B → C → A" in result.json[0]["message"]
    cli("vocabulary", "v", "--severity", "cycle=warning")
    assert cli("check").status == 0


@pytest.mark.parametrize("source", [SAMPLE, OSZK])
def test_a_sound_file_has_no_errors(cli, source):
    cli("import", source)
    assert cli("check").status == 0


def test_m5_a_deleted_namesake_is_no_duplicate(file, write):
    file.import_files(write("m.mrk", mrk("001 1|150 $aX", status="d") + mrk("001 2|150 $aX")))
    assert ("duplicate-heading" in [f.rule for f in file.check()], file.duplicates()) == (False, [])


def test_u4_a_wrong_accent_is_found_by_the_right_one(file):
    file.add("mûfû", "topic")
    assert (file.lookup("műfű")[0].heading, file.check()[-1].rule) == ("mûfû", "wrong-accent")


def test_marc21_problems_are_named(file, write):
    file.import_files(
        write("m.mrk", mrk("001 1|100 4\\$aX$aY$uZ|150 $aY|550 $aP$02", "001 2|100 1\\$aP"))
    )
    messages = " ".join(finding.message for finding in file.check())
    for problem in (
        "150 cannot repeat",
        "indicators",
        "$a cannot repeat",
        "no $u",
        "Correct the tag",
    ):
        assert problem in messages


def test_our_table_of_subfields_agrees_with_the_format():
    fields = json.loads(shared("schemas/marc21-authority.avram.json").read_text())["fields"]
    published = {
        tag: (
            field["repeatable"],
            *(set(field[name]["codes"]) for name in ("indicator1", "indicator2")),
            {code for code, sub in field["subfields"].items() if not sub["repeatable"]},
            {code for code, sub in field["subfields"].items() if sub["repeatable"]},
        )
        for tag, field in fields.items()
        if "subfields" in field and tag != "880"
    }
    assert published == {
        tag: (row.repeats, *map(set, (*row.indicators, row.once, row.repeating)))
        for tag, row in DEFINITIONS.items()
    }


@pytest.mark.parametrize(
    ("kind", "one", "other", "reason"),
    [
        ("person", "Verdi, Giuseppe", "Giuseppe Verdi", "order"),
        ("person", "Kovács J.", "Kovács János (1900-1950)", "initials"),
        ("person", "Kovács János (1900-)", "Kovács János (1900-1950)", "dates"),
        ("person", "Kovács János", "Kovács János (1900-1950)", "dates"),
        ("person", "Mikszáth Kálmán", "Mikszát Kálmán", "typo"),
        ("topic", "e-mail cím", "email cím", "spacing"),
        ("topic", "légszennyezés", "légszenyezés", "typo"),
        ("topic", "kor", "kör", None),
        ("topic", "terület", "terulet", None),
        ("place", "Budapest. 12. kerület", "Budapest. 13. kerület", None),
        ("person", "Kovács János (1900-1950)", "Kovács János (1901-1977)", None),
        ("person", "Kovács János (1950-)", "Kovács János (-1900)", None),
        ("person", "Ábrányi Kornél (id.)", "Ábrányi Kornél (ifj.)", None),
        ("person", "Béla (Magyarország: király), III.", "Béla (Magyarország: király), II.", None),
    ],
)
def test_probable_duplicates(cli, kind, one, other, reason):
    for heading in (one, other):
        assert cli("add", heading, "--kind", kind).status == 0
    assert [pair["reason"] for pair in cli("duplicates", "--json").json] == [reason] * bool(reason)


def test_d14_fix_decodes_labels_and_removes_redundant_links_only_when_asked(file, write, cli):
    labels = ':a skos:prefLabel "Au\\u00c3\\u009fenhandel"@de; skos:altLabel "kĹ‘ris"@hu, "VÝŠKA"@cs, "Ãgua"@pt .'
    file.import_files(write("v", PREFIXES + TURTLE["redundant-broader"] + labels))
    cli("check", "--fix")
    record = file.record("Außenhandel")
    assert (sorted(record.variants), len(record.links)) == (["VÝŠKA", "kőris", "Ãgua"], 2)
    assert cli("check", "--fix", "--rule", "redundant-broader").status == 0
    assert len(file.record("Außenhandel").links) == 1
    assert "not one of" in cli("check", "--rule", "redundant").err


@pytest.mark.corpus
def test_d14_on_stw(file):
    file.import_files(shared("corpus/skos/stw.ttl"))
    links = file.stats()["links"]
    changed = [d for d in file.repair(file.check()).differences if d.field == "heading"]
    assert (file.stats()["links"], len(changed) > 100) == (links, True)
    assert all(d.before.encode("latin-1").decode() == d.after for d in changed)


@pytest.mark.parametrize(
    ("turtle", "rule"),
    [
        (":a skos:broader :b, :c . :b skos:broader :c .", "redundant-broader"),
        (":a skos:broader :b; skos:broadMatch :c . :b skos:broadMatch :c .", "redundant-broader"),
        (":a skos:broader :b; skos:related :c . :b skos:broader :c .", "related-in-hierarchy"),
        (":a skos:broadMatch :b . :b skos:broader :a .", "cycle"),
        (":a skos:exactMatch :a .", "self-link"),
    ],
)
def test_t4_the_hierarchy_goes_on_outside_the_file(file, write, turtle, rule):
    file.import_files(write("v.ttl", PREFIXES + turtle))
    assert [finding.repair for finding in file.check() if finding.rule == rule] == [None]
