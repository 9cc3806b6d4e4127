import os
import subprocess
import sys

import pytest

from tests.helpers import OSZK, mrk
from thesaurus import KINDS, Relations


def test_the_main_job(cli, tmp_path):
    report = cli("import", OSZK, "--json").json
    assert {key: report[key] for key in ("vocabulary", "format", "dialect", "added", "warnings")} == {
        "vocabulary": "oszk", "format": "mrk", "dialect": "oszk", "added": 33, "warnings": [],
    }  # fmt: skip
    assert cli("add", "pumi", "--kind", "topic", "--variant", "pumik", "--json").json[
        "variants"
    ] == ["pumik"]
    assert cli("link", "pumi", "BTG", "kutya").status == 0
    assert cli("rename", "pumi", "magyar pumi").status == 0
    assert {
        "relation": "NTG",
        "heading": "magyar pumi",
        "id": cli("lookup", "pumik", "--json").json[0]["id"],
    } in cli("show", "kutya", "--json").json["links"]
    assert cli("unlink", "kutya", "A", "magyar pumi").status == 0
    assert "eb → kutya" in cli("lookup", "eb").out
    assert cli("stats", "--json").json["records"] == 34
    result = cli("export", "-o", tmp_path / "out.ttl")
    assert (result.status, result.out, "base URI" in result.err) == (0, "", True)
    assert "=150  \\\\$akutya" in cli("show", "kutya", "--format", "mrk").out


def test_exit_statuses(cli, write):
    damaged = write("a.mrk", mrk("150 $aa", "670 $ano heading", "150 $ab"))
    result = cli("import", damaged)
    assert (result.status, "a.mrk, record 2, line 4" in result.err) == (1, True)
    assert cli("lookup", "zzz", "--json")[:2] == (1, "[]\n")
    for arguments in (
        ["link", "a", "RT", "a"],
        ["show", "zzz"],
        ["nonsense"],
        ["export"],
        ["add", "x"],
    ):
        result = cli(*arguments)
        assert (result.status, result.out, bool(result.err)) == (2, "", True)


@pytest.mark.parametrize("content", [b"", b"\x00\x01\x02" * 99, b"<html><body>", b"@prefix a"])
def test_an_unreadable_file_makes_no_authority_file(cli, write, tmp_path, content):
    result = cli("--db", tmp_path / "new", "import", write("bad.dat", content))
    assert (result.status, "bad.dat" in result.err) == (2, True)
    assert not (tmp_path / "new").exists()


def test_reading_does_not_create_a_file(cli, tmp_path):
    result = cli("--db", tmp_path / "absent", "lookup", "a")
    assert (result.status, "absent" in result.err, os.listdir(tmp_path)) == (2, True, [])


def test_an_ambiguous_ref_lists_the_candidates(cli):
    ids = [cli("add", "Eger", "--kind", kind, "--json").json["id"] for kind in ("place", "title")]
    result = cli("show", "Eger")
    assert result.status == 2
    assert all(id in result.err for id in ids)


def test_the_sample_has_every_kind_and_relation(cli):
    path = cli("demo").out.split(" is in ")[1].split(". Give")[0]
    counts = cli("--db", path, "stats", "--json").json
    assert (counts["records"] >= 250, counts["unresolved"]) == (True, 0)
    assert set(counts["kinds"]) == set(KINDS)
    assert set(counts["relations"]) == {r.code for r in Relations() if r.forward}


def test_a_lookup_loads_nothing_heavy(oszk, location):
    script = (
        "import sys; from tui.commands import run; run(['--db', sys.argv[1], 'lookup', 'eb']);"
        "print({'textual', 'rdflib', 'lxml', 'alembic', 'pymarc'} & set(sys.modules))"
    )
    output = subprocess.check_output(
        [sys.executable, "-Xutf8", "-c", script, location], encoding="utf-8"
    )
    assert output.splitlines()[0].startswith("eb → kutya")
    assert output.splitlines()[-1] == "set()"


def test_remove_with_a_tag_alone_removes_all_of_it(oszk, cli):
    assert oszk.record("kutya").notations
    assert cli("edit", "kutya", "--remove", "ETO").status == 0
    assert not oszk.record("kutya").notations


def test_w3_a_pattern_that_the_shell_left_is_expanded(cli, write, tmp_path):
    for name in ("a", "b"):
        write(f"{name}.mrk", mrk(f"001 {name}|150 $a{name}"))
    assert "2 added" in cli("import", str(tmp_path / "*.mrk")).out
