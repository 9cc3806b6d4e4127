"""MARC on its way out."""

from collections.abc import Iterator
from functools import partial
from typing import IO

from authority.formats import encodings
from authority.formats.exporter import Export
from authority.formats.marc import patches
from authority.formats.marc.fields import MARC21
from authority.formats.marc.record import MarcRecord, tag_of, value
from authority.formats.marc.syntaxes import aleph, iso2709, marcjson, marcxml, mnemonic
from authority.formats.marc.writer import MarcWriter
from authority.formats.output import Output
from thesaurus.errors import InputError
from thesaurus.text.messages import _
from thesaurus.vocabulary import DIALECTS


def marc_records(export: Export) -> Iterator[MarcRecord]:
    if not export.options.public:
        return _records(export)
    return (
        m._replace(fields=[f for f in m.fields if tag_of(f) != "667"]) for m in _records(export)
    )


def _records(export: Export) -> Iterator[MarcRecord]:
    own = {vocabulary.dialect or MARC21 for vocabulary in export.exported}
    dialect = export.options.dialect or (own.pop() if len(own) == 1 else MARC21)
    export.report.dialect = dialect
    writer = MarcWriter(dialect, export.vocabularies, export.relations, export.losses)
    for keys in export.key_batches():
        for outgoing in export.outgoing(keys, verbatim=dialect):
            _vocabulary, origin, text, record, forms = outgoing
            if record is None:
                yield MarcRecord.unpack(text or "")
                continue
            if not (text and origin == dialect):
                export.mints(record)
            if origin not in DIALECTS:
                export.count_left_behind(outgoing)
            source = text if origin in DIALECTS else None
            yield patches.exported(record, source, forms, writer, export.options.complete)


def name_of(marc: MarcRecord) -> str:
    heading = next(iter(marc.tagged("1", "245")), "")
    return f"{marc.control('001').strip()} {value(heading, 'a')}".strip()


def write(export: Export, output: IO[bytes]) -> None:
    writer = RecordWriter(export, output)
    for marc in marc_records(export):
        export.report.records -= not writer.write(marc)
    writer.close()


class RecordWriter:
    """MARC records, one after another, in the output's syntax and encoding."""

    def __init__(self, out: Output, file: IO[bytes]) -> None:
        self.out, self._file, self._syntax = out, file, out.report.format
        self._count = 0
        if self._syntax == "marc" and "utf" in out.encoding and out.encoding != encodings.UTF8:
            raise InputError(_("ISO 2709 cannot be written in {encoding}.", encoding=out.encoding))
        file.write({"marcxml": marcxml.START, "marc-json": "["}.get(self._syntax, "").encode())

    def write(self, marc: MarcRecord) -> bool:
        """False if the syntax cannot hold the record; the report then says why."""
        self._count += 1
        if self._syntax == "marc":
            return self._iso2709(marc)
        if self._syntax == "marcxml":
            self._file.write(self.out.legal_xml(marcxml.write(marc)).encode())
        elif self._syntax == "marc-json":
            self._file.write(f"{',' * (self._count > 1)}\n{marcjson.write(marc)}".encode())
        else:
            text = (
                aleph.write(marc, self._count) if self._syntax == "aleph" else mnemonic.write(marc)
            )
            self.out.write_text(self._file, [(text, name_of(marc))])
        return True

    def copy(self, raw: bytes) -> bool:
        """Write an ISO 2709 record byte for byte, if that is the syntax."""
        return bool(raw and self._syntax == "marc" and self._file.write(raw + b"\x1d"))

    def _iso2709(self, marc: MarcRecord) -> bool:
        out = self.out
        encode = (
            None if out.encoding == encodings.UTF8 else partial(out.encode, where=name_of(marc))
        )
        try:
            self._file.write(iso2709.write(marc, encode))
        except iso2709.OversizeError as error:
            message = _(
                "ISO 2709 cannot hold this record ({cause}), so it is left out. MARCXML can.",
                cause=error,
            )
            out.report.reject(name_of(marc), message)
            return False
        return True

    def close(self) -> None:
        self._file.write(
            {"marcxml": marcxml.END, "marc-json": "\n]\n"}.get(self._syntax, "").encode()
        )
