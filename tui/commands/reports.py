"""print, sparql."""

import sys
from typing import Any

import click

from thesaurus.text.messages import _, later
from tui.commands.options import (
    branch_option,
    collection_option,
    json_option,
    option,
    output_option,
    shown_language_option,
    symbols_option,
    vocabulary_option,
)
from tui.commands.support import command, database, progress_bar, say, warn


@command("print", later("Print the thesaurus as text, or as HTML if FILE ends in .html."))
@click.argument("form", type=click.Choice(["alphabetical", "hierarchical", "permuted", "eto"]))
@output_option
@vocabulary_option
@branch_option
@collection_option
@shown_language_option
@symbols_option
def print_list(form: str, output: str | None, **options: Any) -> None:
    with database() as file, progress_bar() as progress:
        target = output if output and output != "-" else sys.stdout.buffer
        count = file.print_list(form, target, progress=progress, **options)
    if target is output:
        warn(_("Records in {file}: {count}", file=output, count=count))


@command("sparql", later("Run a read-only SPARQL query over the SKOS view."))
@click.argument("query")
@vocabulary_option
@option("--seconds N", later("Stop the query after this time."), type=click.IntRange(1))
@option("--megabytes N", later("Stop the query at this much memory."), type=click.IntRange(1))
@json_option
def sparql(query: str, as_json: bool, **options: Any) -> int:
    given = {name: value for name, value in options.items() if value is not None}
    with database() as file:
        result = file.sparql(sys.stdin.read() if query == "-" else query, **given)
    if result.graph is not None:
        say(result.graph.serialize(format="json-ld" if as_json else "turtle"))
    elif as_json:
        say((result.serialize(format="json") or b"").decode())
    elif result.type == "ASK":
        say("true" if result.askAnswer else "false")
    else:
        names = result.vars or []
        say("\t".join(names))
        for row in result.bindings:
            say("\t".join(" ".join(str(row.get(name, "")).split()) for name in names))
    return 0 if result else 1
