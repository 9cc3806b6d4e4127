"""copy."""

import sys

import click

from thesaurus.text.errors import NotFoundError
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.editing import report
from tui.commands.options import (
    dry_run_option,
    json_option,
)
from tui.commands.support import command, database, say, say_json, warn


@command("copy", later("Find a record on another library's SRU server and take it over."))
@click.argument("text")
@click.option(
    "--from", "url", required=True, metavar="SRU_URL", help=later("The server's address.")
)
@click.option("--index", metavar="NAME", help=later("A CQL index, such as bath.personalName."))
@click.option(
    "--schema", default="marcxml", metavar="NAME", help=later("What the server calls MARCXML.")
)
@click.option(
    "--take", type=click.IntRange(1), metavar="N", help=later("Take over the hit with this number.")
)
@click.option(
    "--limit",
    type=click.IntRange(1, 1000),
    default=40,
    metavar="N",
    help=later("At most this many hits (40)."),
)
@click.option(
    "--timeout",
    type=click.FloatRange(0.1),
    default=15,
    metavar="S",
    help=later("Seconds to wait for each answer (15)."),
)
@click.option("--vocabulary", metavar="V", help=later("Needed if the file has several."))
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
