"""pick."""

import os
import sys
from functools import partial

import click

from thesaurus.errors import RendszoError
from thesaurus.text.folding import printable
from thesaurus.text.messages import _, later
from tui.commands.lookup import hit_line
from tui.commands.options import flag, kind_option, option, vocabulary_option
from tui.commands.support import command, database, say, warn


@command("pick", later("Choose a heading and print it, as in $(rendszo pick kutya)."))
@click.argument("words", nargs=-1, metavar="[TEXT]")
@flag("--field", later("Print a ready bibliographic field."))
@option(
    "--as role", later("The field's role: 6XX, 1XX or 7XX."), choices=["subject", "main", "added"]
)
@kind_option
@vocabulary_option
def pick(
    words: tuple[str, ...], field: bool, role: str | None, kind: str | None, vocabulary: str | None
) -> int:
    from authority.lookup.hits import together

    text = " ".join(words)
    with database() as file:
        if sys.stdin.isatty():
            from tui.chooser import Chooser

            chosen = Chooser(file, text, kind, vocabulary).choose()
        else:
            look_up = partial(file.lookup, kind=kind, vocabulary=vocabulary)
            hits = look_up(text)
            groups = together([hit for hit in hits if hit.match == "exact"], look_up)
            chosen = groups[0] if len(groups) == 1 else None
            if chosen is None:
                warn(
                    "\n".join(
                        [
                            _("There is no single exact match, and no terminal to choose in."),
                            *map(hit_line, hits),
                        ]
                    )
                )
        for hit in chosen or ():
            # Asking for the field also refuses a heading that may not be used at all.
            ready = file.field(hit.id or hit.heading, role=role) if hit.id or field or role else ""
            _hand_over(ready if field or role else hit.heading)
    return 0 if chosen else 1


def _hand_over(choice: str) -> None:
    """PowerShell and cmd read what they capture in the console's code page."""
    is_captured = os.name == "nt" and sys.stdin.isatty() and not sys.stdout.isatty()
    if not is_captured:
        say(choice)
        return
    try:
        click.echo(
            f"{printable(choice)}{os.linesep}".encode(os.device_encoding(2) or "utf-8"), nl=False
        )
    except UnicodeEncodeError:
        raise RendszoError(
            _(
                "The console's code page cannot hold “{text}”. "
                "Switch it to UTF-8, in PowerShell with {command}",
                text=choice,
                command="[Console]::OutputEncoding = [Text.UTF8Encoding]::new()",
            )
        ) from None
