"""Dublin Core as a format."""

from typing import IO

from authority.formats.exporter import Export
from authority.formats.format import Format


def _write(export: Export, output: IO[bytes]) -> None:
    from authority.formats.dublin_core.exporter import write

    write(export, output)


DC = Format((), _write, is_xml=True)
