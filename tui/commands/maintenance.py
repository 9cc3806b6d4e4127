"""merge, split, demote, swap, retire, approve, delete."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from thesaurus.text.messages import later
from tui.commands.headings import report
from tui.commands.options import dry_run_option, flag, json_option, option
from tui.commands.support import command, database

if TYPE_CHECKING:
    from authority import AuthorityFile, Change


def operation(function: "Callable[..., Change]") -> Callable[..., None]:
    """Opens the file for an operation on one REF, and prints what it touched."""

    @click.argument("ref")
    @dry_run_option
    @json_option
    @wraps(function)
    def run(as_json: bool, **given: Any) -> None:
        with database() as file:
            report(function(file, **given), given["dry_run"], as_json)

    return run


@command("merge", later("Merge a record into another. Its heading becomes a variant there."))
@operation
@option("--into REF", later("The record that stays."), required=True)
def merge(file: "AuthorityFile", ref: str, into: str, dry_run: bool) -> "Change":
    return file.merge(ref, into, dry_run=dry_run)


@command("split", later("Split a heading into several. It becomes a use-or reference to them."))
@operation
@click.argument("headings", nargs=-1, metavar="HEADING...")
@option("--into HEADING...", later("A new heading. May be repeated."))
@option(
    "--give LINKED=HEADING...",
    later("Give a linked heading or a variant to one new heading, not to all."),
)
def split(
    file: "AuthorityFile",
    ref: str,
    headings: tuple[str, ...],
    into: tuple[str, ...],
    give: list[tuple[str, str]],
    dry_run: bool,
) -> "Change":
    return file.split(ref, headings + into, shares=dict(give), dry_run=dry_run)


@command("demote", later("Make a descriptor a non-descriptor. It keeps its record."))
@operation
@option("--use REF...", later("The descriptor to use instead. May be repeated."), required=True)
@flag("--either", later("Of several, one is to be used, not all together."))
def demote(
    file: "AuthorityFile", ref: str, use: tuple[str, ...], either: bool, dry_run: bool
) -> "Change":
    return file.demote(ref, *use, either=either, dry_run=dry_run)


@command("swap", later("Make a variant the heading, and the heading a variant."))
@operation
@click.argument("variant")
def swap(file: "AuthorityFile", ref: str, variant: str, dry_run: bool) -> "Change":
    return file.swap(ref, variant, dry_run=dry_run)


@command("retire", later("Take a record out of use. Its id keeps resolving."))
@operation
@option("--use REF...", later("A successor. May be repeated."))
def retire(file: "AuthorityFile", ref: str, use: tuple[str, ...], dry_run: bool) -> "Change":
    return file.retire(ref, *use, dry_run=dry_run)


@command("approve", later("Make a candidate an authorised heading."))
@operation
def approve(file: "AuthorityFile", ref: str, dry_run: bool) -> "Change":
    return file.approve(ref, dry_run=dry_run)


@command("delete", later("Delete a record that nothing refers to."))
@operation
def delete(file: "AuthorityFile", ref: str, dry_run: bool) -> "Change":
    return file.delete(ref, dry_run=dry_run)
