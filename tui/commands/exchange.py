"""import, export."""

import sys
from dataclasses import asdict
from typing import Any

from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.options import (
    branch_option,
    collection_option,
    dialect_option,
    dry_run_option,
    encoding_option,
    files_argument,
    flag,
    format_option,
    json_option,
    option,
    output_option,
    vocabulary_option,
)
from tui.commands.support import command, database, progress_bar, say, say_json, warn

_SHOWN_WARNINGS = 25


@command("import", later("Import MARC, SKOS, spreadsheets or typed lists as one vocabulary."))
@files_argument
@option("--vocabulary V", later("The vocabulary to make or to update."))
@format_option
@dialect_option
@encoding_option
@option("--language L", later("The language of the headings, such as hu."))
@option(
    "--column columns NAME=TAG...",
    later("What a spreadsheet's column holds: heading, BTG, UF, SN, ETO…, or - for nothing."),
)
@option("--sheet NAME", later("Read only this sheet of a workbook."))
@flag("--full-release", later("The files are the whole vocabulary: retire what they lack."))
@flag("--allow-older", later("Also take records that are older than those held."))
@dry_run_option
@json_option
def import_files(files: tuple[str, ...], as_json: bool, dry_run: bool, **options: Any) -> int:
    with database(create=True) as file, progress_bar() as progress:
        report = file.import_files(*files, dry_run=dry_run, progress=progress, **options)
    if as_json:
        lists = ("warnings", "conflicts", "differences")
        say_json(asdict(report) | {n: [x._asdict() for x in getattr(report, n)] for n in lists})
    else:
        for line in wording.warning_lines(report, _SHOWN_WARNINGS):
            warn(line)
        for line in wording.difference_lines(report.differences) if dry_run else ():
            say(line)
        for conflict in report.conflicts:
            say(wording.conflict_line(conflict))
        say(wording.import_summary(report))
        if dry_run:
            warn(_("This was a dry run: nothing was changed."))
    return 1 if report.rejected else 0


@command("export", later("Export as MARC, SKOS or another format."))
@output_option
@vocabulary_option
@format_option
@dialect_option
@encoding_option
@option("--base-uri U", later("The start of the URIs that are made here."))
@option("--since DATE", later("Only what changed from this date on (UTC), deletions too."))
@flag("--candidates", later("Include the candidates."))
@branch_option
@collection_option
@option("--stylesheet XSL", later("Your own XSLT, to run over an XML export."))
@flag("--complete", later("Add the inverse links, scheme and top concepts that the source lacked."))
@json_option
def export(output: str | None, as_json: bool, **options: Any) -> int:
    to_file = output not in (None, "-")
    with database() as file, progress_bar() as progress:
        target = output if output and to_file else sys.stdout.buffer
        report = file.export(target, progress=progress, **options)
    if as_json and to_file:
        say_json(asdict(report) | {"warnings": [x._asdict() for x in report.warnings]})
    else:
        for line in (*wording.warning_lines(report, 1000), *wording.export_summary(report)):
            warn(line)
    return 1 if report.rejected else 0
