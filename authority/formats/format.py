"""What the registry knows of a format. Its reader and writer are loaded only when they are used."""

from collections.abc import Callable
from enum import IntEnum, auto
from typing import IO, NamedTuple

from authority.formats.exporter import Export
from authority.formats.importer import Importer
from authority.formats.source import Source


class Sign(IntEnum):
    """What a file is recognised by, the surest first."""

    FIRST_BYTES = auto()
    BYTES = auto()
    PROLOGUE = auto()
    ELEMENTS = auto()
    NAMESPACE = auto()
    HINT = auto()
    LINES = auto()
    PLAIN_TEXT = auto()
    ANY_TEXT = auto()


class Format(NamedTuple):
    endings: tuple[str, ...]
    write: Callable[[Export, IO[bytes]], None]
    # Formats that share an importer can be imported together.
    importer: Callable[[], type[Importer]] | None = None
    signs: tuple[tuple[Sign, Callable[[Source], object]], ...] = ()
    is_xml: bool = False
    takes_encoding: bool = False
    has_collections: bool = False
