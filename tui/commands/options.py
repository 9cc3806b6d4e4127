"""The options that several commands have."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from thesaurus.records import KINDS
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DIALECTS

Function = TypeVar("Function", bound=Callable[..., Any])


KIND = click.Choice(list(KINDS), case_sensitive=False)


def flag(name: str, help: str, parameter: str | None = None) -> Callable[[Function], Function]:
    return click.option(name, *filter(None, [parameter]), is_flag=True, help=help)


def pairs(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> list[tuple[str, str]]:
    """The callback of a repeatable NAME=VALUE option."""
    for text in given:
        if "=" not in text:
            raise click.BadParameter(_("“{text}” needs the form NAME=VALUE.", text=text))
    return [(name.strip(), value) for name, _sign, value in (text.partition("=") for text in given)]


format_option = click.option(
    "--format", metavar="F", help=later("The format, if it is not clear from the file.")
)
dialect_option = click.option(
    "--dialect", type=click.Choice(DIALECTS), help=later("The MARC dialect.")
)
encoding_option = click.option(
    "--encoding",
    metavar="E",
    help=later("Such as utf-8, marc-8, iso-8859-2, windows-1250 or cp852."),
)
branch_option = click.option(
    "--branch", metavar="REF", help=later("Only this record and what stands below it.")
)
output_option = click.option("-o", "--output", metavar="FILE", help=later("Write to this file."))
symbols_option = flag("--symbols", later("Show relations as L, H, F, A, T, P, R, E, X."))
kind_option = click.option(
    "--kind", type=KIND, metavar="K", help=later("Only this kind of heading.")
)
json_option = flag("--json", later("Print JSON."), "as_json")
dry_run_option = flag("--dry-run", later("Only show what would change."))
vocabulary_option = click.option("--vocabulary", metavar="V", help=later("Only this vocabulary."))
