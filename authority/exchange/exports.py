"""An export: the chosen records of the file, handed to a format's writer."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cache, partial
from typing import IO

from authority.batches import BATCH, batches
from authority.formats import encodings, registry
from authority.formats.exporter import Export, Outgoing, WriterOptions
from authority.reports import ExportReport, Progress, silent
from authority.store import collections, queries
from authority.store.loader import Loader
from authority.store.queries import Filter
from authority.store.session import Session
from authority.store.snapshots import Snapshot
from thesaurus.choices import choice
from thesaurus.collections import NODE_LABEL
from thesaurus.errors import InputError
from thesaurus.records import CANDIDATE, Record
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DIALECTS


@dataclass(frozen=True, kw_only=True)
class ExportOptions(WriterOptions):
    chosen: Filter
    # Only these records, as for a branch or for `show`.
    keys: Sequence[int] | None = None
    candidates: bool = False
    base_uri: str | None = None
    stylesheet: str | None = None


class FileExport(Export):
    options: ExportOptions

    def __init__(
        self, session: Session, options: ExportOptions, progress: Progress = silent
    ) -> None:
        super().__init__(options)
        self.options, self._session, self._progress = options, session, progress
        self._old_bases = [vocabulary.base for vocabulary in session.vocabularies.values()]
        if options.base_uri:
            rebased = {
                key: replace(vocabulary, base_uri=options.base_uri)
                for key, vocabulary in session.settings.vocabularies.items()
            }
            session.settings = session.settings._replace(vocabularies=rebased)
        self.relations, self.vocabularies = session.relations, session.all_vocabularies
        self._loader = Loader(session, most_remembered=50_000)
        self._statements = cache(
            lambda origin: registry.statements(origin, self.vocabularies, self.relations)
        )
        named = options.chosen.vocabulary
        self.exported = [session.vocabulary(named)] if named else [*session.vocabularies.values()]
        self.is_whole = options.keys is None and not options.chosen.since
        if options.dialect is not None:
            choice(options.dialect, DIALECTS, InputError)
        if self.encoding != encodings.UTF8 and not registry.named(options.format).takes_encoding:
            raise InputError(
                _("The format {name} is always written in UTF-8.", name=options.format)
            )

    def key_batches(self) -> Iterator[list[int]]:
        chosen, keys = self.options.chosen, self.options.keys
        found = queries.in_batches(self._session, chosen) if keys is None else batches(sorted(keys))
        done, total = 0, len(keys or ())
        for batch in found:
            yield batch
            done += len(batch)
            if len(batch) == BATCH:
                total = total or queries.count(self._session, chosen)
                self._progress(_("Writing"), done, total)

    def outgoing(self, keys: list[int], verbatim: str | None = None) -> Iterator[Outgoing]:
        names = {key: held.name for key, held in self._session.settings.vocabularies.items()}
        as_read = None if self.options.complete else verbatim
        rows = queries.for_export(self._session, self.options.chosen, keys)
        needed = [key for key, _v, origin, _s, fresh in rows if not (fresh and origin == as_read)]
        records = dict(zip(needed, self._loader.records(needed), strict=True)) if needed else {}
        forms = self._loader.forms(needed)
        for key, vocabulary, origin, source, fresh in rows:
            if (record := records.get(key)) and origin != verbatim:
                # In another format the record keeps its source's dates, until it changes here.
                record.created = record.source_created or record.created
                record.modified = (fresh and record.source_modified) or record.modified
            if record is None or self._prepare(record):
                self.report.records += 1
                text = source and source.decode()
                yield Outgoing(names[vocabulary], origin, text, record, forms.get(key, ()))

    def filed_records(self, counting_losses: bool = False) -> Iterator[Record]:
        keys = queries.in_filing_order(self._session, self.options.chosen)
        if self.options.keys is not None:
            wanted = set(self.options.keys)
            keys = [key for key in keys if key in wanted]
        loader = self._loader
        for batch in batches(keys):
            sources = loader.sources(batch) if counting_losses else {}
            for key, record in zip(batch, loader.records(batch), strict=True):
                if self._prepare(record):
                    self.report.records += 1
                    source = sources.get(key)
                    self.count_left_behind(Outgoing(record.vocabulary, record.origin, source, None))
                    yield record
            self._progress(_("Writing"), self.report.records, len(keys))

    def count_left_behind(self, outgoing: Outgoing) -> None:
        if outgoing.source and outgoing.origin in registry.ORIGINS:
            statements = self._statements(outgoing.origin)
            self.lose(*statements.left_behind(outgoing.source, outgoing.vocabulary))

    def passengers(self, vocabulary: str) -> dict[str, str]:
        held = collections.going_out(self._session, vocabulary, self.options.public)
        for old in self._old_bases if self.options.base_uri else ():
            held |= collections.rebased(self._session, held, old, self.options.base_uri or "")
        return held

    def repeated_headings(self) -> frozenset[str]:
        return queries.repeated_headings(self._session)

    def reopener(self) -> Callable[[ExitStack], Export | None]:
        return partial(_reopened, Snapshot.of(self._session), self.options)

    def _prepare(self, record: Record) -> bool:
        if not self.options.candidates:
            if record.status == CANDIDATE:
                self.losses[later("candidates left out")] += 1
                return False
            record.links = record.public_links
        return True

    def run(self, output: IO[bytes]) -> ExportReport:
        format = registry.named(self.options.format)
        if self.options.stylesheet is None:
            format.write(self, output)
        elif format.is_xml:
            from authority.formats.stylesheet import Stylesheet

            stylesheet, document = Stylesheet(self.options.stylesheet), io.BytesIO()
            format.write(self, document)
            output.write(stylesheet.apply(document.getvalue()))
        else:
            raise InputError(_("A stylesheet needs an XML format, such as marcxml or rdfxml."))
        if self.is_whole and not format.has_collections:
            held = (x for v in self.exported for x in collections.listed(self._session, v.name))
            members = sum(len(x.members + x.parts) for x in held if x.type != NODE_LABEL)
            self.lose(later("memberships of collections left out"), members)
        for name in sorted(self.minting):
            message = _(
                "The vocabulary has no base URI yet, so its URIs start with {base}. "
                "Set one with “rendszo vocabulary {name} --base-uri”.",
                base=self.vocabularies[name].base,
                # Double quotes are the ones that every shell knows.
                name=name if re.fullmatch(r"[\w.-]+", name) else f'"{name}"',
            )
            self.report.warn(name, message)
        self.report.losses = dict(self.losses)
        return self.report


def _reopened(snapshot: Snapshot, options: ExportOptions, stack: ExitStack) -> Export | None:
    session = snapshot.open(stack)
    return FileExport(session, options) if session else None


def moment(text: str) -> str:
    """A date or time as the history writes it, in UTC."""
    try:
        parsed = datetime.fromisoformat(text)
    except ValueError:
        raise InputError(_("“{text}” is not a date such as 2026-01-31.", text=text)) from None
    parsed = parsed.astimezone(UTC) if parsed.tzinfo else parsed
    return parsed.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"
