"""pick, copy, serve."""

import sys
from functools import partial

import click

from thesaurus.text.errors import NotFoundError
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.editing import report
from tui.commands.reading import hit_line, kind_option
from tui.commands.support import (
    command,
    database,
    dry_run_option,
    flag,
    json_option,
    location,
    say,
    say_json,
    vocabulary_option,
    warn,
)


@command("pick", later("Choose a heading and print it, as in $(rendszo pick kutya)."))
@click.argument("words", nargs=-1, metavar="[TEXT]")
@flag("--field", later("Print a ready bibliographic field."))
@click.option(
    "--as",
    "role",
    type=click.Choice(["subject", "main", "added"]),
    help=later("The field's role: 6XX, 1XX or 7XX."),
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

            chosen = Chooser(file, text, kind, vocabulary).run(inline=True)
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
            say(file.field(hit.id or hit.heading, role=role) if field or role else hit.heading)
    return 0 if chosen else 1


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


@command("serve", later("Serve the file read-only: SRU, OpenRefine, OAI-PMH and web pages."))
@click.option(
    "--host", default="127.0.0.1", metavar="H", help=later("The address to listen on (127.0.0.1).")
)
@click.option(
    "--port",
    type=click.IntRange(1, 65535),
    default=8000,
    metavar="N",
    help=later("The port (8000)."),
)
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    default=1,
    metavar="N",
    help=later("How many processes answer (1)."),
)
@click.option(
    "--admin-email",
    default="unset@example.org",
    metavar="ADDRESS",
    help=later("The contact that OAI-PMH names."),
)
def serve(host: str, port: int, workers: int, admin_email: str) -> None:
    from authority.server.app import serve

    database().close()
    warn(_("Serving at http://{host}:{port}/ until Ctrl+C.", host=host, port=port))
    serve(location(), host, port, workers, admin_email)
