"""copy."""

import sys

import click

from thesaurus.errors import NotFoundError
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.headings import report
from tui.commands.options import dry_run_option, json_option, option
from tui.commands.support import command, database, say, say_json, warn


@command("copy", later("Find a record on another library's SRU server and take it over."))
@click.argument("text")
@option("--from url SRU_URL", later("The server's address."), required=True)
@option("--index NAME", later("A CQL index, such as bath.personalName."))
@option("--schema NAME", later("What the server calls MARCXML."), default="marcxml")
@option("--take N", later("Take over the hit with this number."), type=click.IntRange(1))
@option(
    "--limit N", later("At most this many hits (40)."), type=click.IntRange(1, 1000), default=40
)
@option(
    "--timeout S",
    later("Seconds to wait for each answer (15)."),
    type=click.FloatRange(0.1),
    default=15,
)
@option("--vocabulary V", later("Needed if the file has several."))
@dry_run_option
@json_option
def copy(
    text: str,
    url: str,
    index: str | None,
    schema: str,
    take: int | None,
    limit: int,
    timeout: float,
    vocabulary: str | None,
    dry_run: bool,
    as_json: bool,
) -> int:
    with database(create=True) as file:
        offers = file.search_server(
            url, text, index=index, schema=schema, limit=limit, timeout=timeout
        )
        if take is None and as_json:
            say_json(
                [
                    {
                        "number": n,
                        "heading": o.record.heading,
                        "kind": o.record.kind,
                        "source_id": o.record.number,
                    }
                    for n, o in enumerate(offers, 1)
                ]
            )
        elif take is None:
            for number, offer in enumerate(offers, 1):
                say(f"{number:>3}  {wording.offer_line(offer)}")
            if offers and sys.stdin.isatty():
                take = click.prompt(
                    _("Which one to take over? (0: none)"),
                    0,
                    type=click.IntRange(0, len(offers)),
                    err=True,
                )
            else:
                warn(
                    _("To take one over, add --take N.")
                    if offers
                    else _("Nothing is found for “{text}”.", text=text)
                )
        if take and take > len(offers):
            raise NotFoundError(_("There is no hit number {number}.", number=take))
        if take:
            report(
                file.take_over(offers[take - 1], vocabulary=vocabulary, dry_run=dry_run),
                dry_run,
                as_json,
            )
    return 0 if offers else 1
