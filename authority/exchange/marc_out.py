"""MARC on its way out."""

from collections.abc import Iterator
from typing import IO

from authority.exchange.exporting import Export
from authority.marc import iso2709, mnemonic, patching
from authority.marc.headings import MARC21
from authority.marc.reading import MarcReader
from authority.marc.record import MarcRecord, value
from authority.marc.writing import MarcWriter
from thesaurus.text import decoding
from thesaurus.text.errors import InputError
from thesaurus.text.messages import _
from thesaurus.vocabulary import DIALECTS


def marc_records(export: Export) -> Iterator[MarcRecord]:
    own = {vocabulary.dialect or MARC21 for vocabulary in export.exported}
    dialect = export.options.dialect or (own.pop() if len(own) == 1 else MARC21)
    export.report.dialect = dialect
    writer = MarcWriter(dialect, export.vocabularies, export.relations, export.losses)
    readers = {
        (name, origin): MarcReader(origin, vocabulary, export.relations)
        for name, vocabulary in export.vocabularies.items()
        for origin in DIALECTS
    }
    for vocabulary, origin, text, record in export.outgoing(verbatim=dialect):
        source = MarcRecord.unpack(text) if text and origin in DIALECTS else None
        if record is None:
            yield MarcRecord.unpack(text or "")
        elif source and origin == dialect:
            reader = readers[vocabulary, origin]
            yield patching.patch(source, record, reader, writer, export.options.complete)
        else:
            export.mints(record)
            export.count_left_behind(vocabulary, origin, text, keeps=DIALECTS)
            reader = readers.get((vocabulary, origin), readers[vocabulary, dialect])
            yield (
                patching.convert(source, record, reader, writer) if source else writer.write(record)
            )


def write(export: Export, output: IO[bytes]) -> None:
    _SYNTAXES[export.options.format](export, output)


def name_of(marc: MarcRecord) -> str:
    heading = next(iter(marc.tagged("1", "245")), "")
    return f"{marc.control('001').strip()} {value(heading, 'a')}".strip()


def _iso2709(export: Export, output: IO[bytes]) -> None:
    if "\x1e".encode(export.encoding.replace(decoding.MARC8, "ascii")) != b"\x1e":
        raise InputError(_("ISO 2709 cannot be written in {encoding}.", encoding=export.encoding))
    for marc in marc_records(export):
        try:
            if export.encoding == decoding.UTF8:
                output.write(iso2709.write(marc))
            else:
                where = name_of(marc)
                output.write(iso2709.write(marc, lambda text: export.encode(text, where)))  # noqa: B023
        except iso2709.OversizeError as error:
            message = _(
                "ISO 2709 cannot hold this record ({cause}), so it is left out. MARCXML can.",
                cause=error,
            )
            export.report.reject(name_of(marc), message)
            export.report.records -= 1


def _marcxml(export: Export, output: IO[bytes]) -> None:
    from authority.marc import marcxml

    output.write(marcxml.START.encode())
    for marc in marc_records(export):
        output.write(export.legal_xml(marcxml.write(marc)).encode())
    output.write(marcxml.END.encode())


def _mnemonic(export: Export, output: IO[bytes]) -> None:
    export.write_text(
        output, ((mnemonic.write(marc), name_of(marc)) for marc in marc_records(export))
    )


_SYNTAXES = {"marc": _iso2709, "marcxml": _marcxml, "mrk": _mnemonic}
