"""Tagged text and spreadsheets on their way out."""

from collections.abc import Iterator
from typing import IO

from authority.formats import encodings
from authority.formats.exporter import Export
from authority.formats.tables import grids
from authority.formats.tables.fields import Field
from authority.formats.tables.sheets import cells_of
from authority.formats.tables.tagged import write_term
from thesaurus.facts import FACT_TYPES
from thesaurus.records import EQUIVALENT, ETO, HEADING, VARIANT
from thesaurus.text.messages import _

# These columns are there to be filled in even while no record uses them.
_USUAL = (HEADING, "id", "kind", "status", VARIANT, "BTG", "NTG", "RT", ETO, "scope")


def write(export: Export, output: IO[bytes]) -> None:
    ambiguous, format = export.repeated_headings(), export.options.format
    if format == "text":
        export.write_text(output, _entries(export, ambiguous))
    elif format == "xlsx":
        grids.write_xlsx(_rows(export, ambiguous, grids.XLSX_CELL_LENGTH), output)
    else:
        # A Hungarian Excel needs the byte-order mark to see UTF-8, and semicolons to see columns.
        export.encoding = "utf-8-sig" if export.encoding == encodings.UTF8 else export.encoding
        rows = _rows(export, ambiguous, None)
        export.write_text(output, grids.csv_lines(rows, ";" if format == "csv" else "\t"))


def _entries(export: Export, ambiguous: frozenset[str]) -> Iterator[tuple[str, str]]:
    for record in export.filed_records(counting_losses=True):
        language = export.vocabularies[record.vocabulary].language
        yield write_term(record, language, export.relations, ambiguous) + "\n", record.heading


def _rows(export: Export, ambiguous: frozenset[str], longest: int | None) -> Iterator[list[str]]:
    rows = [
        cells_of(
            record, export.vocabularies[record.vocabulary].language, export.relations, ambiguous
        )
        for record in export.filed_records(counting_losses=True)
    ]
    order = list(
        dict.fromkeys(
            [*_USUAL[:4], *FACT_TYPES, VARIANT, *export.relations.position, EQUIVALENT, *_USUAL]
        )
    )
    place = {name: at for at, name in enumerate(order)} | {"version": len(order) + 1}
    used = {*map(Field, _USUAL), *(field for row in rows for field in row)}
    columns = sorted(used, key=lambda field: (place.get(field.name, len(order)), field.tag))
    yield [field.tag for field in columns]
    for row in rows:
        cells = [row.get(field, "") for field in columns]
        if longest and max(map(len, cells)) > longest:
            message = _(
                "A cell would be longer than Excel allows, so the row is left out. CSV can hold it."
            )
            export.report.reject(cells[0], message)
            export.report.records -= 1
        else:
            yield cells
