"""lookup, show, stats."""

import shutil
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any

import click

from thesaurus.facts import uses_of
from thesaurus.identifiers import identifiers_of
from thesaurus.records import EQUIVALENT, HIDDEN, KINDS, STATUSES, Fact, Record
from thesaurus.text.messages import _, later
from tui import wording
from tui.commands.options import (
    collection_option,
    dialect_option,
    encoding_option,
    flag,
    json_option,
    kind_option,
    option,
    shown_language_option,
    symbols_option,
    vocabulary_option,
)
from tui.commands.support import command, database, open_source, say, say_json, warn

if TYPE_CHECKING:
    from authority import Hit
    from thesaurus import Brief


@command("lookup", later("Find the headings to use, best first."))
@click.argument("words", nargs=-1, metavar="TEXT")
@kind_option
@vocabulary_option
@collection_option
@shown_language_option
@option("--limit N", later("At most this many (20)."), type=click.IntRange(1, 100_000), default=20)
@option("--batch FILE", later("A query on each line of a file, or - for standard input."))
@encoding_option
@json_option
def lookup(
    words: tuple[str, ...], batch: str | None, encoding: str | None, as_json: bool, **options: Any
) -> int:
    if bool(words) == bool(batch):
        raise click.UsageError(_("Give either a text to look up or --batch."))
    all_found = True
    with database() as file, open_source(batch, encoding) if batch else nullcontext() as source:
        for text in source.lines() if source else [" ".join(words)]:
            hits = file.lookup(text, **options)
            all_found = all_found and bool(hits or (batch and not text.strip()))
            if as_json:
                say_json([hit._asdict() | {"hint": hit.hint} for hit in hits], one_line=bool(batch))
            elif batch:
                say("\n  ".join([text, *map(hit_line, hits or ())]) + "\n  –" * (not hits))
            elif hits:
                say("\n".join(map(hit_line, hits)))
            else:
                warn(_("Nothing is found for “{text}”.", text=text))
    return 0 if all_found else 1


def hit_line(hit: "Hit") -> str:
    facts = [*wording.remarks(hit), _(KINDS[hit.kind]), hit.vocabulary, hit.id]
    text = "  ".join(filter(None, (wording.lead(hit) + hit.heading, wording.aside(hit))))
    line = f"{text}  [{', '.join(filter(None, facts))}]"
    return " ".join(line.splitlines()) + (f"\n    {hit.note}" if hit.note else "")


def record_json(record: Record) -> dict[str, Any]:
    import authority

    return {
        "id": record.id,
        "uri": record.uri,
        "heading": record.heading,
        "kind": record.kind,
        "status": record.status,
        "vocabulary": record.vocabulary,
        "variants": record.variants,
        "links": [
            {"relation": x.relation, "heading": x.heading, "id": x.id}
            | ({"phrase": x.phrase} if x.phrase else {})
            for x in record.links
        ],
        "notes": [{"type": note.type, "text": note.text} for note in record.notes],
        "facts": [_fact_json(fact, record) for fact in record.facts],
        "identifiers": [number._asdict() for number in identifiers_of(record)],
        "hidden": [label.text for label in record.labels if label.role == HIDDEN],
        "uses": uses_of(record),
        "thesaurus": record.thesaurus or None,
        "source_created": record.source_created or None,
        "source_modified": record.source_modified or None,
        "language": record.labels[0].language or None,
        "parts": [part._asdict() for part in authority.heading_parts(record)],
        "equivalents": [
            {"text": label.text, "language": label.language or None}
            for label in record.labels
            if label.role == EQUIVALENT
        ],
        "notations": [notation._asdict() for notation in record.notations],
        "mappings": [
            x._asdict() | ({"label": x.label} if x.label else {}) for x in record.mappings
        ],
        "source_id": record.number or None,
        "modified": record.modified,
    }


def _fact_json(fact: Fact, record: Record) -> dict[str, str]:
    pointed = record.targets.get(fact)
    said = fact._asdict() | {"id": pointed.id if pointed else ""}
    return {name: text for name, text in said.items() if text}


@command("show", later("Show a record: its entry, or its form in an export format."))
@click.argument("ref")
@json_option
@option("--format F", later("An export format, such as mrk or turtle."))
@dialect_option
@symbols_option
@flag("--whole", later("Do not cut a long entry to the screen."))
def show(
    ref: str, as_json: bool, format: str | None, dialect: str | None, symbols: bool, whole: bool
) -> None:
    with database() as file:
        if format:
            data = file.export_record(ref, format, dialect=dialect)
            if sys.stdout.isatty():
                say(data.decode(errors="replace"))
            else:
                sys.stdout.buffer.write(data)
        elif as_json:
            say_json(record_json(file.record(ref)))
        else:
            rows = None if whole else shutil.get_terminal_size().lines
            say(file.entry(ref, symbols=symbols, rows=rows).rstrip("\n"))


@command("stats", later("Count what the file holds."))
@option("--lacking L", later("List the records that have no heading in this language."))
@vocabulary_option
@json_option
def stats(lacking: str | None, vocabulary: str | None, as_json: bool) -> None:
    with database() as file:
        if lacking:
            _say_lacking(file.lacking(lacking, vocabulary=vocabulary), as_json)
            return
        counts, wanted = file.stats(), vocabulary and file.vocabulary(vocabulary).name
    counts["vocabularies"] = [
        held for held in counts["vocabularies"] if wanted in (None, held["name"])
    ]
    if as_json:
        say_json(counts)
        return
    say(_("Records in {file}: {count}", file=file.name, count=counts["records"]))
    for held in counts["vocabularies"]:
        say(
            "\n"
            + _(
                "{name}: {records} records, {variants} variants, {links} links "
                "({unresolved} to targets that are not in the file)",
                **held,
            )
        )
        for breakdown, names in (("statuses", STATUSES), ("kinds", KINDS), ("relations", {})):
            shares = held[breakdown].most_common()
            if shares:
                say("  " + ", ".join(f"{_(names.get(k, '')) or k} {n}" for k, n in shares))
        if len(held["languages"]) > 1:
            shares = [f"{tag} {count}" for tag, count in held["lacking"].items()]
            say("  " + _("lacking a heading in: {languages}", languages=", ".join(shares)))


def _say_lacking(briefs: "list[Brief]", as_json: bool) -> None:
    if as_json:
        say_json([{"id": brief.id, "heading": brief.heading} for brief in briefs])
    else:
        say(
            "\n".join(f"{b.heading}  [{b.vocabulary}, {b.id}]" for b in briefs)
            or _("Nothing to do here.")
        )
