import doctest
import re
import shlex
import shutil
from importlib import import_module

import click
import pytest

import authority
from tests.helpers import EXAMPLES, OSZK, ROOT
from tests.promises import BIBLIOGRAPHIC
from tui.actions import ACTIONS, key_name
from tui.commands import COMMANDS, rendszo

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
METHODS = [name for name in dir(authority.AuthorityFile) if not name.startswith("_")]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_is_documented(name):
    row = next(
        (line for line in page("commands.md").splitlines() if line.startswith(f"| `{name}")), ""
    )
    assert row
    options = [
        p.opts
        for p in rendszo.get_command(click.Context(rendszo), name).params
        if isinstance(p, click.Option)
    ]
    assert [names for names in options if not any(n in page("commands.md") for n in names)] == []


def test_every_rule_key_and_method_is_documented(other):
    assert [rule for rule in other.rules() if f"`{rule}`" not in page("maintenance.md")] == []
    assert [a.key for a in ACTIONS.values() if key_name(a.key) not in page("workbench.md")] == []
    assert [name for name in METHODS if f"`{name}" not in page("python.md")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere_and_examples_run(path, cli, tmp_path, monkeypatch):
    text = path.read_text("utf-8")
    assert all(
        (path.parent / target).exists() for target in re.findall(r"\]\((?!http)([^)#]+)", text)
    )
    monkeypatch.chdir(tmp_path)
    shutil.copytree(EXAMPLES, tmp_path / "tests" / "examples")
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL):
        for line in re.findall(r"^\$ rendszo (.*)", block, re.MULTILINE):
            assert cli(*shlex.split(line, comments=True)).status == 0, line
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, {})


@pytest.mark.parametrize(
    "name",
    [
        "thesaurus.text.folding",
        "thesaurus.identifiers",
        "thesaurus.dates",
        "thesaurus.facts",
        "thesaurus.coordinates",
        "thesaurus.rules.evidence",
        "thesaurus.filing",
        "thesaurus.successors",
        "authority.formats.marc.headings.punctuation",
        "authority.names.alignment",
        "authority.names.rda",
        "authority.names.msz",
        "authority.names.msz_punctuation",
    ],
)
def test_docstring_examples(name):
    result = doctest.testmod(import_module(name))
    assert (result.failed, result.attempted > 0) == (0, True)


@pytest.mark.parametrize("name", METHODS)
def test_every_public_method_has_a_right_example(name, other, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(EXAMPLES, tmp_path / "tests" / "examples")
    (tmp_path / "bib.mrk").write_text(BIBLIOGRAPHIC, "utf-8")
    other.import_files(OSZK)
    example = doctest.DocTestParser().get_doctest(
        getattr(authority.AuthorityFile, name).__doc__ or "",
        {"file": other, "authority": authority},
        name,
        None,
        0,
    )
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert (result.failed, example.examples != []) == (0, True)
