"""An export: the chosen records, written to a file that appears only when it is whole."""

import gzip
import io
import os
import re
import secrets
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import IO, NamedTuple, cast

from authority.exchange import formats
from authority.exchange.left_behind import LeftBehind
from authority.exchange.reports import ExportReport, Progress
from authority.store import finding
from authority.store.finding import Filter
from authority.store.loading import Loader
from authority.store.session import BATCH, Session
from thesaurus.records import CANDIDATE, Record
from thesaurus.text import decoding
from thesaurus.text.errors import InputError, RendszoError
from thesaurus.text.messages import _, later
from thesaurus.vocabulary import DIALECTS

_ILLEGAL = later("control characters replaced, since XML forbids them")
_ILLEGAL_ESCAPE = re.compile(r"(?<!\\)((?:\\\\)*)\\(?:[bf]|u00(?:0[0-8BCEF]|1.)|uFFF[EF])")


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


class Outgoing(NamedTuple):
    """`record` is None if `source` is still all there is to say; `source` if there is none."""

    vocabulary: str
    origin: str
    source: str | None
    record: Record | None


class Export:
    """What a format's writer works from."""

    def __init__(self, session: Session, options: ExportOptions, progress: Progress) -> None:
        self.options, self.session, self._progress = options, session, progress
        self.report = ExportReport(format=options.format)
        self.losses: Counter[str] = Counter()
        self.relations = session.relations
        if options.base_uri:
            rebased = {
                key: replace(vocabulary, base_uri=options.base_uri)
                for key, vocabulary in session.settings.vocabularies.items()
            }
            session.settings = session.settings._replace(vocabularies=rebased)
        self.vocabularies = session.all_vocabularies
        named = options.chosen.vocabulary
        self.exported = [session.vocabulary(named)] if named else [*session.vocabularies.values()]
        self.is_whole = options.keys is None and not options.chosen.since
        self._minting: set[str] = set()
        self._left_behind = LeftBehind(self.relations, self.losses)
        if options.dialect not in (None, *DIALECTS):
            raise InputError(_("The dialect must be marc21 or oszk."))
        self.encoding = decoding.canonical(options.encoding or decoding.UTF8)
        if self.encoding != decoding.UTF8 and not formats.named(options.format).takes_encoding:
            raise InputError(
                _("The format {name} is always written in UTF-8.", name=options.format)
            )

    def outgoing(self, verbatim: str | None = None) -> Iterator[Outgoing]:
        """The records by id. Untouched ones of the origin `verbatim` need not be loaded."""
        session, loader = self.session, Loader(self.session)
        names = {key: held.name for key, held in session.settings.vocabularies.items()}
        keys, total = self.options.keys, None
        after = 0
        while rows := finding.for_export(session, self.options.chosen, keys, after, BATCH):
            after = rows[-1][0]
            as_read = None if self.options.complete else verbatim
            needed = [
                key for key, _v, origin, _s, fresh in rows if not (fresh and origin == as_read)
            ]
            records = dict(zip(needed, loader.records(needed), strict=True)) if needed else {}
            for key, vocabulary, origin, source, _fresh in rows:
                record = records.get(key)
                if record is None or self._prepare(record):
                    self.report.records += 1
                    yield Outgoing(names[vocabulary], origin, source and source.decode(), record)
            if len(rows) == BATCH:
                total = total or (
                    len(keys) if keys else finding.count(session, self.options.chosen)
                )
                self._progress(_("Writing"), self.report.records, total)

    def records(self) -> Iterator[Record]:
        """The records by id, for a format that keeps nothing of their sources."""
        for vocabulary, origin, source, record in self.outgoing():
            self.count_left_behind(vocabulary, origin, source, keeps=())
            yield cast(Record, record)

    def filed_records(self) -> Iterator[Record]:
        """The records in filing order."""
        keys = finding.in_filing_order(self.session, self.options.chosen)
        if self.options.keys is not None:
            wanted = set(self.options.keys)
            keys = [key for key in keys if key in wanted]
        for record in Loader(self.session).stream(keys):
            if self._prepare(record):
                self.report.records += 1
                if self.report.records % BATCH == 0:
                    self._progress(_("Writing"), self.report.records, len(keys))
                yield record

    def count_left_behind(
        self, vocabulary: str, origin: str, source: str | None, keeps: Sequence[str]
    ) -> None:
        """What the model does not interpret rides along only within its own format."""
        if source and origin not in keeps:
            self._left_behind.count(self.vocabularies[vocabulary], origin, source)

    def _prepare(self, record: Record) -> bool:
        if not self.options.candidates:
            if record.status == CANDIDATE:
                self.losses[later("candidates left out")] += 1
                return False
            record.links = [link for link in record.links if link.target.status != CANDIDATE]
        return True

    def mints(self, record: Record) -> None:
        """Note that the output has the record's URI."""
        vocabulary = self.vocabularies[record.vocabulary]
        if not vocabulary.base_uri and record.uri.startswith(vocabulary.base):
            self._minting.add(vocabulary.name)

    def encode(self, text: str, where: str) -> bytes:
        """The text in the chosen encoding; what does not fit becomes `&#xXXXX;` and is reported."""
        if self.encoding == decoding.UTF8:
            return text.encode()
        data, unfit = decoding.encode(text, self.encoding)
        for char in dict.fromkeys(unfit):
            message = _(
                "{encoding} has no “{char}”; it is written as &#x{code};.",
                encoding=self.encoding,
                char=char,
                code=format(ord(char), "04X"),
            )
            self.report.warn(where, message)
            self.losses[later("characters written as numeric references")] += unfit.count(char)
        return data

    def write_text(self, output: IO[bytes], pieces: Iterable[tuple[str, str]]) -> None:
        """Write (text, where it comes from) in the chosen encoding."""
        if self.encoding in ("utf-16", "utf-32", "utf-8-sig"):
            output.write("".encode(self.encoding))
            unmarked = self.encoding.removesuffix("-sig")
            self.encoding = (
                unmarked if unmarked == decoding.UTF8 else f"{unmarked}-{sys.byteorder[0]}e"
            )
        for text, where in pieces:
            output.write(self.encode(text, where))

    def legal_xml(self, text: str) -> str:
        from thesaurus.text import xml

        text, count = xml.legal(text)
        self.lose(_ILLEGAL, count)
        return text

    def legal_rdf_xml(self, n_triples: str) -> str:
        text, count = _ILLEGAL_ESCAPE.subn(lambda m: m[1] + "\ufffd", n_triples)
        self.lose(_ILLEGAL, count)
        return self.legal_xml(text)

    def lose(self, what: str, count: int) -> None:
        if count:
            self.losses[what] += count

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


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file to write that takes the place of `path` only once it is complete."""
    name = os.path.realpath(path)
    special = os.path.exists(name) and not os.path.isfile(name)
    partial = name if special else f"{name}.{secrets.token_hex(4)}.part"
    try:
        with open(partial, "wb") as file:
            if name.endswith(".gz"):
                with gzip.GzipFile("", "wb", fileobj=file) as packed:
                    yield cast(IO[bytes], packed)
            else:
                yield file
            if not special:
                file.flush()
                os.fsync(file.fileno())
        if not special:
            with suppress(OSError):
                os.chmod(partial, os.stat(name).st_mode)
            os.replace(partial, name)
    except OSError as error:
        cause = error.strerror or error
        raise RendszoError(
            _("{file} cannot be written: {cause}.", file=os.fspath(path), cause=cause)
        ) from error
    finally:
        if not special:
            with suppress(OSError):
                os.remove(partial)
