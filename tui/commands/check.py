"""check, duplicates, conflicts."""

from collections import Counter

import click

from thesaurus.choices import choice
from thesaurus.errors import NotFoundError
from thesaurus.rules.findings import ERROR
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.headings import report
from tui.commands.options import dry_run_option, flag, json_option, option, vocabulary_option
from tui.commands.support import command, database, progress_bar, say, say_json, warn

_SHOWN_PER_RULE = 20


@command("check", later("Check the file's integrity. Exits with 1 if there are errors."))
@vocabulary_option
@flag("--fix", later("Make the repairs that have one right answer, as one change."))
@option(
    "--rule rules RULE...",
    later("Only this rule. redundant-broader is repaired only if it is named."),
)
@flag("--all", later("List every finding, not only the first of each rule."), "everything")
@dry_run_option
@json_option
def check(
    vocabulary: str | None,
    fix: bool,
    rules: tuple[str, ...],
    everything: bool,
    dry_run: bool,
    as_json: bool,
) -> int:
    with database() as file:
        for rule in rules:
            choice(rule, file.rules(), NotFoundError)
        with progress_bar() as progress:
            findings = file.check(vocabulary=vocabulary, progress=progress)
        if fix and (change := file.repair(findings, rules=rules, dry_run=dry_run)).number:
            (warn if as_json else say)("\n".join(wording.difference_lines(change.differences)))
            findings = findings if dry_run else file.check(vocabulary=vocabulary)
    findings = [finding for finding in findings if finding.rule in (rules or [finding.rule])]
    if as_json:
        say_json([f._asdict() | {"repair": f.repair is not None} for f in findings])
    else:
        seen: Counter[str] = Counter()
        for finding in findings:
            seen[finding.rule] += 1
            if everything or seen[finding.rule] <= _SHOWN_PER_RULE:
                say(f"{wording.finding_line(finding)}  [{', '.join(finding.records[:4])}]")
        for rule, count in seen.items():
            if count > _SHOWN_PER_RULE and not everything:
                say(_("{rule}: {count} in all; --all lists them.", rule=rule, count=count))
        say(wording.findings_summary(findings))
    return int(any(finding.severity == ERROR for finding in findings))


@command("duplicates", later("List probable duplicates, with the reason."))
@vocabulary_option
@json_option
def duplicates(vocabulary: str | None, as_json: bool) -> None:
    with database() as file:
        found = file.duplicates(vocabulary=vocabulary)
    if as_json:
        say_json(
            [
                {
                    "reason": pair.reason,
                    "message": pair.message,
                    "records": [pair.one.id, pair.other.id],
                    "headings": [pair.one.heading, pair.other.heading],
                }
                for pair in found
            ]
        )
        return
    for pair in found:
        say(f"{wording.duplicate_line(pair)}  [{pair.one.id}, {pair.other.id}]")
    say(_("Probable duplicates: {count}.", count=len(found)))


@command("conflicts", later("List where a publisher's update met a local edit, or settle one."))
@click.argument("number", type=int, required=False)
@option("--keep", later("Which side stands."), choices=["ours", "theirs"])
@json_option
def conflicts(number: int | None, keep: str | None, as_json: bool) -> None:
    if (number is None) != (keep is None):
        raise click.UsageError(_("To settle a conflict, give its number and --keep."))
    with database() as file:
        if number is not None:
            report(file.settle(number, take_theirs=keep == "theirs"), False, as_json)
        elif as_json:
            say_json([conflict._asdict() for conflict in file.conflicts()])
        else:
            found = file.conflicts()
            for conflict in found:
                say(wording.conflict_line(conflict))
            say(_("Conflicts to settle: {count}.", count=len(found)))
