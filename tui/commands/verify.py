"""verify."""

import json
from typing import TYPE_CHECKING, Any

import click

from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.options import (
    dialect_option,
    encoding_option,
    files_argument,
    flag,
    json_option,
    option,
    vocabulary_option,
)
from tui.commands.support import command, database, progress_bar, say, warn

if TYPE_CHECKING:
    from authority.catalogue.verification import Checked


@command("verify", later("Check the headings of bibliographic records against the file."))
@files_argument
@option("-o --output CORRECTED", later("Write a corrected copy of the MARC records."))
@option("--report listing FILE", later("Write the list by frequency as .csv, .xlsx or .json."))
@flag("--link", later("Also add $0 to the headings that are right already."))
@flag("--add-candidates", later("Add the unknown headings as candidates."))
@vocabulary_option
@dialect_option
@encoding_option
@json_option
def verify(
    files: tuple[str, ...], listing: str | None, add_candidates: bool, as_json: bool, **options: Any
) -> int:
    from authority import Report
    from authority.catalogue.tally import Tally
    from authority.catalogue.verdicts import CORRECTABLE

    damage, tally = Report(), Tally()
    with database() as file:
        with progress_bar() as progress:
            for checked in file.verify(*files, report=damage, progress=progress, **options):
                if as_json:
                    click.echo(("," if tally.statuses else "[") + "\n" + _json(checked), nl=False)
                tally.add(checked)
        if as_json:
            click.echo("\n]" if tally.statuses else "[]")
        if listing:
            file.write_tally(tally, listing, inputs=files)
        for line in wording.warning_lines(damage, 25):
            warn(line)
        for row in () if as_json or listing else tally.rows():
            if row.status != "authorised":
                arrow = " → " + "; ".join(row.candidates) if row.candidates else ""
                say(f"{row.frequency:>6}  {row.verdict:<14} {row.field}  {row.heading}{arrow}")
                if row.status not in (*CORRECTABLE, "unknown"):
                    say(f"{'':8}{row.reason}")
        if changes := tally.changes():
            lines = (f"{count:>6}  {text}" for count, text in changes)
            (warn if as_json else say)("\n".join([_("Changed:"), *lines]))
        (warn if as_json else say)(tally.summary())
        if add_candidates:
            change = file.add_candidates(tally.unknown, vocabulary=options["vocabulary"])
            warn(
                _(
                    "Added as candidates: {count} of {all}.",
                    count=len(change.records),
                    all=len(tally.unknown),
                )
            )
    return int(bool(damage.rejected or set(tally.statuses) - {"authorised"}))


def _json(checked: "Checked") -> str:
    shown = {
        name: getattr(checked, name)
        for name in (
            "record",
            "field",
            "heading",
            "status",
            "corrected",
            "reason",
            "before",
            "after",
        )
    }
    candidates = [{"id": brief.id, "heading": brief.name} for brief in checked.candidates]
    return json.dumps(shown | {"candidates": candidates}, ensure_ascii=False)
