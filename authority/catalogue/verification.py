"""`verify`: each heading of some descriptions, and for MARC a corrected copy. It streams."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import IO, NamedTuple

from authority.catalogue import punctuation
from authority.catalogue.corrections import Corrector
from authority.catalogue.heading_parts import TAGS, parts_of
from authority.catalogue.verdicts import Judge, Used, Verdict, without_closing_mark
from authority.formats.marc.exporter import RecordWriter
from authority.formats.marc.record import Fault, MarcRecord, tag_of
from authority.formats.marc.syntaxes.mnemonic import displayed
from authority.formats.marc.syntaxes.readers import SYNTAXES, read_marc
from authority.formats.output import Output
from authority.formats.registry import FORMATS
from authority.formats.source import Source
from authority.reports import Progress, Report
from authority.store.session import Session
from thesaurus.errors import InputError
from thesaurus.records import Brief
from thesaurus.text.folding import nfc
from thesaurus.text.messages import _

_SURVEYED = 500


class _Checked(NamedTuple):
    record: str
    field: str
    heading: str
    status: str
    candidates: tuple[Brief, ...]
    # The main heading and its kind, as a new record would have them.
    main: str
    kind: str
    corrected: bool = False


class Checked(_Checked):
    """One heading of a bibliographic record, with its status and the records that it may mean."""

    # These are not among the values that it unpacks to. `after` has a line for each field that
    # took the place of `before`: none if the record had that heading already.
    reason = before = after = ""
    # The heading that it was corrected to.
    new_heading = ""


def _checked(
    record: str, field: str, used: Used, verdict: Verdict, changed: bool = False
) -> Checked:
    pieces = list(map(without_closing_mark, used.pieces))
    kind = used.kinds[0] if used.kinds else "topic"
    checked = Checked(record, field, " – ".join(pieces), *verdict[:2], pieces[0], kind, changed)
    checked.reason = verdict.reason
    return checked


class Verification:
    def __init__(
        self,
        session: Session,
        vocabulary: str | None,
        dialect: str | None,
        link: bool,
        report: Report,
        progress: Progress,
    ) -> None:
        self._session, self._judge = session, Judge(session, vocabulary)
        self._dialect, self._report, self._progress = dialect, report, progress
        self._link = link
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
                            reason = _("A statement of responsibility is no heading. Compare them.")
                            verdict = verdict._replace(status="suggestion", reason=reason)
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
        dialect = self._dialect or punctuation.dialect_of(records)
        corrector = Corrector(self._judge, self._session.vocabularies, dialect, self._link)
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

    def _record(self, record: MarcRecord, corrector: Corrector) -> Iterator[Checked]:
        name, outcomes = record.control("001").strip() or record.where, corrector.outcomes(record)
        changes = {}
        for at, (used, verdict, fields) in outcomes.items():
            old = record.fields[at]
            is_changed = bool(self._writer) and fields != [old]
            checked = _checked(name, tag_of(old), used, verdict, is_changed)
            if is_changed:
                changes[at] = fields
                written = (
                    parts.used
                    for field in fields
                    if tag_of(field) in TAGS and (parts := parts_of(field))
                )
                headings = [_checked("", "", new, verdict).heading for new in written]
                checked.new_heading = "; ".join(headings or (x.name for x in verdict.candidates))
                checked.before = nfc(displayed(old))
                checked.after = nfc("\n".join(map(displayed, fields)))
            yield checked
        if self._writer is None or (not changes and self._writer.copy(record.raw)):
            return
        fields = [new for at, old in enumerate(record.fields) for new in changes.get(at, [old])]
        if not self._writer.write(MarcRecord(record.leader, fields, record.where)):
            raise InputError(self._writer.out.report.warnings[-1].message, record.where)
