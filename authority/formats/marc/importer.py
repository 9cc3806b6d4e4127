"""MARC files on their way in."""

import marshal
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing

from authority.formats.forms import Form
from authority.formats.importer import Importer, ImportOptions, Interpreter, Read
from authority.formats.marc import patches
from authority.formats.marc.fixed_data import read_modified
from authority.formats.marc.reader import MarcReader
from authority.formats.marc.record import MarcRecord, insert_in_order, overwrite, tag_of
from authority.formats.marc.record_filter import RecordFilter
from authority.formats.marc.survey import Survey
from authority.formats.marc.writer import MarcWriter
from authority.formats.source import Source
from authority.reports import ImportReport, Progress
from thesaurus.errors import InputError
from thesaurus.records import Record
from thesaurus.relations import Relation, Relations
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary


class MarcInterpreter(Interpreter):
    def __init__(self, dialect: str, vocabulary: Vocabulary, relations: Relations) -> None:
        self.origin = dialect
        self._relations = relations
        self._reader = MarcReader(dialect, vocabulary, relations)

    def read(self, text: str) -> Record:
        return self._reader.read(MarcRecord.unpack(text))

    def as_exported(self, record: Record, vocabularies: dict[str, Vocabulary]) -> Record:
        writer = MarcWriter(self.origin, vocabularies, self._relations, Counter())
        return self._reader.read(writer.write(record))

    def patched(
        self, record: Record, source: str, forms: Sequence[Form], held: dict[str, Vocabulary]
    ) -> str:
        writer = MarcWriter(self.origin, held, self._relations, Counter())
        return patches.exported(record, source, forms, writer, False).pack()

    def version(self, text: str) -> str:
        return read_modified(MarcRecord.unpack(text).control("005"))

    def combined(self, held: str, new: str) -> str:
        """A record of only a number and a deletion says nothing of the rest."""
        if "\x1e1" in new:
            return new
        marc, stub = MarcRecord.unpack(held), MarcRecord.unpack(new)
        told = stub.tagged("005", "682")
        fields = [field for field in marc.fields if tag_of(field) not in map(tag_of, told)]
        for field in told:
            insert_in_order(fields, field)
        return MarcRecord(overwrite(marc.leader, 5, stub.leader[5]), fields).pack()

    def same(self, one: str, other: str) -> bool:
        """Lengths and the encoding's mark belong to the syntax, not to the record."""
        return (one[5:9], one[17:20], one[24:]) == (other[5:9], other[17:20], other[24:])


class MarcImporter(Importer):
    def __init__(self, options: ImportOptions, report: ImportReport, progress: Progress) -> None:
        super().__init__(options, report, progress)
        self._survey = Survey()
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115 - closed by close()
        self._sizes: list[int] = []

    def take(self, source: Source, format: str, relations: Relations) -> None:
        before, rejected = self.count, self.report.rejected
        wanted = RecordFilter(self.report)
        with closing(wanted.batches(source, format)) as batches:
            for batch in batches:
                self._survey.see([text for text, _where in batch])
                self._sizes.append(self._spool.write(marshal.dumps(batch)))
                self.count += len(batch)
                self.progress(_("Reading"), source.position, source.size)
        if self.count > before:
            return
        if wanted.bibliographic:
            cause = _(
                "These are bibliographic records, not authority records. "
                "To check their headings, use “rendszo verify”."
            )
            raise InputError(cause, source.name)
        if self.report.rejected > rejected:
            where, cause = self.report.warnings[-1]
            raise InputError(cause, where)
        raise InputError(_("The file holds no MARC records."), source.name)

    def complete(self, relations: Relations) -> list[Relation]:
        self.report.dialect = self.options.dialect or self._survey.dialect
        self.language = self._survey.language
        return []

    def describe(self, vocabulary: Vocabulary) -> None:
        vocabulary.dialect = vocabulary.dialect or self.report.dialect or ""
        vocabulary.tradition = self._survey.tradition(vocabulary)
        vocabulary.code = vocabulary.code or self._survey.code
        vocabulary.source_base = vocabulary.source_base or self._survey.uri_base

    def interpreter(self, vocabulary: Vocabulary, relations: Relations) -> Interpreter:
        return MarcInterpreter(self.report.dialect or "", vocabulary, relations)

    def batches(self) -> Iterator[Sequence[Read]]:
        self._spool.seek(0)
        for size in self._sizes:
            yield marshal.loads(self._spool.read(size))

    def close(self) -> None:
        self._spool.close()
