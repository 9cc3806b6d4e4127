"""The options that several commands have."""

import os
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from thesaurus.records import KINDS
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DIALECTS

Function = TypeVar("Function", bound=Callable[..., Any])


KIND = click.Choice(list(KINDS), case_sensitive=False)


def option(
    usage: str, help: str, choices: Sequence[str] = (), **settings: Any
) -> Callable[[Function], Function]:
    """`usage` is its names and its value: "--part parts TYPE=TEXT..." repeats, and gives pairs."""
    names = usage.removesuffix("...").split()
    if names[-1].isupper():
        settings |= {
            "metavar": (metavar := names.pop()),
            "callback": _pairs if "=" in metavar else None,
        }
    settings |= {"type": click.Choice(choices)} if choices else {}
    return click.option(*names, help=help, multiple=usage.endswith("..."), **settings)


def flag(name: str, help: str, parameter: str | None = None) -> Callable[[Function], Function]:
    return click.option(name, *filter(None, [parameter]), is_flag=True, help=help)


def _pairs(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> list[tuple[str, str]]:
    """The callback of a repeatable NAME=VALUE option."""
    for text in given:
        if "=" not in text and option.name != "remove":
            raise click.BadParameter(_("“{text}” needs the form NAME=VALUE.", text=text))
    return [(name.strip(), value) for name, _sign, value in (text.partition("=") for text in given)]


format_option = option("--format F", later("The format, if it is not clear from the file."))
dialect_option = option("--dialect", later("The MARC dialect."), choices=DIALECTS)
encoding_option = option(
    "--encoding E", later("Such as utf-8, marc-8, iso-8859-2, windows-1250 or cp852.")
)
branch_option = option("--branch REF", later("Only this record and what stands below it."))
output_option = option("-o --output FILE", later("Write to this file."))
symbols_option = flag("--symbols", later("Show relations as L, H, F, A, T, P, R, E, X."))
kind_option = option("--kind K", later("Only this kind of heading."), type=KIND)
json_option = flag("--json", later("Print JSON."), "as_json")
dry_run_option = flag("--dry-run", later("Only show what would change."))
vocabulary_option = option("--vocabulary V", later("Only this vocabulary."))
collection_option = option("--collection NAME", later("Only the members of this collection."))
shown_language_option = option(
    "--language L", later("Show the headings in this language, such as en.")
)


def _expanded(_context: object, _parameter: object, names: tuple[str, ...]) -> tuple[str, ...]:
    """The shells of Windows leave `*.rdf` to the program."""
    import glob

    return tuple(
        path
        for name in names
        for path in ([] if os.path.exists(name) else sorted(glob.glob(name))) or [name]
    )


files_argument = click.argument(
    "files", nargs=-1, required=True, metavar="FILE...", callback=_expanded
)
