"""Typed lists and spreadsheets on their way in."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from authority.batches import batches
from authority.formats.importer import Importer, ImportOptions, Interpreter, Read
from authority.formats.marc.headings.coder import Coder
from authority.formats.marc.headings.typed_fields import heading_text, is_typed_field
from authority.formats.rdf.skos import collections
from authority.formats.source import Source
from authority.formats.tables import grids, pasted, sheets, tagged, terms
from authority.formats.tables.fields import ABSENT, Field, find_field, unknown_tag
from authority.formats.tables.tagged import Term
from authority.names.labels import leading_article
from authority.reports import ImportReport, Progress
from thesaurus.choices import choice
from thesaurus.differences import from_json, to_json
from thesaurus.errors import InputError, RefusedError
from thesaurus.records import HEADING, Record
from thesaurus.relations import Relation, Relations
from thesaurus.text.languages import language_tag
from thesaurus.text.messages import _
from thesaurus.vocabulary import Vocabulary

# Stands for the vocabulary's language until the vocabulary is known.
OWN = "*"


class TableInterpreter(Interpreter):
    origin = terms.ORIGIN
    is_plain_text = True

    def __init__(
        self,
        vocabulary: Vocabulary,
        relations: Relations,
        fields: set[Field] | None,
        mentioned: set[str],
    ) -> None:
        """`fields` are a sheet's columns; None for tagged text."""
        self._mentioned = mentioned
        self._vocabulary, self._relations, self._fields = vocabulary, relations, fields

    def read(self, text: str) -> Record:
        state = json.loads(text)
        record = _unmarked(from_json(state))
        # An id that is not one of ours is the table's own numbering, as a 001 is.
        record.id = record.number = state["id"]
        own = self._vocabulary.language
        record.labels = [
            x._replace(language=own) if x.language == OWN else x for x in record.labels
        ]
        record.notes = [x._replace(language=own) if x.language == OWN else x for x in record.notes]
        skip = leading_article(record.heading, record.kind, own)
        record.labels[0] = record.labels[0]._replace(non_filing=skip)
        try:
            self._read_typed_fields(record)
        except RefusedError as error:
            raise InputError(str(error)) from error
        return record

    def _read_typed_fields(self, record: Record) -> None:
        """As far as is needed to tell which records the term and its links are."""
        for at, label in enumerate(record.labels):
            if is_typed_field(label.text):
                coded = Coder(self._vocabulary).code(label.text, record.kind, label.language)
                if not (at or record.id):
                    record.labels[0], record.kind = coded.label, coded.kind
        for at, link in enumerate(record.links):
            if is_typed_field(link.target.heading):
                heading = heading_text(link.target.heading, self._vocabulary)
                record.links[at] = link._replace(target=link.target._replace(heading=heading))

    def version(self, text: str) -> str:
        return str(json.loads(text)["modified"])

    def as_exported(self, record: Record, vocabularies: dict[str, Vocabulary]) -> Record:
        """Only as far as the table has columns: a column that is not there removes nothing."""
        own, relations = vocabularies[record.vocabulary].language, self._relations
        named = frozenset(link.heading for link in record.links)
        if self._fields is None:
            lines = tagged.write_term(record, own, relations, named).split("\n")
            term = tagged.read_entries(lines, relations)[0]
        else:
            columns = {(f.name, own if f.language is None else f.language) for f in self._fields}
            fields = [
                (field, value)
                for field, cell in sheets.cells_of(record, own, relations, named).items()
                if (field.name, own if field.language is None else field.language) in columns
                and field.name != HEADING
                for value in sheets.values_of(field, cell)
            ]
            term = Term(0, record.heading, fields)
        return _unmarked(terms.record_of(term, own, relations))

    def within(self, vocabulary: Vocabulary) -> Interpreter:
        return TableInterpreter(vocabulary, self._relations, self._fields, self._mentioned)

    def is_only_mentioned(self, record: Record) -> bool:
        return record.heading in self._mentioned


class TableImporter(Importer):
    def __init__(self, options: ImportOptions, report: ImportReport, progress: Progress) -> None:
        super().__init__(options, report, progress)
        self._places: list[str] = []
        self._records: list[tuple[int, Record]] = []
        self._mentioned: set[str] = set()
        self._groups: dict[str, sheets.Group] = {}
        self._fields: set[Field] | None = set()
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
        mapped = self.options.columns
        for name in mapped.values():
            if name != "-" and find_field(name, relations) is None:
                raise InputError(unknown_tag(name))
        if format == "text":
            self._fields = None
            lines = list(source.lines())
            try:
                found = pasted.read(lines, relations) or tagged.read_terms(lines, relations)
            except InputError as error:
                raise InputError(error.cause, source.name) from None
            yield from ((source.at_line(term.line), term) for term in found)
            return
        if format == "xlsx":
            source.encoding, grids_read = "utf-8", list(grids.xlsx_sheets(source))
        else:
            lines = list(source.lines())
            _known, delimiter = sheets.delimiter_of(lines, source, relations, mapped)
            grids_read = [("", list(grids.csv_rows(lines, delimiter, source)))]
        laid_out = self._laid_out([pair for pair in grids_read if pair[1]], relations)
        if self.options.sheet is not None:
            names = {name.casefold(): name for name in laid_out if name}
            wanted = names.get(self.options.sheet.casefold()) or choice(
                self.options.sheet, names.values(), InputError
            )
            laid_out = {wanted: laid_out[wanted]}
        if laid_out and not any(sheet.has_terms for sheet in laid_out.values()):
            raise InputError(_no_terms(), source.name)
        is_headed = any(sheet.has_header and sheet.has_terms for sheet in laid_out.values())
        longest = max((sheet.size for sheet in laid_out.values()), default=0)
        for name, sheet in laid_out.items():
            where = f"{source.name}, {name}" if name else source.name
            if (
                sheet.has_terms
                and not sheet.has_header
                and (is_headed or sheet.size == 1 < longest)
            ):
                self.report.warn(
                    where, _("This sheet has no header, and is left out. --sheet reads it.")
                )
            else:
                yield from self._sheet_terms(where, sheet)

    def _laid_out(
        self, read: list[tuple[str, list[grids.Row]]], relations: Relations
    ) -> dict[str, sheets.Sheet]:
        """A workbook may have a sheet for each language, named by its code."""
        tags = {
            name: language_tag(name) for name, _rows in read if re.fullmatch("[A-Za-z]{2}", name)
        }
        tags = tags if len(tags) > 1 else {}
        language = next(iter(tags.values()), language_tag(self.options.language or "hu"))
        return {
            name: sheets.Sheet(rows, relations, self.options.columns, language, tags.get(name))
            for name, rows in read
        }

    def _sheet_terms(self, name: str, sheet: sheets.Sheet) -> Iterator[tuple[str, Term]]:
        if not sheet.has_terms:
            self.report.warn(name, _no_terms())
            return
        if self._fields is not None:
            self._fields.update(filter(None, sheet.columns))
        if not self._records:
            self.language = (sheet.heading and sheet.heading.language) or self.language
        for found in sheet.terms():
            where = _("{file}, line {line}", file=name, line=found.line)
            if isinstance(found, Term):
                yield where, found
            elif isinstance(found, sheets.Group):
                held = self._groups.setdefault(found.uri, sheets.Group(0, found.uri, {}, []))
                held.labels.update(found.labels)
                held.members.extend(found.members)
            else:
                self.report.note(where, found.message, found.rejects)

    def complete(self, relations: Relations) -> list[Relation]:
        self._records = terms.join_repeated(self._records)
        plain = Vocabulary("", self.language)
        named = {record.heading for _place, record in self._records}
        named |= {link.heading for _place, record in self._records for link in record.links}
        typed = filter(is_typed_field, named)
        created = terms.mentioned(self._records, relations, {t: _named(t, plain) for t in typed})
        self._mentioned = {_named(record.heading, plain) for _place, record in created}
        self._records += created
        self.count = len(self._records)
        return []

    def interpreter(self, vocabulary: Vocabulary, relations: Relations) -> Interpreter:
        return TableInterpreter(vocabulary, relations, self._fields, self._mentioned)

    def passengers(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for _line, uri, labels, members in self._groups.values():
            found |= collections.new(uri, labels, members=list(dict.fromkeys(members)))
        return found

    def batches(self) -> Iterator[Sequence[Read]]:
        for batch in batches(self._records):
            yield [(_text(record), self._places[place]) for place, record in batch]


def _named(text: str, vocabulary: Vocabulary) -> str:
    """A field that holds no heading is refused when its term is read."""
    with suppress(RefusedError):
        return heading_text(text, vocabulary)
    return text


def _no_terms() -> str:
    return _("No column is known to hold the terms. Head it “term”, or use --column NAME=heading.")


def _unmarked(record: Record) -> Record:
    record.links = [
        link._replace(target=link.target._replace(number=""))
        if link.target.number == ABSENT
        else link
        for link in record.links
    ]
    return record


def _text(record: Record) -> str:
    state = to_json(record) | {"id": record.id, "modified": record.modified}
    return json.dumps(state, ensure_ascii=False)
