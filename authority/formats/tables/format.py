"""Spreadsheets and tagged text as formats."""

from functools import partial
from itertools import islice
from typing import IO

from authority.formats.exporter import Export
from authority.formats.format import Format, Sign
from authority.formats.importer import Importer
from authority.formats.source import Source
from thesaurus.errors import InputError
from thesaurus.relations import Relations
from thesaurus.text.messages import _


def _importer() -> type[Importer]:
    from authority.formats.tables.importer import TableImporter

    return TableImporter


def _write(export: Export, output: IO[bytes]) -> None:
    from authority.formats.tables.exporter import write

    write(export, output)


def _is_workbook(source: Source) -> bool:
    if source.start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(_("This is an old Office file. Save it as xlsx or CSV."), source.name)
    return source.start.startswith(b"PK\x03\x04")


def _is_parted_by(delimiters: str, source: Source) -> bool:
    from authority.formats.tables.sheets import delimiter_of

    known, delimiter = delimiter_of(list(islice(source.lines(), 60)), source, Relations(), {})
    return delimiter in delimiters and (known > 1 or source.ending in CSV.endings + TSV.endings)


_TABLE = Format((), _write, _importer, takes_encoding=True)
CSV: Format = _TABLE._replace(
    endings=(".csv",), signs=((Sign.PLAIN_TEXT, partial(_is_parted_by, ";,")),)
)
TSV: Format = _TABLE._replace(
    endings=(".tsv", ".tab"), signs=((Sign.PLAIN_TEXT, partial(_is_parted_by, "\t")),)
)
XLSX = Format((".xlsx",), _write, _importer, ((Sign.FIRST_BYTES, _is_workbook),))
TEXT = _TABLE._replace(endings=(".txt",), signs=((Sign.ANY_TEXT, lambda source: True),))
