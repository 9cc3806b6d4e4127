"""PoMeDS as a format."""

import re
from typing import IO

from authority.formats.exporter import Export
from authority.formats.format import Format, Sign
from authority.formats.importer import Importer

_ELEMENTS = (
    r"<(?:personName|corporateName|meetingName|geographicName|subjectHeading|titleEntryWord|"
    r"mainEntry|headings)\b"
)


def _importer() -> type[Importer]:
    from authority.formats.pomeds.importer import PomedsImporter

    return PomedsImporter


def _write(export: Export, output: IO[bytes]) -> None:
    from authority.formats.pomeds.exporter import write

    write(export, output)


_SIGN = Sign.ELEMENTS, lambda source: source.is_xml and re.search(_ELEMENTS, source.head)
POMEDS = Format((), _write, _importer, (_SIGN,), is_xml=True)
