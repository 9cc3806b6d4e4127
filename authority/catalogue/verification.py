"""`verify`: each heading of some descriptions, and for MARC a corrected copy. It streams."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import IO, NamedTuple

from authority.catalogue import corrections
from authority.catalogue.verdicts import Judge, Used, Verdict, without_closing_mark
from authority.formats.marc.exporter import RecordWriter
from authority.formats.marc.record import Fault, MarcRecord, tag_of
from authority.formats.marc.syntaxes.readers import SYNTAXES, read_marc
from authority.formats.output import Output
from authority.formats.registry import FORMATS
from authority.formats.source import Source
from authority.reports import Progress, Report
from authority.store.session import Session
from thesaurus.errors import InputError
from thesaurus.records import Brief
from thesaurus.text.messages import _

_SURVEYED = 500


class Checked(NamedTuple):
    """One heading of a bibliographic record, with its status and the records that it may mean."""

    record: str
    field: str
    heading: str
    status: str
    candidates: tuple[Brief, ...]
    # The main heading and its kind, as a new record would have them.
    main: str
    kind: str
    corrected: bool = False


def _checked(
    record: str, field: str, used: Used, verdict: Verdict, corrected: bool = False
) -> Checked:
    pieces = list(map(without_closing_mark, used.pieces))
    kind = used.kinds[0] if used.kinds else "topic"
    return Checked(record, field, " – ".join(pieces), *verdict[:2], pieces[0], kind, corrected)


class Verification:
    def __init__(
        self,
        session: Session,
        vocabulary: str | None,
        dialect: str | None,
        report: Report,
        progress: Progress,
    ) -> None:
        self._session, self._judge = session, Judge(session, vocabulary)
        self._dialect, self._report, self._progress = dialect, report, progress
        self._writer: RecordWriter | None = None

    def run(
        self,
        paths: Sequence[str],
        encoding: str | None,
        output: IO[bytes] | None,
        syntax: str | None,
    ) -> Iterator[Checked]:
        from authority.catalogue import descriptions

        for path in paths:
            with Source(path, encoding) as source:
                found = descriptions.syntax_of(source)
                if found in SYNTAXES:
                    if output and not self._writer:
                        self._writer = self._open(
                            source, found, syntax if syntax in SYNTAXES else found, output
                        )
                    yield from self._marc(source, found)
                elif output:
                    raise InputError(_("Only MARC records can be corrected."), path)
                else:
                    for record, field, used, is_certain in descriptions.uses(
                        source, found, self._report
                    ):
                        verdict = self._judge.judge(used)
                        if verdict.candidates and not is_certain:
                            verdict = verdict._replace(status="suggestion")
                        yield _checked(record, field, used, verdict)
        if self._writer:
            self._writer.close()
            for where, message in self._writer.out.report.warnings:
                self._report.warn(where, message)

    def _open(
        self, source: Source, found: str, syntax: str | None, output: IO[bytes]
    ) -> RecordWriter:
        """The copy keeps the encoding of its input, where its syntax has a choice."""
        keeps = syntax == found and FORMATS[found].takes_encoding and "utf" not in source.encoding
        return RecordWriter(Output(syntax or found, source.encoding if keeps else None), output)

    def _marc(self, source: Source, syntax: str) -> Iterator[Checked]:
        read = read_marc(source, syntax)
        first = list(islice(read, _SURVEYED))
        records = [record for record in first if isinstance(record, MarcRecord)]
        if not first:
            raise InputError(_("The file holds no MARC records."), source.name)
        if not records and isinstance(fault := first[0], Fault):
            raise InputError(fault.message, fault.where)
        if all(record.leader[6] == "z" for record in records):
            raise InputError(
                _("These are authority records. To load them, use “rendszo import”."), source.name
            )
        dialect = self._dialect or corrections.dialect_of(records)
        corrector = corrections.Corrector(self._judge, self._session.vocabularies, dialect)
        for number, found in enumerate(chain(first, read), 1):
            if isinstance(found, Fault):
                self._fault(found)
            else:
                yield from self._record(found, corrector)
            if number % _SURVEYED == 0:
                self._progress(_("Checking"), source.position, source.size)

    def _fault(self, fault: Fault) -> None:
        self._report.note(fault.where, fault.message, fault.rejected)
        if fault.rejected and self._writer and not self._writer.copy(fault.raw):
            cause = _(
                "{cause} The corrected copy would lack this record, so none is written.",
                cause=fault.message,
            )
            raise InputError(cause, fault.where)

    def _record(self, record: MarcRecord, corrector: corrections.Corrector) -> Iterator[Checked]:
        name = record.control("001").strip() or record.where
        changes = {}
        for at, field in enumerate(record.fields):
            if tag_of(field) in corrections.TAGS and (used := corrections.used_in(field)):
                verdict = self._judge.judge(used)
                if self._writer and corrections.can_correct(field, verdict):
                    changes[at] = verdict
                yield _checked(name, tag_of(field), used, verdict, at in changes)
        if self._writer is None or (not changes and self._writer.copy(record.raw)):
            return
        if not self._writer.write(corrector.corrected(record, changes)):
            raise InputError(self._writer.out.report.warnings[-1].message, record.where)
