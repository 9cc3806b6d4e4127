"""collection, align."""

from typing import TYPE_CHECKING, Any

import click

from thesaurus.collections import COLLECTION_TYPES
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.headings import report
from tui.commands.options import dry_run_option, flag, json_option, option, vocabulary_option
from tui.commands.support import command, database, say, say_json, warn

if TYPE_CHECKING:
    from authority import AuthorityFile
    from thesaurus import Brief, Collection


@command("collection", later("List the collections, or show, make or change one."))
@click.argument("name", required=False)
@option("--add REF...", later("Add a record, or another collection."))
@option("--remove REF...", later("Take one out."))
@flag("--ordered", later("A new collection keeps the order in which its members are added."))
@option("--rename NAME", later("Give it another name."))
@flag("--delete", later("Delete the collection. Its members stay in the file."))
@vocabulary_option
@dry_run_option
@json_option
def collection(name: str | None, vocabulary: str | None, as_json: bool, **change: Any) -> None:
    is_change = any(change[option] for option in ("add", "remove", "rename", "delete"))
    if is_change and not name:
        raise click.UsageError(_("A collection needs a name."))
    with database() as file:
        if name and is_change:
            report(file.collect(name, vocabulary=vocabulary, **change), change["dry_run"], as_json)
        elif name:
            _show(file, name, vocabulary, as_json)
        elif as_json:
            say_json([one._asdict() for one in file.collections(vocabulary=vocabulary)])
        else:
            lines = map(_title, file.collections(vocabulary=vocabulary))
            say("\n".join(lines) or _("There is no collection yet."))


def _title(one: "Collection") -> str:
    count = len(one.members) + len(one.parts)
    return f"{one.name}  [{_(COLLECTION_TYPES[one.type])}, {one.vocabulary}, {count}]"


def _brief_json(brief: "Brief") -> dict[str, str | None]:
    return {"id": brief.id, "uri": brief.uri, "heading": brief.heading}


def _show(file: "AuthorityFile", name: str, vocabulary: str | None, as_json: bool) -> None:
    one, members = file.members(name, vocabulary=vocabulary)
    if as_json:
        say_json(one._asdict() | {"members": list(map(_brief_json, members))})
        return
    parts = {x.uri: _title(x) for x in file.collections(vocabulary=one.vocabulary)}
    lines = [*(f"{b.heading}  [{b.id}]" for b in members), *(parts[uri] for uri in one.parts)]
    say("\n  ".join([_title(one), *lines]))


@command("align", later("Propose equivalents between two vocabularies of the file."))
@click.argument("vocabulary")
@option("--to target VOCABULARY", later("The vocabulary to map to."), required=True)
@option("-o --output FILE", later("Write the proposals as .xlsx or .csv, to decide on them there."))
@option("--decisions FILE", later("Accept and refuse what such a sheet says, as one change."))
@dry_run_option
@json_option
def align(
    vocabulary: str,
    target: str,
    output: str | None,
    decisions: str | None,
    dry_run: bool,
    as_json: bool,
) -> None:
    with database() as file:
        if decisions:
            report(file.decide(sheet=decisions, dry_run=dry_run), dry_run, as_json)
            return
        proposals = file.align(vocabulary, target)
        if output:
            file.write_proposals(proposals, output)
    if as_json:
        say_json(
            [
                one._asdict()
                | {"source": _brief_json(one.source), "target": _brief_json(one.target)}
                for one in proposals
            ]
        )
    elif not output and proposals:
        say("\n".join(map(wording.proposal_line, proposals)))
    warn(_("Proposals: {count}.", count=len(proposals)))
