"""Typed lists and spreadsheets on their way in."""

import json
from collections.abc import Iterator, Sequence

from authority.exchange.intake import BaseIntake, ImportOptions, Interpreter, Read
from authority.exchange.reports import ImportReport, Progress
from authority.names.labels import leading_article
from authority.store.session import batches
from thesaurus.differences import from_json, to_json
from thesaurus.records import Record
from thesaurus.relations import Relation, Relations
from thesaurus.tables import tagged, terms
from thesaurus.tables.fields import Field, fields_of
from thesaurus.tables.tagged import Term
from thesaurus.text.errors import InputError
from thesaurus.text.messages import _
from thesaurus.text.sources import Source
from thesaurus.vocabulary import Vocabulary

# Stands for the vocabulary's language until the vocabulary is known.
OWN = "*"


class TableInterpreter(Interpreter):
    origin = terms.ORIGIN

    def __init__(
        self,
        vocabulary: Vocabulary,
        relations: Relations,
        fields: set[str] | None,
        mentioned: set[str],
    ) -> None:
        self._mentioned = mentioned
        self._language, self._relations, self._fields = vocabulary.language, relations, fields

    def read(self, text: str) -> Record:
        state = json.loads(text)
        record = from_json(state)
        # An id that is not one of ours is the table's own numbering, as a 001 is.
        record.id = record.number = state["id"]
        record.modified = state["modified"]
        own = self._language
        record.labels = [
            x._replace(language=own) if x.language == OWN else x for x in record.labels
        ]
        record.notes = [x._replace(language=own) if x.language == OWN else x for x in record.notes]
        skip = leading_article(record.heading, record.kind, own)
        record.labels[0] = record.labels[0]._replace(non_filing=skip)
        return record

    def is_only_mentioned(self, record: Record) -> bool:
        return record.heading in self._mentioned

    def as_exported(self, record: Record, vocabularies: dict[str, Vocabulary]) -> Record:
        """Only as far as the table has columns: a column that is not there removes nothing."""
        fields = [(Field("kind"), record.kind), (Field("status"), record.status)]
        fields += fields_of(record, self._language, self._relations)
        shown = [(f, text) for f, text in fields if self._fields is None or f.tag in self._fields]
        return terms.record_of(Term(0, record.heading, shown), self._language, self._relations)


class Intake(BaseIntake):
    def __init__(self, options: ImportOptions, report: ImportReport, progress: Progress) -> None:
        super().__init__(options, report, progress)
        self._places: list[str] = []
        self._records: list[tuple[int, Record]] = []
        self._mentioned: set[str] = set()
        self._fields: set[str] | None = set()
        self.language = "hu"

    def take(self, source: Source, format: str, relations: Relations) -> None:
        before = len(self._records)
        for where, record in self.records(source, format, relations):
            self._records.append((len(self._places), record))
            self._places.append(where)
        if len(self._records) == before:
            where, cause = self.report.warnings[-1] if self.report.rejected else (source.name, "")
            raise InputError(cause or _("The file holds no terms."), where)

    def records(
        self, source: Source, format: str, relations: Relations
    ) -> Iterator[tuple[str, Record]]:
        for where, term in self._terms(source, format, relations):
            try:
                yield where, terms.record_of(term, OWN, relations)
            except InputError as error:
                self.report.reject(where, error.cause)

    def _terms(
        self, source: Source, format: str, relations: Relations
    ) -> Iterator[tuple[str, Term]]:
        self._fields = None
        for term in tagged.read_terms(source.lines(), relations):
            yield source.at_line(term.line), term

    def complete(self, relations: Relations) -> list[Relation]:
        self._records = terms.join_repeated(self._records)
        created = terms.mentioned(self._records, relations)
        self._mentioned = {record.heading for _place, record in created}
        self._records += created
        self.count = len(self._records)
        return []

    def interpreter(self, vocabulary: Vocabulary, relations: Relations) -> Interpreter:
        return TableInterpreter(vocabulary, relations, self._fields, self._mentioned)

    def batches(self) -> Iterator[Sequence[Read]]:
        for batch in batches(self._records):
            yield [(_text(record), self._places[place]) for place, record in batch]


def _text(record: Record) -> str:
    state = to_json(record) | {"id": record.id, "modified": record.modified}
    return json.dumps(state, ensure_ascii=False)
