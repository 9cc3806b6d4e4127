"""MARC on its way out."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import IO

from authority.exchange.exporting import Export
from authority.exchange.output import Output
from authority.marc import aleph, iso2709, marcjson, mnemonic, patching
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


def name_of(marc: MarcRecord) -> str:
    heading = next(iter(marc.tagged("1", "245")), "")
    return f"{marc.control('001').strip()} {value(heading, 'a')}".strip()


def write(export: Export, output: IO[bytes]) -> None:
    write_records(export, marc_records(export), output, export.options.format)


def write_records(out: Output, records: Iterable[MarcRecord], file: IO[bytes], syntax: str) -> None:
    if syntax == "marc":
        _iso2709(out, records, file)
    elif syntax == "marcxml":
        from authority.marc import marcxml

        file.write(marcxml.START.encode())
        file.writelines(out.legal_xml(marcxml.write(marc)).encode() for marc in records)
        file.write(marcxml.END.encode())
    elif syntax == "marc-json":
        file.write(b"[")
        for number, marc in enumerate(records):
            file.write(f"{',' if number else ''}\n{marcjson.write(marc)}".encode())
        file.write(b"\n]\n")
    else:
        texts = (
            (
                aleph.write(marc, number) if syntax == "aleph" else mnemonic.write(marc),
                name_of(marc),
            )
            for number, marc in enumerate(records, 1)
        )
        out.write_text(file, texts)


def _iso2709(out: Output, records: Iterable[MarcRecord], file: IO[bytes]) -> None:
    if "\x1e".encode(out.encoding.replace(decoding.MARC8, "ascii")) != b"\x1e":
        raise InputError(_("ISO 2709 cannot be written in {encoding}.", encoding=out.encoding))
    for marc in records:
        encode = None if out.encoding == decoding.UTF8 else partial(out.encode, where=name_of(marc))
        try:
            file.write(iso2709.write(marc, encode))
        except iso2709.OversizeError as error:
            message = _(
                "ISO 2709 cannot hold this record ({cause}), so it is left out. MARCXML can.",
                cause=error,
            )
            out.report.reject(name_of(marc), message)
            out.report.records -= 1
