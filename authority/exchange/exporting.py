"""An export: the chosen records, and what a format's writer needs to know of the file."""

import io
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import IO, NamedTuple, cast

from authority.batching import BATCH, batches
from authority.exchange import formats
from authority.exchange.left_behind import LeftBehind
from authority.exchange.output import Output
from authority.exchange.reports import ExportReport, Progress
from authority.store import finding
from authority.store.finding import Filter
from authority.store.loading import Loader
from authority.store.session import Session
from thesaurus.forms import Form
from thesaurus.records import CANDIDATE, Record
from thesaurus.text import decoding
from thesaurus.text.choices import choice
from thesaurus.text.errors import InputError
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DIALECTS


@dataclass(frozen=True, slots=True)
class ExportOptions:
    format: str
    chosen: Filter
    dialect: str | None = None
    encoding: str | None = None
    base_uri: str | None = None
    complete: bool = False
    candidates: bool = False
    # Only these records, as for a branch or for `show`.
    keys: Sequence[int] | None = None
    stylesheet: str | None = None

    # For MADS and BIBFRAME, which can be written in any.
    rdf_syntax: str = "rdfxml"
    # Without internal notes.
    public: bool = False


class Outgoing(NamedTuple):
    """`record` is None if `source` is still all there is to say; `source` if there is none."""

    vocabulary: str
    origin: str
    source: str | None
    record: Record | None
    forms: Sequence[Form] = ()


class Counts(NamedTuple):
    records: int
    losses: Counter[str]
    minting: set[str]


class Export(Output):
    """What a format's writer works from."""

    def __init__(self, session: Session, options: ExportOptions, progress: Progress) -> None:
        self.options, self.session, self._progress = options, session, progress
        super().__init__(options.format, options.encoding)
        self.relations = session.relations
        if options.base_uri:
            rebased = {
                key: replace(vocabulary, base_uri=options.base_uri)
                for key, vocabulary in session.settings.vocabularies.items()
            }
            session.settings = session.settings._replace(vocabularies=rebased)
        self.vocabularies = session.all_vocabularies
        self._loader = Loader(session, most_remembered=50_000)
        named = options.chosen.vocabulary
        self.exported = [session.vocabulary(named)] if named else [*session.vocabularies.values()]
        self.is_whole = options.keys is None and not options.chosen.since
        self._minting: set[str] = set()
        self._left_behind = LeftBehind(self.relations, self.losses)
        if options.dialect is not None:
            choice(options.dialect, DIALECTS, InputError)
        if self.encoding != decoding.UTF8 and not formats.named(options.format).takes_encoding:
            raise InputError(
                _("The format {name} is always written in UTF-8.", name=options.format)
            )

    def key_batches(self) -> Iterator[list[int]]:
        """The rows to export, in order. Taking them moves the progress bar."""
        chosen, keys = self.options.chosen, self.options.keys
        found = finding.in_batches(self.session, chosen) if keys is None else batches(sorted(keys))
        done, total = 0, len(keys or ())
        for batch in found:
            yield batch
            done += len(batch)
            if len(batch) == BATCH:
                total = total or finding.count(self.session, chosen)
                self._progress(_("Writing"), done, total)

    def outgoing(self, verbatim: str | None = None) -> Iterator[Outgoing]:
        for keys in self.key_batches():
            yield from self.outgoing_of(keys, verbatim)

    def outgoing_of(self, keys: list[int], verbatim: str | None) -> Iterator[Outgoing]:
        """Some records by id. Untouched ones of the origin `verbatim` need not be loaded."""
        names = {key: held.name for key, held in self.session.settings.vocabularies.items()}
        reworked = self.options.complete or (self.options.public and verbatim not in DIALECTS)
        as_read = None if reworked else verbatim
        rows = finding.for_export(self.session, self.options.chosen, keys)
        needed = [key for key, _v, origin, _s, fresh in rows if not (fresh and origin == as_read)]
        records = dict(zip(needed, self._loader.records(needed), strict=True)) if needed else {}
        forms = self._loader.forms(needed)
        for key, vocabulary, origin, source, _fresh in rows:
            record = records.get(key)
            if record is None or self._prepare(record):
                self.report.records += 1
                text = source and source.decode()
                yield Outgoing(names[vocabulary], origin, text, record, forms.get(key, ()))

    def take_counts(self) -> Counts:
        """Hand over what has been counted so far, as a helper does to its parent."""
        counts = Counts(self.report.records, self.losses.copy(), self._minting)
        self.report.records, self._minting = 0, set()
        self.losses.clear()
        return counts

    def add_counts(self, counts: Counts) -> None:
        self.report.records += counts.records
        self.losses.update(counts.losses)
        self._minting |= counts.minting

    def records(self) -> Iterator[Record]:
        """The records by id, for a format that keeps nothing of their sources."""
        for vocabulary, origin, source, record, _forms in self.outgoing():
            self.count_left_behind(vocabulary, origin, source, keeps=())
            yield cast(Record, record)

    def filed_records(self, counting_losses: bool = False) -> Iterator[Record]:
        """The records in filing order."""
        keys = finding.in_filing_order(self.session, self.options.chosen)
        if self.options.keys is not None:
            wanted = set(self.options.keys)
            keys = [key for key in keys if key in wanted]
        loader = self._loader
        for batch in batches(keys):
            sources = loader.sources(batch) if counting_losses else {}
            for key, record in zip(batch, loader.records(batch), strict=True):
                if self._prepare(record):
                    self.report.records += 1
                    self.count_left_behind(record.vocabulary, record.origin, sources.get(key), ())
                    yield record
            self._progress(_("Writing"), self.report.records, len(keys))

    def count_left_behind(
        self, vocabulary: str, origin: str, source: str | None, keeps: Sequence[str]
    ) -> None:
        """What the model does not interpret rides along only within its own format."""
        if source and origin not in keeps:
            self._left_behind.count(self.vocabularies[vocabulary], origin, source)

    def _prepare(self, record: Record) -> bool:
        if self.options.public and self.options.format in formats.RDF_SYNTAXES:
            record.notes = record.public_notes
        if not self.options.candidates:
            if record.status == CANDIDATE:
                self.losses[later("candidates left out")] += 1
                return False
            record.links = record.public_links
        return True

    def mints(self, record: Record) -> None:
        """Note that the output has the record's URI."""
        if record.vocabulary not in self._minting:
            vocabulary = self.vocabularies[record.vocabulary]
            if not vocabulary.base_uri and record.uri.startswith(vocabulary.base):
                self._minting.add(vocabulary.name)

    def leave_out(self, what: str) -> None:
        """A whole record has no place in the format."""
        self.losses[what] += 1
        self.report.records -= 1

    def run(self, output: IO[bytes]) -> ExportReport:
        format = formats.named(self.options.format)
        write = formats.load(format.writer).write
        if self.options.stylesheet is None:
            write(self, output)
        elif format.is_xml:
            from authority.exchange.stylesheet import Stylesheet

            stylesheet, document = Stylesheet(self.options.stylesheet), io.BytesIO()
            write(self, document)
            output.write(stylesheet.apply(document.getvalue()))
        else:
            raise InputError(_("A stylesheet needs an XML format, such as marcxml or rdfxml."))
        for name in sorted(self._minting):
            message = _(
                "The vocabulary has no base URI yet, so its URIs start with {base}. "
                "Set one with “rendszo vocabulary {name} --base-uri”.",
                base=self.vocabularies[name].base,
                name=name,
            )
            self.report.warn(name, message)
        self.report.losses = dict(self.losses)
        return self.report


def moment(text: str) -> str:
    """A date or time as the history writes it, in UTC."""
    try:
        parsed = datetime.fromisoformat(text)
    except ValueError:
        raise InputError(_("“{text}” is not a date such as 2026-01-31.", text=text)) from None
    parsed = parsed.astimezone(UTC) if parsed.tzinfo else parsed
    return parsed.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"
