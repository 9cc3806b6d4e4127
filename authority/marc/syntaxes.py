"""The MARC syntaxes by their format names. Each is imported only when it is read."""

from collections.abc import Iterator
from importlib import import_module

from authority.marc.record import Fault, MarcRecord
from thesaurus.text.sources import Source

SYNTAXES = {
    "marc": "iso2709",
    "marcxml": "marcxml",
    "mrk": "mnemonic",
    "marc-json": "marcjson",
    "aleph": "aleph",
}


def read_marc(source: Source, format: str) -> Iterator[MarcRecord | Fault]:
    yield from import_module(f"{__package__}.{SYNTAXES[format]}").read(source)
