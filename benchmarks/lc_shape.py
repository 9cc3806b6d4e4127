"""The corpus's LC names and subjects, repeated under new numbers and headings."""

from collections.abc import Iterator
from pathlib import Path

import pymarc

from authority.formats.marc import marc8
from authority.formats.marc.record import MarcRecord
from authority.formats.marc.syntaxes import iso2709
from authority.formats.source import Source

_COPIES = ("", "ab", "el", "in", "or", "us")
DAMAGED, _DAMAGED_ONE_IN = "bad.mrc", 10_000


def _records(corpus: Path) -> Iterator[pymarc.Record]:
    for copy, ending in enumerate(_COPIES):
        for name in ("lc-names.mrc", "lc-subjects.mrc"):
            with (corpus / name).open("rb") as file:
                for record in filter(None, pymarc.MARCReader(file)):
                    for field in record.fields:
                        _renew(field, copy, ending)
                    yield record


def _renew(field: pymarc.Field, copy: int, ending: str) -> None:
    """Headings and references get the same ending, so that each copy's links stay within it."""
    if field.tag == "001":
        field.data = f"{copy}{field.data}"
    elif field.tag in ("010", "035") and "a" in field:
        field["a"] = field["a"].rstrip() + str(copy)
    elif field.tag[0] in "145" and len(field.get_subfields("a")) == 1:
        text = field["a"]
        end = next((at for at, letter in enumerate(text) if letter in " ,."), len(text))
        field["a"] = text[:end] + ending + text[end:]


def write(corpus: Path, folder: Path) -> dict[str, Path]:
    """The same records in four files, by what each is."""
    names = {"ISO 2709": "lc.mrc", "MARCXML": "lc.xml", "MARC-8": "lc8.mrc", "damaged": DAMAGED}
    paths = {what: folder / name for what, name in names.items()}
    xml = pymarc.XMLWriter(paths["MARCXML"].open("wb"))
    with paths["ISO 2709"].open("wb") as sound, paths["damaged"].open("wb") as damaged:
        for number, record in enumerate(_records(corpus), 1):
            xml.write(record)
            sound.write(data := record.as_marc())
            damaged.write(data if number % _DAMAGED_ONE_IN != 1 else data[:30] + data[35:])
    xml.close()
    with Source(paths["ISO 2709"]) as source, paths["MARC-8"].open("wb") as file:
        for found in iso2709.read(source):
            if isinstance(found, MarcRecord):
                file.write(iso2709.write(found, lambda text: marc8.encode(text)[0]))
    return paths
