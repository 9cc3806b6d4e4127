"""The syntaxes' readers, by the names of their formats."""

from collections.abc import Iterator

from authority.formats.marc.record import Fault, MarcRecord
from authority.formats.marc.syntaxes import aleph, iso2709, marcjson, marcxml, mnemonic
from authority.formats.source import Source

SYNTAXES = {
    "marc": iso2709.read,
    "marcxml": marcxml.read,
    "mrk": mnemonic.read,
    "marc-json": marcjson.read,
    "aleph": aleph.read,
}


def read_marc(source: Source, format: str) -> Iterator[MarcRecord | Fault]:
    return SYNTAXES[format](source)
