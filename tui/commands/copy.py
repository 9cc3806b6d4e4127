"""copy, server."""

import sys
from typing import TYPE_CHECKING, Any

import click

from thesaurus.errors import NotFoundError
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.headings import report
from tui.commands.options import dry_run_option, encoding_option, flag, json_option, option
from tui.commands.support import command, database, say, say_json, warn

if TYPE_CHECKING:
    from authority import Offer


@command("copy", later("Find a record on another library's server and take it over."))
@click.argument("text")
@option(
    "--from url SERVER",
    later("An SRU address, z3950://HOST:PORT/DATABASE, or a saved name."),
    required=True,
)
@option("--index NAME", later("An index, such as bath.personalName; in Z39.50 also a number."))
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
@option("--start N", later("List from the hit with this number."), type=click.IntRange(1, 10**9))
@encoding_option
@option("--vocabulary V", later("Needed if the file has several."))
@dry_run_option
@json_option
def copy(
    text: str,
    url: str,
    take: int | None,
    start: int | None,
    vocabulary: str | None,
    dry_run: bool,
    as_json: bool,
    **asking: Any,
) -> int:
    with database(create=True) as file:
        is_far = take and take > asking["limit"]
        offers = file.search_server(url, text, start=(take if is_far else start) or 1, **asking)
        numbered = dict(zip(offers.places, offers, strict=True))
        for line in wording.offers_remarks(offers) if take is None else ():
            warn(line)
        if take is None and as_json:
            say_json([_json(number, offer) for number, offer in numbered.items()])
        elif take is None:
            take = _choice(numbered, text)
        if take and take not in numbered:
            raise NotFoundError(_("There is no hit number {number}.", number=take))
        if take:
            change = file.take_over(numbered[take], vocabulary=vocabulary, dry_run=dry_run)
            report(change, dry_run, as_json)
    return 0 if offers else 1


def _json(number: int, offer: "Offer") -> dict[str, object]:
    record = offer.record
    return {
        "number": number,
        "heading": record.heading,
        "kind": record.kind,
        "source_id": record.number,
    }


def _choice(numbered: "dict[int, Offer]", text: str) -> int:
    for number, offer in numbered.items():
        say(f"{number:>3}  {wording.offer_line(offer)}")
    if not numbered:
        warn(_("Nothing is found for “{text}”.", text=text))
    elif sys.stdin.isatty():
        question = _("Which one to take over? (0: none)")
        return int(click.prompt(question, 0, type=click.IntRange(0, max(numbered)), err=True))
    else:
        warn(_("To take one over, add --take N."))
    return 0


@command("server", later("List the servers to copy from, or save one under a NAME."))
@click.argument("name", required=False)
@click.argument("address", required=False)
@flag("--remove", later("Forget the server."))
@json_option
def server(name: str | None, address: str | None, remove: bool, as_json: bool) -> None:
    with database(create=bool(address)) as file:
        if name and (address or remove):
            file.save_server(name, None if remove else address)
        saved = file.servers()
    if as_json:
        say_json([{"name": short, "address": url} for short, url in saved.items()])
    else:
        say(
            "\n".join(f"{short}  {url}" for short, url in saved.items()) or _("No server is saved.")
        )
