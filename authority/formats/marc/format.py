"""MARC's five syntaxes as formats."""

import re
from collections.abc import Mapping
from typing import IO

from authority.formats.exporter import Export
from authority.formats.format import Format, Sign
from authority.formats.forms import Statements
from authority.formats.importer import Importer
from authority.formats.marc.syntaxes.mnemonic import FIRST_LINE
from authority.formats.source import Source
from thesaurus.relations import Relations
from thesaurus.vocabulary import Vocabulary

_ISO_2709 = re.compile(rb"[\d ]{5}[ -~]{7}\d{5}[ -~]{7}(?:...\d{9})+\x1e|\x1e\x1d")
_FIELDS = r"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)\b"
_WRAPPERS = r"<(?:[\w.-]+:)?(?:collection|record|OAI-PMH)\b|MARC21/slim"


def _importer() -> type[Importer]:
    from authority.formats.marc.importer import MarcImporter

    return MarcImporter


def _write(export: Export, output: IO[bytes]) -> None:
    from authority.formats.marc.exporter import write

    write(export, output)


def statements(origin: str, held: Mapping[str, Vocabulary], relations: Relations) -> Statements:
    from authority.formats.marc.statements import MarcStatements

    return MarcStatements(origin, held, relations)


def _is_mnemonic(source: Source) -> bool:
    """A table's cell may hold a heading that is typed as a field, but its header does not."""
    found = FIRST_LINE.search(source.head[:2000])
    return found is not None and not (found.start() and source.ending in (".csv", ".tsv", ".tab"))


_MARC = Format((), _write, _importer, takes_encoding=True)
ISO_2709 = _MARC._replace(
    endings=(".mrc", ".marc", ".iso"), signs=((Sign.BYTES, lambda s: _ISO_2709.search(s.start)),)
)
MARCXML = Format(
    (".xml", ".marcxml", ".mrcx"),
    _write,
    _importer,
    (
        (Sign.ELEMENTS, lambda s: s.is_xml and re.search(_FIELDS, s.head)),
        (Sign.HINT, lambda s: s.is_xml and re.search(_WRAPPERS, s.head)),
    ),
    is_xml=True,
)
MNEMONIC = _MARC._replace(endings=(".mrk",), signs=((Sign.LINES, _is_mnemonic),))
JSON = Format(
    (".json",),
    _write,
    _importer,
    ((Sign.ELEMENTS, lambda s: s.is_json and re.search(r'"(?:leader|fields)"\s*:', s.head)),),
)
ALEPH = _MARC._replace(
    endings=(".seq", ".aleph", ".alephseq"),
    signs=((Sign.HINT, lambda s: re.search(r"^\d{9} \w{3}.. L ", s.head[:2000], re.M)),),
)
