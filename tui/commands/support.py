"""What all commands share: the file, output, progress and translated help."""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self, TypeVar

import click

from thesaurus.records import KINDS
from thesaurus.text.folding import printable
from thesaurus.text.messages import _, later

if TYPE_CHECKING:
    from authority import AuthorityFile
    from thesaurus.text.sources import Source

Function = TypeVar("Function", bound=Callable[..., Any])


class Translated(click.Command):
    """Help is written in English and put into the user's language when the command is used."""

    _english: list[tuple[Any, str]] | None = None

    def translated(self) -> Self:
        if self._english is None:
            holders: list[Any] = [self, *self.params]
            self._english = [(h, text) for h in holders if (text := getattr(h, "help", None))]
        for holder, text in self._english:
            holder.help = _(text)
        return self


class Command(Translated):
    pass


def command(name: str, help: str) -> Callable[[Callable[..., Any]], Command]:
    return click.command(name, cls=Command, help=help)


def flag(name: str, help: str, parameter: str | None = None) -> Callable[[Function], Function]:
    return click.option(name, *filter(None, [parameter]), is_flag=True, help=help)


json_option = flag("--json", later("Print JSON."), "as_json")
dry_run_option = flag("--dry-run", later("Only show what would change."))
vocabulary_option = click.option("--vocabulary", metavar="V", help=later("Only this vocabulary."))
KIND = click.Choice(list(KINDS), case_sensitive=False)


def pairs(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> list[tuple[str, str]]:
    """The callback of a repeatable NAME=VALUE option."""
    for text in given:
        if "=" not in text:
            raise click.BadParameter(_("“{text}” needs the form NAME=VALUE.", text=text))
    return [(name.strip(), value) for name, _sign, value in (text.partition("=") for text in given)]


def data_folder() -> str:
    from platformdirs import user_data_dir

    return user_data_dir("rendszo", appauthor=False)


def location() -> str:
    named: str | None = click.get_current_context().obj
    return named or os.path.join(data_folder(), "authority.rendszo")


def database(create: bool = False) -> "AuthorityFile":
    import authority

    return authority.connect(location(), create=create)


def open_source(name: str, encoding: str | None = None) -> "Source":
    """A named file, or standard input for -."""
    from thesaurus.text.sources import Source

    return Source(name, encoding, sys.stdin.buffer.read() if name == "-" else None)


def say(text: str) -> None:
    click.echo(printable(text))


def warn(text: str) -> None:
    click.echo(printable(text), err=True)


def say_json(value: Any, one_line: bool = False) -> None:
    click.echo(json.dumps(value, ensure_ascii=False, indent=None if one_line else 2))


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        tasks: dict[str, Any] = {}

        def show(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                for task in tasks.values():
                    bar.remove_task(task)
                tasks.clear()
                tasks[stage] = bar.add_task(stage, total=total or None)
            bar.update(tasks[stage], completed=done)

        yield show
