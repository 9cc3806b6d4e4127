"""add, link, unlink, rename."""

import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from thesaurus.records import Part
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.lookup import record_json
from tui.commands.options import KIND, dry_run_option, flag, json_option, option
from tui.commands.support import command, database, say, say_json, warn

if TYPE_CHECKING:
    from authority import Change


def change_json(change: "Change") -> dict[str, Any]:
    return asdict(change) | {"differences": [d._asdict() for d in change.differences]}


def report(change: "Change", dry_run: bool, as_json: bool) -> None:
    if as_json:
        say_json(change_json(change))
    elif change.number:
        say("\n".join(wording.brief_difference(change, sys.maxsize if dry_run else 200)))
    for remark in change.remarks:
        warn(remark)
    if not change.number:
        warn(_("It was so already: nothing changed."))
    elif dry_run:
        warn(_("This was a dry run: nothing was changed."))


@command("link", later("Link records: link kutya BTG háziállat. The inverse appears by itself."))
@click.argument("ref")
@click.argument("relation")
@click.argument("targets", nargs=-1, required=True, metavar="REF...")
@option("--phrase TEXT", later("The words of a role link."), default="")
@dry_run_option
@json_option
def link(
    ref: str, relation: str, targets: tuple[str, ...], phrase: str, dry_run: bool, as_json: bool
) -> None:
    with database() as file:
        report(file.link(ref, relation, *targets, phrase=phrase, dry_run=dry_run), dry_run, as_json)


@command("unlink", later("Remove a link, at both its ends."))
@click.argument("ref")
@click.argument("relation")
@click.argument("target", metavar="REF")
@dry_run_option
@json_option
def unlink(ref: str, relation: str, target: str, dry_run: bool, as_json: bool) -> None:
    with database() as file:
        report(file.unlink(ref, relation, target, dry_run=dry_run), dry_run, as_json)


part_option = option(
    "--part parts TYPE=TEXT...",
    later("The heading part by part, in place of HEADING: name=Pólya, forename=Tibor."),
)


def _heading(text: str | None, parts: list[tuple[str, str]]) -> str | list[Part]:
    if (text is None) == (not parts):
        raise click.UsageError(_("Give either the heading or its parts."))
    return text if text is not None else [Part(*part) for part in parts]


@command("add", later("Add a heading."))
@click.argument("heading", required=False)
@option("--kind", later("The kind of heading, unless it is a MARC field."), type=KIND)
@option("--vocabulary V", later("Needed if the file has several."))
@option("--variant variants TEXT...", later("A variant. May be repeated."))
@part_option
@flag("--suggested-variants", later("Also add the variants that such a name usually has."), "usual")
@flag("--candidate", later("As a candidate, to be approved later."))
@json_option
def add(
    heading: str | None,
    kind: str | None,
    parts: list[tuple[str, str]],
    variants: tuple[str, ...],
    usual: bool,
    as_json: bool,
    **options: Any,
) -> None:
    from authority import suggested_variants
    from authority.formats.marc.headings.typed_fields import is_typed_field

    given = _heading(heading, parts)
    if kind is None and not (heading and is_typed_field(heading)):
        raise click.MissingParameter(param_hint="'--kind'", param_type="option")
    with database(create=True) as file:
        doubts = file.coding(given, kind, vocabulary=options["vocabulary"]).doubts
        if usual:
            trial = file.add(given, kind, variants=variants, dry_run=True, **options)
            variants += tuple(suggested_variants(trial))
        record = file.add(given, kind, variants=variants, **options)
        offered = suggested_variants(record)
        for doubt in doubts:
            warn(doubt)
        if as_json:
            say_json(record_json(record) | {"suggested_variants": offered, "remarks": doubts})
            return
        say(file.entry(record.id).rstrip("\n"))
    if offered:
        warn(_("Variants that you may want: {variants}", variants="; ".join(offered)))


@command("rename", later("Change a heading wherever it is quoted."))
@click.argument("ref")
@click.argument("heading", required=False)
@part_option
@flag("--drop-old", later("Do not keep the old form as a variant."))
@dry_run_option
@json_option
def rename(
    ref: str,
    heading: str | None,
    parts: list[tuple[str, str]],
    drop_old: bool,
    dry_run: bool,
    as_json: bool,
) -> None:
    with database() as file:
        change = file.rename(ref, _heading(heading, parts), drop_old=drop_old, dry_run=dry_run)
    report(change, dry_run, as_json)
