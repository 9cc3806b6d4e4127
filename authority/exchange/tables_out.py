"""Tagged text and spreadsheets on their way out."""

from typing import IO

from authority.exchange.exporting import Export
from authority.store import finding
from thesaurus.tables.tagged import write_term


def write(export: Export, output: IO[bytes]) -> None:
    ambiguous = finding.repeated_headings(export.session)
    entries = (
        (
            write_term(r, export.vocabularies[r.vocabulary].language, export.relations, ambiguous)
            + "\n",
            r.heading,
        )
        for r in export.filed_records()
    )
    export.write_text(output, entries)
