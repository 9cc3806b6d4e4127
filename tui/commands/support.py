"""What all commands share: the file, output, progress and translated help."""

import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, Self

import click

from thesaurus.text.folding import printable
from thesaurus.text.messages import _

if TYPE_CHECKING:
    from rich.progress import Progress

    from authority import AuthorityFile
    from authority.formats.source import Source


class Command(click.Command):
    """Help is written in English and put into the user's language when the command is used."""

    _english: list[tuple[Any, str]] | None = None

    def translated(self) -> Self:
        if self._english is None:
            holders: list[Any] = [self, *self.params]
            self._english = [(h, text) for h in holders if (text := getattr(h, "help", None))]
        for holder, text in self._english:
            holder.help = _(text)
        return self


def command(name: str, help: str) -> Callable[[Callable[..., Any]], Command]:
    return click.command(name, cls=Command, help=help)


def data_folder() -> str:
    from platformdirs import user_data_dir

    return user_data_dir("rendszo", appauthor=False)


def location() -> str:
    named: str | None = click.get_current_context().obj
    return named or os.path.join(data_folder(), "authority.rendszo")


def database(create: bool = False) -> "AuthorityFile":
    import authority

    with progress_bar(announced=True) as progress:
        file = authority.connect(location(), create=create, progress=progress)
    if kept := file.kept_before_upgrade:
        warn(_("The file has been upgraded. It is kept as it was in {file}.", file=kept))
    return file


def open_source(name: str, encoding: str | None = None) -> "Source":
    """A named file, or standard input for -."""
    from authority.formats.source import Source

    return Source(name, encoding, sys.stdin.buffer.read() if name == "-" else None)


def say(text: str) -> None:
    click.echo(printable(text))


def warn(text: str) -> None:
    click.echo(printable(without_passwords(text)), err=True)


def without_passwords(text: str) -> str:
    """A database's address that was typed in the wrong place is quoted in the complaint."""
    text = re.sub(r"(\bpostgres[\w+]*:/+[^\s:/@]*:)\S+@", r"\1***@", text)
    return re.sub(r"([?&]password=)[^\s&]+", r"\1***", text)


def say_json(value: Any, one_line: bool = False) -> None:
    click.echo(json.dumps(value, ensure_ascii=False, indent=None if one_line else 2))


@contextmanager
def progress_bar(announced: bool = False) -> Iterator[Callable[[str, int, int], None]]:
    """Work that the user did not ask for is `announced` in a pipe too, a line for each stage."""
    with ExitStack() as stack:
        tasks: dict[str, Any] = {}
        # Only work that reports its progress pays for loading the bar.
        bar = cache(lambda: stack.enter_context(_bar()))

        def show(stage: str, done: int, total: int) -> None:
            if not sys.stderr.isatty():
                if announced and stage not in tasks:
                    warn(f"{stage}…")
                tasks[stage] = None
                return
            if stage not in tasks:
                for task in tasks.values():
                    bar().remove_task(task)
                tasks.clear()
                tasks[stage] = bar().add_task(stage, total=total or None)
            bar().update(tasks[stage], completed=done)

        yield show


def _bar() -> "Progress":
    from rich.console import Console
    from rich.progress import Progress

    return Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
